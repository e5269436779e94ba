package io.gridgauge.stream.internal.web;

import static io.gridgauge.estimation.Finding.Kind.IMPEDANCE;
import static io.gridgauge.estimation.Finding.Kind.OUTAGE;
import static io.gridgauge.estimation.Finding.State.CLEARED;
import static io.gridgauge.estimation.Finding.State.RAISED;
import static io.gridgauge.estimation.Finding.State.UPDATED;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.START;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.estimate;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.feeder;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.finding;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.rejection;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.undervoltage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Warning;
import io.gridgauge.stream.internal.metrics.SampleFeeder;
import io.gridgauge.stream.internal.web.feeder.Condition;
import io.gridgauge.stream.internal.web.feeder.FeederEvents.Event;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Sample;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import io.gridgauge.stream.internal.web.feeder.FeederSummary;
import io.gridgauge.stream.internal.web.feeder.FeederView;
import io.gridgauge.stream.internal.web.feeder.RejectionLog.Episode;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FleetTest {
    /** The end of step 0. */
    private static final Instant NOW = START.plusSeconds(900);

    /** Two steps and a minute. */
    private static final int PATIENCE_SECONDS = 2 * 900 + 60;

    private final Fleet fleet = new Fleet();

    @Test
    void feedersAreListedByConditionThenByTheirMarginToALimit() {
        show(estimate("roomy", 0, 0.97), NOW);
        show(estimate("tight", 0, 0.92), NOW);
        show(estimate("doubtful", 0, 0.93, undervoltage(0.2)), NOW);
        show(estimate("violated", 0, 0.88, undervoltage(0.9)), NOW);
        show(estimate("silent", 0, 0.88, undervoltage(0.9)), NOW.minusSeconds(PATIENCE_SECONDS + 1));
        show(estimate("off", 0, 0), NOW);
        show(estimate("history", -96, 0.97), NOW);
        show(estimate("miswired", 0, 0.97), NOW);
        fleet.accept(finding("miswired", RAISED, IMPEDANCE, "ab"), NOW);
        fleet.register(feeder("new"));
        fleet.register(feeder("unmapped"));
        fleet.accept(rejection("unmapped", "unknown_tag"), "tag X", NOW);

        assertThat(list("", "").feeders())
                .extracting(FeederSummary::id, FeederSummary::condition)
                .containsExactly(
                        tuple("off", Condition.OUTAGE),
                        tuple("violated", Condition.VIOLATION),
                        tuple("unmapped", Condition.REJECTING),
                        tuple("silent", Condition.STALE),
                        tuple("doubtful", Condition.WARNING),
                        tuple("miswired", Condition.FINDING),
                        tuple("history", Condition.DELAYED),
                        tuple("new", Condition.WAITING),
                        tuple("tight", Condition.NORMAL),
                        tuple("roomy", Condition.NORMAL));
    }

    @Test
    void anOutageStandsWhenTheMetersFallSilentWithIt() {
        show(estimate("f1", 0, 0), NOW);

        assertThat(summary(NOW.plusSeconds(86_400)).conditions()).startsWith(Condition.OUTAGE, Condition.STALE);
    }

    @Test
    void anOutageThatOnlyTheVoltagesShowLastsUntilItsFindingIsCleared() {
        show(estimate("f1", 0, 0.97), NOW);
        fleet.accept(finding("f1", RAISED, OUTAGE, "bc"), NOW);
        fleet.accept(finding("f1", UPDATED, OUTAGE, "bc"), NOW);
        assertThat(summary(NOW).condition()).isEqualTo(Condition.OUTAGE);
        assertThat(view().findings().open()).extracting(entry -> entry.branch()).containsExactly("bc");

        fleet.accept(finding("f1", CLEARED, OUTAGE, "bc"), NOW);
        assertThat(summary(NOW).condition()).isEqualTo(Condition.NORMAL);
    }

    @Test
    void aModelMismatchIsAWarningUntilAFindingExplainsIt() {
        Warning mismatch = new Warning(Warning.Kind.MODEL_MISMATCH, "it differs from the file");
        show(SampleFeeder.with(estimate("f1", 0, 0.97), 1, mismatch), NOW);
        assertThat(summary(NOW).condition()).isEqualTo(Condition.WARNING);

        fleet.accept(finding("f1", RAISED, IMPEDANCE, "ab"), NOW);
        assertThat(summary(NOW).conditions()).containsExactly(Condition.FINDING);
    }

    @Test
    void oneBadTagIsAWarningHoweverOftenItComesAndAThirdOfThePointsIsRejecting() {
        show(SampleFeeder.with(estimate("f1", 0, 0.97), 6), NOW);
        IntStream.range(0, 100).forEach(scan -> fleet.accept(rejection("f1", "unknown_tag"), "tag 1", NOW));
        fleet.accept(rejection("f1", "unknown_tag"), "tag 2", NOW);
        assertThat(summary(NOW).condition()).isEqualTo(Condition.WARNING);

        fleet.accept(rejection("f1", "too_old"), "tag 3", NOW);
        assertThat(summary(NOW).condition()).isEqualTo(Condition.REJECTING);
        assertThat(view().rejections().reasons())
                .extracting(Episode::reason, Episode::count, Episode::points)
                .containsExactlyInAnyOrder(
                        tuple("unknown_tag", 101L, List.of("tag 1", "tag 2")), tuple("too_old", 1L, List.of("tag 3")));
    }

    @Test
    void aFeederThatIsMendedStopsRejectingAfterAWholeStepAndThenReturnsToNormal() {
        fleet.register(feeder("f1"));
        fleet.accept(rejection("f1", "unknown_tag"), "tag 1", NOW);
        show(estimate("f1", 1, 0.97), NOW.plusSeconds(900));
        show(estimate("f1", 2, 0.97), NOW.plusSeconds(1800));

        assertThat(summary(NOW.plusSeconds(PATIENCE_SECONDS - 1)).condition()).isEqualTo(Condition.WARNING);
        assertThat(summary(NOW.plusSeconds(PATIENCE_SECONDS)).condition()).isEqualTo(Condition.NORMAL);
    }

    @Test
    void inventedFeedersTagsAndReasonsTakeBoundedMemory() {
        IntStream.range(0, 1000).forEach(i -> fleet.accept(rejection("f" + i, "r" + i % 100), "x".repeat(i), NOW));

        assertThat(fleet.size()).isZero();
        assertThat(fleet.unassigned().report().reasons()).hasSize(32);
        assertThat(fleet.unassigned().report().newest())
                .hasSize(20)
                .allSatisfy(example -> assertThat(example.point()).hasSize(201));
    }

    @Test
    void aLastingStateIsLoggedWhenItBeginsAndEndsAndNotWhileItHoversAtALimit() {
        double[] probabilities = {0.2, 0.9, 0.3, 0.8};
        for (int step = 0; step < probabilities.length; step++) {
            show(estimate("f1", step, 0.9, undervoltage(probabilities[step])), NOW.plusSeconds(step));
        }
        show(estimate("f1", 4, 0), NOW.plusSeconds(4));
        show(estimate("f1", 5, 0), NOW.plusSeconds(5));
        show(estimate("f1", 6, 0.97), NOW.plusSeconds(6));

        assertThat(view().events())
                .extracting(event -> (event.time().getEpochSecond() - START.getEpochSecond()) / 900, Event::title)
                .containsExactly(
                        tuple(6L, "Supply restored"),
                        tuple(4L, "Outage"),
                        tuple(4L, "Undervoltage ended"),
                        tuple(1L, "Undervoltage"));
    }

    @Test
    void aFilterNarrowsTheListButNeitherTheCountsNorTheSelection() {
        IntStream.range(0, 300).forEach(i -> fleet.register(feeder("North " + i)));

        assertThat(list("", "").feeders()).hasSize(200);
        Listing listing = list("north 29", "North 7");
        assertThat(listing.feeders()).hasSize(11);
        assertThat(listing.counts()).containsEntry(Condition.WAITING, 300L);
        assertThat(listing.selected().id()).isEqualTo("North 7");
    }

    @Test
    void aBusHistoryHoldsEstimateReadingAndTruth() {
        Truth other = new Truth(1, 0, 0);
        fleet.addTruth("f1", START, List.of(other, other, new Truth(0.951, -1.9, 0)));
        show(estimate("f1", 0, 0.95), NOW);

        Sample voltage = history("c", "vm_pu", "").get(0);
        assertThat(voltage.value()).isCloseTo(0.95, within(1e-6));
        assertThat(voltage.sigma()).isCloseTo(0.002, within(1e-6));
        assertThat(voltage.reading()).isCloseTo(0.96, within(1e-6));
        assertThat(voltage.truth()).isEqualTo(0.951);
        assertThat(history("c", "p_mw", "").get(0).value()).isEqualTo(-2);
        assertThat(history("c", "p_mw", "").get(0).reading()).isNaN();
    }

    @ParameterizedTest(name = "phases first: {0}")
    @ValueSource(booleans = {false, true})
    void aPhasesReadingStandsBesideThatPhaseWhicheverTopicIsReadFirst(boolean phasesFirst) {
        fleet.register(SampleFeeder.multiPhaseFeeder("f1"));
        List<Runnable> topics = List.of(
                () -> IntStream.range(0, 3).forEach(step -> fleet.accept(estimate("f1", step, 0.95), NOW)),
                () -> IntStream.range(0, 3).forEach(step -> fleet.accept(SampleFeeder.phases("f1", step))));
        topics.get(phasesFirst ? 1 : 0).run();
        topics.get(phasesFirst ? 0 : 1).run();

        assertThat(history("c", "vm_pu", "b"))
                .extracting(sample -> (float) sample.reading())
                .containsExactly(0.96f, 0.96f, 0.96f);
        assertThat(history("c", "vm_pu", ""))
                .allSatisfy(sample -> assertThat(sample.reading()).isNaN());
        assertThat(summary(NOW).headline().lowestPu()).isCloseTo(0.93 - 0.02, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"1.9, NORMAL", "2.1, WARNING"})
    void unbalanceAboveTwoPercentIsAWarning(double percent, Condition condition) {
        fleet.register(SampleFeeder.multiPhaseFeeder("f1"));
        fleet.accept(estimate("f1", 0, 0.95), NOW);
        List<PhaseEstimate.Unbalance> unbalances = List.of(new PhaseEstimate.Unbalance("c", percent));
        fleet.accept(new PhaseEstimate("f1", START, List.of(), List.of(), unbalances, List.of(), List.of()));

        assertThat(summary(NOW).condition()).isEqualTo(condition);
    }

    @Test
    void aHistoryIsBoundedAndRestartsWhereAReplayDoes() {
        IntStream.range(0, 500).forEach(step -> show(estimate("f1", step, 0.95), NOW));
        assertThat(history("b", "vm_pu", "")).hasSize(192);

        show(estimate("f1", 0, 0.95), NOW);
        assertThat(history("b", "vm_pu", "")).extracting(Sample::time).containsExactly(START);
    }

    @Test
    void aRetiredFeederDoesNotComeBackWithItsLastEstimates() {
        show(estimate("f1", 0, 0.95), NOW);
        fleet.retire("f1");
        fleet.accept(estimate("f1", 1, 0.95), NOW);

        assertThat(list("", "f1").feeders()).isEmpty();
    }

    private void show(Estimate estimate, Instant publishedAt) {
        fleet.register(feeder(estimate.feeder()));
        fleet.accept(estimate, publishedAt);
    }

    private Listing list(String filter, String selected) {
        return Listing.of(fleet.summaries(NOW), filter, selected, Listing.USUAL_LIMIT);
    }

    private FeederView view() {
        return fleet.find("f1").orElseThrow();
    }

    private FeederSummary summary(Instant now) {
        return fleet.summary("f1", view(), now);
    }

    private List<Sample> history(String bus, String quantity, String phase) {
        return fleet.busHistory("f1", view(), bus).stream()
                .filter(series ->
                        series.quantity().equals(quantity) && series.phase().equals(phase))
                .map(Series::samples)
                .findFirst()
                .orElseThrow();
    }
}
