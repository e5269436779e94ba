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
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegistrationTest {
    private static final Feeder WLS = new Feeder("f", Scans.NETWORK, Scans.SETTINGS.withMethod(Method.WLS));

    private final TopologyHarness harness = new TopologyHarness();

    @Test
    void aRegistrationThatTheInternalTopicsWouldRefuseIsRejectedWithWhatToSet() {
        harness.internalLimit = 100;
        harness.register(feeder("f"));
        assertThat(harness.rejections()).singleElement().satisfies(rejection -> {
            assertThat(rejection.reason()).isEqualTo("invalid_feeder");
            assertThat(rejection.detail()).contains("max.message.bytes");
        });
    }

    @Test
    void readingsThatComeBeforeTheirFeederAreHeldForIt() {
        scans("f", 0, 10).forEach(harness::send);
        harness.pass(TopologyHarness.LIMITS.hold().minusSeconds(1));
        harness.register(feeder("f"));
        scans("f", 10, 15).forEach(harness::send);
        harness.settle();

        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 15)));
        assertThat(harness.rejections()).isEmpty();
    }

    @Test
    void heldReadingsDoNotExpireWhileTheirRegistrationMayBeInTheBacklog() {
        harness.send(scan("f", 0));
        harness.caughtUp = false;
        harness.pass(Duration.ofDays(1));
        assertThat(harness.rejections()).isEmpty();
    }

    @Test
    void readingsOfAFeederThatNeverComesAreRejectedAndCanBeFedInAgain() {
        harness.send(scan("f", 0));
        harness.pass(TopologyHarness.LIMITS.hold());
        List<RejectedInput> rejections = harness.rejections();
        assertThat(rejections).hasSize(27).extracting(RejectedInput::reason).containsOnly("unknown_feeder");
        assertThat(harness.stored()).isEmpty();

        harness.register(feeder("f"));
        rejections.forEach(rejection -> harness.produce(rejection.topic(), 0, "f", rejection.original()));
        harness.settle();
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 1)));
    }

    @Test
    void pastTheBoundReadingsOfUnknownFeedersAreRejectedAtOnce() {
        Reading reading = scan("f", 0).get(0);
        harness.send(Collections.nCopies(TopologyHarness.LIMITS.holdReadings(), reading));
        assertThat(harness.rejections()).isEmpty();

        harness.send(List.of(reading));
        assertThat(harness.rejections())
                .singleElement()
                .extracting(RejectedInput::detail)
                .asString()
                .contains("too many");
    }

    @Test
    void registeringTheSameFeederAgainChangesNothing() {
        harness.register(feeder("f"));
        scans("f", 0, 7).forEach(harness::send);
        harness.register(feeder("f"));
        scans("f", 7, 15).forEach(harness::send);
        harness.settle();
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 15)));
    }

    @Test
    void aNewRegistrationTakesOverWithoutRepeatingOrSkippingAStep() {
        harness.register(feeder("f"));
        scans("f", 0, 10).forEach(harness::send);
        harness.register(WLS);
        scans("f", 10, 15).forEach(harness::send);
        harness.settle();

        assertThat(harness.times("f")).isEqualTo(times(0, 15));
        assertThat(harness.estimates("f").get(7).solver().atoms()).isPositive();
        assertThat(harness.estimates("f").get(8).solver().atoms()).isZero();
    }

    @Test
    void aTombstoneThatOvertakesEarlierReadingsWaitsForThem() {
        Instant produced = harness.now;
        harness.register(feeder("f"));
        harness.caughtUp = false;
        harness.retire("f");
        harness.pass(Duration.ofMinutes(1));
        for (List<Reading> scan : scans("f", 0, 5)) {
            harness.produce(Topics.DEFAULT.readings(), 0, "f", TopologyHarness.WIRE.encodeReadings(scan), produced);
        }
        harness.caughtUp = true;
        harness.pass(TopologyHarness.LIMITS.reorder());
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 5)));
    }

    @Test
    void aTombstonePublishesTheOpenStepsAndLeavesNoStateOrSeries() {
        harness.register(feeder("f"));
        scans("f", 0, 12).forEach(harness::send);
        harness.retire("f");
        harness.pass(TopologyHarness.LIMITS.reorder());

        assertThat(harness.times("f")).isEqualTo(times(0, 12));
        assertThat(harness.stored()).isEmpty();
        assertThat(harness.meters.getMeters())
                .noneMatch(meter -> "f".equals(meter.getId().getTag("feeder")));
    }

    @Test
    void aFeederThatIsRetiredAndRegisteredAgainStartsAfresh() {
        harness.register(feeder("f"));
        scans("f", 20, 26).forEach(harness::send);
        harness.retire("f");
        harness.register(feeder("f"));
        scans("f", 0, 6).forEach(harness::send);
        harness.settle();
        assertThat(harness.estimates("f").subList(6, 12)).isEqualTo(direct(feeder("f"), scans("f", 0, 6)));
    }

    @Test
    void aBadRegistrationIsRejectedAndTheEarlierOneStaysInForce() {
        harness.register(feeder("f"));
        harness.produce(Topics.DEFAULT.feeders(), 0, "f", "not a feeder".getBytes(UTF_8));
        harness.produce(Topics.DEFAULT.feeders(), 0, "g", TopologyHarness.WIRE.encodeFeeder(WLS));
        scans("f", 0, 4).forEach(harness::send);
        harness.settle();

        assertThat(harness.rejections())
                .extracting(RejectedInput::reason, RejectedInput::topic, RejectedInput::offset)
                .containsExactly(
                        tuple("invalid_feeder", "gridgauge.feeders", 1L),
                        tuple("invalid_feeder", "gridgauge.feeders", 2L));
        assertThat(harness.estimates("f")).isEqualTo(direct(feeder("f"), scans("f", 0, 4)));
    }
}
