package io.gridgauge.stream.internal.client;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Rejection.Reason;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads one feeder's readings back from the readings topic, as far as its retention reaches. */
public final class RetainedReadings {
    /** The readings of one time in one record. */
    private record Place(int partition, long offset, Instant time) {}

    private RetainedReadings() {}

    /**
     * Hands on the readings in no particular order. Those that the service rejected as dated ahead are left out: once
     * sorted by their wrong times, they would look like any other.
     *
     * @return how many were left out for that reason
     */
    public static long read(KafkaSettings settings, Feeder feeder, Consumer<PhaseReading> sink) {
        Set<Place> datedAhead = datedAhead(settings, feeder);
        long[] leftOut = {0};
        try (Subscription<ConsumerRecord<byte[], byte[]>> records =
                Subscription.raw(settings, settings.topics().readings(), true)) {
            records.forEachSoFar(record -> decode(settings, feeder, record.value())
                    .forEach(phased -> {
                        if (datedAhead.contains(new Place(
                                record.partition(),
                                record.offset(),
                                phased.reading().time()))) {
                            leftOut[0]++;
                        } else {
                            sink.accept(phased);
                        }
                    }));
        }
        return leftOut[0];
    }

    private static Set<Place> datedAhead(KafkaSettings settings, Feeder feeder) {
        Set<Place> places = new HashSet<>();
        try (Subscription<RejectedInput> rejections = Subscription.rejections(settings, true, feeder.id())) {
            rejections.forEachSoFar(rejection -> {
                if (rejection.reason().equals(Reason.TOO_FAR_AHEAD.label())) {
                    decode(settings, feeder, rejection.original())
                            .forEach(phased -> places.add(new Place(
                                    rejection.partition(),
                                    rejection.offset(),
                                    phased.reading().time())));
                }
            });
        }
        return places;
    }

    /** What is not a reading has been rejected by the service, and is passed over here. */
    private static Stream<PhaseReading> decode(KafkaSettings settings, Feeder feeder, byte @Nullable [] value) {
        List<Incoming> members =
                Pause.untilRegistryAnswers(() -> settings.wire().decodeReadings(value));
        return members.stream()
                .flatMap(member -> member instanceof Incoming.Valid valid
                                && valid.reading().feeder().equals(feeder.id())
                                && valid.explainedBy(feeder.points()) instanceof Incoming.Valid explained
                        ? Stream.of(explained.phaseReading())
                        : Stream.empty());
    }
}
