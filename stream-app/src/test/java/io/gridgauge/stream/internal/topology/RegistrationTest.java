package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.direct;
import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.scans;
import static io.gridgauge.stream.internal.topology.Scans.times;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Method;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Rejection;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegistrationTest {
    private static final Feeder WLS = new Feeder("f", Scans.NETWORK, Scans.SETTINGS.withMethod(Method.WLS));

    private final Rig rig = new Rig();

    @Test
    void readingsThatComeBeforeTheirFeederAreHeldForIt() {
        scans("f", 0, 10).forEach(rig::send);
        rig.pass(Rig.RULES.hold().minusSeconds(1));
        rig.register(feeder("f"));
        scans("f", 10, 15).forEach(rig::send);
        rig.settle();

        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 15)));
        assertThat(rig.rejections()).isEmpty();
    }

    @Test
    void heldReadingsDoNotExpireWhileTheirRegistrationMayBeInTheBacklog() {
        rig.send(scan("f", 0));
        rig.caughtUp = false;
        rig.pass(Duration.ofDays(1));
        assertThat(rig.rejections()).isEmpty();
    }

    @Test
    void readingsOfAFeederThatNeverComesAreRejectedAndCanBeFedInAgain() {
        rig.send(scan("f", 0));
        rig.pass(Rig.RULES.hold());
        List<Rejection> rejections = rig.rejections();
        assertThat(rejections).hasSize(27).extracting(Rejection::reason).containsOnly("unknown_feeder");
        assertThat(rig.stored()).isEmpty();

        rig.register(feeder("f"));
        rejections.forEach(rejection -> rig.produce(rejection.topic(), 0, "f", rejection.original()));
        rig.settle();
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 1)));
    }

    @Test
    void pastTheBoundReadingsOfUnknownFeedersAreRejectedAtOnce() {
        Reading reading = scan("f", 0).get(0);
        rig.send(Collections.nCopies(Rig.RULES.holdReadings(), reading));
        assertThat(rig.rejections()).isEmpty();

        rig.send(List.of(reading));
        assertThat(rig.rejections())
                .singleElement()
                .extracting(Rejection::detail)
                .asString()
                .contains("too many");
    }

    @Test
    void registeringTheSameFeederAgainChangesNothing() {
        rig.register(feeder("f"));
        scans("f", 0, 7).forEach(rig::send);
        rig.register(feeder("f"));
        scans("f", 7, 15).forEach(rig::send);
        rig.settle();
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 15)));
    }

    @Test
    void aNewRegistrationTakesOverWithoutRepeatingOrSkippingAStep() {
        rig.register(feeder("f"));
        scans("f", 0, 10).forEach(rig::send);
        rig.register(WLS);
        scans("f", 10, 15).forEach(rig::send);
        rig.settle();

        assertThat(rig.times("f")).isEqualTo(times(0, 15));
        assertThat(rig.estimates("f").get(7).solver().atoms()).isPositive();
        assertThat(rig.estimates("f").get(8).solver().atoms()).isZero();
    }

    @Test
    void aTombstoneThatOvertakesEarlierReadingsWaitsForThem() {
        Instant produced = rig.now;
        rig.register(feeder("f"));
        rig.caughtUp = false;
        rig.retire("f");
        rig.pass(Duration.ofMinutes(1));
        for (List<Reading> scan : scans("f", 0, 5)) {
            rig.produce(Topics.DEFAULT.readings(), 0, "f", Rig.WIRE.encodeReadings(scan), produced);
        }
        rig.caughtUp = true;
        rig.pass(Rig.RULES.reorder());
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 5)));
    }

    @Test
    void aTombstonePublishesTheOpenStepsAndLeavesNoStateOrSeries() {
        rig.register(feeder("f"));
        scans("f", 0, 12).forEach(rig::send);
        rig.retire("f");
        rig.pass(Rig.RULES.reorder());

        assertThat(rig.times("f")).isEqualTo(times(0, 12));
        assertThat(rig.stored()).isEmpty();
        assertThat(rig.meters.getMeters())
                .noneMatch(meter -> "f".equals(meter.getId().getTag("feeder")));
    }

    @Test
    void aFeederThatIsRetiredAndRegisteredAgainStartsAfresh() {
        rig.register(feeder("f"));
        scans("f", 20, 26).forEach(rig::send);
        rig.retire("f");
        rig.register(feeder("f"));
        scans("f", 0, 6).forEach(rig::send);
        rig.settle();
        assertThat(rig.estimates("f").subList(6, 12)).isEqualTo(direct(feeder("f"), scans("f", 0, 6)));
    }

    @Test
    void aBadRegistrationIsRejectedAndTheEarlierOneStaysInForce() {
        rig.register(feeder("f"));
        rig.produce(Topics.DEFAULT.feeders(), 0, "f", "not a feeder".getBytes(UTF_8));
        rig.produce(Topics.DEFAULT.feeders(), 0, "g", Rig.WIRE.encodeFeeder(WLS));
        scans("f", 0, 4).forEach(rig::send);
        rig.settle();

        assertThat(rig.rejections())
                .extracting(Rejection::reason, Rejection::topic, Rejection::offset)
                .containsExactly(
                        tuple("invalid_feeder", "gridgauge.feeders", 1L),
                        tuple("invalid_feeder", "gridgauge.feeders", 2L));
        assertThat(rig.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 4)));
    }
}
