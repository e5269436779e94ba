package io.gridgauge.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.stream.internal.solving.OutputRecord;
import io.gridgauge.stream.internal.store.DeferredInputs;
import io.gridgauge.stream.internal.store.Input;
import io.gridgauge.stream.internal.store.SourceRecord;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Keeps one task's records while their schemas are out of reach, and decodes them in order once the registry answers. */
final class DeferredDecoding {
    /** Each costs heap, and producers choose their keys. */
    private static final int MAX_KEYS = 10_000;

    private final DeferredInputs queues;
    private final SharedServices services;
    private final BiConsumer<String, Input> admit;
    private final Consumer<OutputRecord> publish;

    /**
     * @param admit takes a decoded input of one of this task's feeders
     * @param publish takes rejections, and the inputs of feeders other than the one that a record's key names
     */
    DeferredDecoding(
            DeferredInputs queues,
            SharedServices services,
            BiConsumer<String, Input> admit,
            Consumer<OutputRecord> publish) {
        this.queues = queues;
        this.services = services;
        this.admit = admit;
        this.publish = publish;
    }

    /** Admits the input, unless it is undecoded or an earlier one with its key is. */
    void offer(String key, Input input) {
        if (input.kind() != Input.Kind.UNDECODED && !queues.has(key)) {
            admit.accept(key, input);
            return;
        }
        queues.add(key, input);
        // Once the store has no more room, the rest of the partition has to wait too.
        while (queues.bytes() > services.limits().backlogBytes()
                || queues.keys().size() > MAX_KEYS) {
            releaseFirst(queues.keys().iterator().next(), true);
        }
    }

    /** Lets through what can be decoded by now. */
    void retry(TimeBudget budget) {
        for (String key : List.copyOf(queues.keys())) {
            boolean moving = true;
            while (moving && queues.has(key) && budget.hasTime()) {
                moving = releaseFirst(key, false);
            }
        }
    }

    boolean holdsBack(String feeder) {
        return queues.has(feeder);
    }

    long count() {
        return queues.count();
    }

    private boolean releaseFirst(String key, boolean wait) {
        Input input = queues.first(key);
        if (input.kind() != Input.Kind.UNDECODED) {
            queues.removeFirst(key);
            admit.accept(key, input);
            return true;
        }
        SourceRecord source = SourceRecord.decode(input.payload());
        Optional<List<OutputRecord>> decoded = wait
                ? Optional.of(services.decoder().awaitDecode(source, input.origin()))
                : services.decoder().tryDecode(source, input.origin());
        decoded.ifPresent(records -> {
            queues.removeFirst(key);
            records.forEach(record -> forward(key, record));
        });
        return decoded.isPresent();
    }

    private void forward(String key, OutputRecord record) {
        if (record.topic().equals(EstimatorTopology.BY_FEEDER) && Arrays.equals(record.key(), key.getBytes(UTF_8))) {
            admit.accept(key, Input.decode(record.value()));
        } else {
            publish.accept(record);
        }
    }
}
