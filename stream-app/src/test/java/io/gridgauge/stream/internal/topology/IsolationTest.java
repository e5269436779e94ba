package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Method;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class IsolationTest {
    private final TopologyHarness harness = new TopologyHarness();

    @Test
    void aSolveThatDoesNotEndHoldsUpNeitherTheStreamThreadNorAnotherFeeder() {
        Deque<Runnable> unfinished = new ArrayDeque<>();
        harness.solvers = unfinished::add;
        harness.register(feeder("slow"));
        harness.solvers = Runnable::run;
        harness.register(feeder("quick"));
        for (int step = 0; step < 10; step++) {
            harness.send(scan("slow", step));
            harness.send(scan("quick", step));
        }
        harness.settle();
        assertThat(harness.times("quick")).isEqualTo(times(0, 10));
        assertThat(harness.times("slow")).isEmpty();
        assertThat(harness.gauge("pending.inputs")).isEqualTo(11);

        unfinished.remove().run();
        harness.settle();
        assertThat(harness.estimates("slow")).isEqualTo(direct(feeder("slow"), scans("slow", 0, 10)));
    }

    @Test
    void wildReadingsOnOneFeederLeaveAnotherUntouched() {
        harness.register(feeder("wild"));
        harness.register(feeder("sound"));
        for (int step = 0; step < 10; step++) {
            double factor = step % 2 == 0 ? 1e6 : -1e150;
            harness.send(scan("wild", step).stream()
                    .map(reading -> reading.withValue(reading.value() * factor))
                    .toList());
            harness.send(scan("sound", step));
        }
        harness.settle();

        assertThat(harness.estimates("sound")).isEqualTo(direct(feeder("sound"), scans("sound", 0, 10)));
        assertThat(harness.gauge("feeders.faulted")).isZero();
    }

    @Test
    void aFaultInTheMiddleOfAJobPublishesNothingAndTheRetryLosesNothing() {
        harness.register(feeder("f"));
        scans("f", 0, 8).forEach(harness::send);
        harness.fits = record -> {
            throw new OutOfMemoryError("as in a solve that is too large");
        };
        scans("f", 8, 12).forEach(harness::send);
        harness.pass(Duration.ofSeconds(1));
        assertThat(harness.gauge("feeders.faulted")).isEqualTo(1);
        assertThat(harness.times("f")).isEqualTo(times(0, 6));

        harness.fits = record -> true;
        harness.pass(Duration.ofMinutes(1));
        assertThat(harness.gauge("feeders.faulted")).isZero();
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 12)));
    }

    @Test
    void aFaultedFeedersJournalStopsAtItsBoundAndTheRestIsRejectedNotLost() {
        harness.register(new Feeder("f", Scans.NETWORK, Scans.SETTINGS.withMethod(Method.WLS)));
        harness.fits = record -> {
            if (record.topic().equals(Topics.DEFAULT.estimates())) {
                throw new IllegalStateException("as in a fault of the estimator");
            }
            return true;
        };
        int steps = 1_500;
        scans("f", 0, steps).forEach(harness::send);

        long stored = harness.stored().values().stream()
                .mapToLong(value -> value.length)
                .sum();
        assertThat(stored).isBetween(1L << 20, (1L << 20) + 50_000);
        assertThat(harness.rejections()).extracting(RejectedInput::reason).containsOnly("feeder_faulted");
        int kept = steps - harness.rejections().size() / scan("f", 0).size();

        harness.fits = record -> true;
        harness.pass(Duration.ofMinutes(10));
        assertThat(harness.times("f")).isEqualTo(times(0, kept));
    }

    @Test
    void aSnapshotThatCannotBeReadIsKeptAndFaultsOnlyItsFeederUntilThatIsRetired() {
        harness.register(feeder("bad"));
        harness.register(feeder("good"));
        scans("bad", 0, 12).forEach(harness::send);
        Bytes snapshot = harness.stored().lastKey();
        harness.store.put(snapshot, new byte[] {1, 2, 3});
        harness.restart();
        harness.send(scan("bad", 12));
        scans("good", 0, 5).forEach(harness::send);
        harness.settle();
        assertThat(harness.times("good")).isEqualTo(times(0, 5));
        assertThat(harness.gauge("feeders.faulted")).isEqualTo(1);
        assertThat(harness.store.get(snapshot)).containsExactly(1, 2, 3);

        harness.retire("bad");
        harness.register(feeder("bad"));
        scans("bad", 13, 16).forEach(harness::send);
        harness.settle();
        assertThat(harness.gauge("feeders.faulted")).isZero();
        assertThat(harness.rejections())
                .hasSize(27)
                .extracting(RejectedInput::reason)
                .containsOnly("unknown_feeder");
        assertThat(harness.estimates("bad"))
                .endsWith(direct(feeder("bad"), scans("bad", 13, 16)).toArray(Estimate[]::new));
    }
}
