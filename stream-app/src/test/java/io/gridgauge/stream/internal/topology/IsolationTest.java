package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.stream.internal.wire.Rejection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class IsolationTest {
    private final Rig rig = new Rig();

    @Test
    void aSolveThatDoesNotEndHoldsUpNeitherTheStreamThreadNorAnotherFeeder() {
        Deque<Runnable> unfinished = new ArrayDeque<>();
        rig.solvers = unfinished::add;
        rig.register(feeder("slow"));
        rig.solvers = Runnable::run;
        rig.register(feeder("quick"));
        for (int step = 0; step < 10; step++) {
            rig.send(scan("slow", step));
            rig.send(scan("quick", step));
        }
        rig.settle();
        assertThat(rig.times("quick")).isEqualTo(times(0, 10));
        assertThat(rig.times("slow")).isEmpty();
        assertThat(rig.gauge("pending.inputs")).isEqualTo(11);

        unfinished.remove().run();
        rig.settle();
        assertThat(rig.estimates("slow")).isEqualTo(direct(feeder("slow"), scans("slow", 0, 10)));
    }

    @Test
    void wildReadingsOnOneFeederLeaveAnotherUntouched() {
        rig.register(feeder("wild"));
        rig.register(feeder("sound"));
        for (int step = 0; step < 10; step++) {
            double factor = step % 2 == 0 ? 1e6 : -1e150;
            rig.send(scan("wild", step).stream()
                    .map(reading -> reading.withValue(reading.value() * factor))
                    .toList());
            rig.send(scan("sound", step));
        }
        rig.settle();

        assertThat(rig.estimates("sound")).isEqualTo(direct(feeder("sound"), scans("sound", 0, 10)));
        assertThat(rig.gauge("feeders.faulted")).isZero();
    }

    @Test
    void aFaultInTheMiddleOfAJobPublishesNothingAndTheRetryLosesNothing() {
        rig.register(feeder("f"));
        scans("f", 0, 8).forEach(rig::send);
        rig.fits = record -> {
            throw new OutOfMemoryError("as in a solve that is too large");
        };
        scans("f", 8, 12).forEach(rig::send);
        rig.pass(Duration.ofSeconds(1));
        assertThat(rig.gauge("feeders.faulted")).isEqualTo(1);
        assertThat(rig.times("f")).isEqualTo(times(0, 6));

        rig.fits = record -> true;
        rig.pass(Duration.ofMinutes(1));
        assertThat(rig.gauge("feeders.faulted")).isZero();
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 12)));
    }

    @Test
    void aSnapshotThatCannotBeReadIsKeptAndFaultsOnlyItsFeederUntilThatIsRetired() {
        rig.register(feeder("bad"));
        rig.register(feeder("good"));
        scans("bad", 0, 12).forEach(rig::send);
        Bytes snapshot = rig.stored().lastKey();
        rig.store.put(snapshot, new byte[] {1, 2, 3});
        rig.restart();
        rig.send(scan("bad", 12));
        scans("good", 0, 5).forEach(rig::send);
        rig.settle();
        assertThat(rig.times("good")).isEqualTo(times(0, 5));
        assertThat(rig.gauge("feeders.faulted")).isEqualTo(1);
        assertThat(rig.store.get(snapshot)).containsExactly(1, 2, 3);

        rig.retire("bad");
        rig.register(feeder("bad"));
        scans("bad", 13, 16).forEach(rig::send);
        rig.settle();
        assertThat(rig.gauge("feeders.faulted")).isZero();
        assertThat(rig.rejections()).hasSize(27).extracting(Rejection::reason).containsOnly("unknown_feeder");
        assertThat(rig.estimates("bad"))
                .endsWith(direct(feeder("bad"), scans("bad", 13, 16)).toArray(Estimate[]::new));
    }
}
