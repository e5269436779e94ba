package io.gridgauge.stream.internal.web;

import static io.gridgauge.stream.internal.metrics.SampleFeeder.START;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.estimate;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.feeder;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.undervoltage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Estimate;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");

    private final Fleet fleet = new Fleet();

    @Test
    void feedersAreListedByConditionThenByTheirMarginToALimit() {
        show(estimate("roomy", 0, 0.97), NOW);
        show(estimate("tight", 0, 0.92), NOW);
        show(estimate("doubtful", 0, 0.93, undervoltage(0.2)), NOW);
        show(estimate("violated", 0, 0.88, undervoltage(0.9)), NOW);
        show(estimate("silent", 0, 0.97), NOW.minusSeconds(2 * 900 + 61));
        fleet.register(feeder("new"));

        assertThat(fleet.list("", "", NOW).feeders())
                .extracting(FeederSummary::id, FeederSummary::condition)
                .containsExactly(
                        tuple("violated", Condition.VIOLATION),
                        tuple("silent", Condition.STALE),
                        tuple("doubtful", Condition.WARNING),
                        tuple("new", Condition.WAITING),
                        tuple("tight", Condition.NORMAL),
                        tuple("roomy", Condition.NORMAL));
    }

    @Test
    void aFilterNarrowsTheListButNeitherTheCountsNorTheSelection() {
        IntStream.range(0, 300).forEach(i -> fleet.register(feeder("North " + i)));

        assertThat(fleet.list("", "", NOW).feeders()).hasSize(200);
        Fleet.Listing listing = fleet.list("north 29", "North 7", NOW);
        assertThat(listing.feeders()).hasSize(11);
        assertThat(listing.counts()).containsEntry(Condition.WAITING, 300L);
        assertThat(listing.selected().id()).isEqualTo("North 7");
    }

    @Test
    void aBusHistoryHoldsEstimateReadingAndTruth() {
        fleet.addTruth("f1", START, List.of(Truth.UNKNOWN, Truth.UNKNOWN, new Truth(0.951, -1.9, 0)));
        show(estimate("f1", 0, 0.95), NOW);

        History.Step step = history("c").get(0);
        assertThat(step.vm().value()).isCloseTo(0.95, within(1e-6));
        assertThat(step.vm().sigma()).isCloseTo(0.002, within(1e-6));
        assertThat(step.vm().reading()).isCloseTo(0.96, within(1e-6));
        assertThat(step.vm().truth()).isEqualTo(0.951);
        assertThat(step.p().value()).isEqualTo(-2);
        assertThat(step.p().reading()).isNaN();
    }

    @Test
    void aHistoryIsBoundedAndRestartsWhereAReplayDoes() {
        IntStream.range(0, 500).forEach(step -> show(estimate("f1", step, 0.95), NOW));
        assertThat(history("b")).hasSize(192);

        show(estimate("f1", 0, 0.95), NOW);
        assertThat(history("b")).extracting(History.Step::time).containsExactly(START);
    }

    @Test
    void aRetiredFeederDoesNotComeBackWithItsLastEstimates() {
        show(estimate("f1", 0, 0.95), NOW);
        fleet.retire("f1");
        fleet.accept(estimate("f1", 1, 0.95), NOW);

        assertThat(fleet.list("", "f1", NOW).feeders()).isEmpty();
    }

    private void show(Estimate estimate, Instant publishedAt) {
        fleet.register(feeder(estimate.feeder()));
        fleet.accept(estimate, publishedAt);
    }

    private List<History.Step> history(String bus) {
        return fleet.history(fleet.find("f1").orElseThrow(), bus).orElseThrow();
    }
}
