package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The file hangs laterals at the wrong buses, and smart meters report each morning. */
class WrongWiringTest {
    private static final int DAY = AccuracyCase.STEPS_PER_DAY;

    @ParameterizedTest
    @CsvSource({"wiring-late,wiring,1", "wiring-late,wiring=2,3", "phases-late,wiring,2"})
    void misfiledLateralsAreNamedAndPutBack(String name, String errors, long seed) {
        Scenario scenario = scenario(name, errors, seed);
        Trial trial = new Trial(scenario, Settings.DEFAULTS).skip(3 * DAY);
        List<Estimate> last = new ArrayList<>();
        trial.run(1, (estimate, step) -> last.add(estimate));

        assertThat(misfiled(trial))
                .containsExactlyInAnyOrderElementsOf(
                        trial.errors().stream().map(PlantedError::element).toList());
        assertThat(starts(trial.estimator().correctedNetwork())).isEqualTo(starts(scenario.network()));
        assertThat(last.get(0).branches()).extracting(BranchEstimate::fromBus).isEqualTo(starts(scenario.network()));
        Score told = Trial.toldTheTruth(scenario, Settings.DEFAULTS)
                .skip(3 * DAY + 1)
                .score(DAY);
        assertThat(trial.score(DAY).voltageMapePercent()).isLessThan(1.25 * told.voltageMapePercent());
    }

    @ParameterizedTest
    @ValueSource(longs = {10, 13, 14})
    void wrongLengthsBesideItMoveNoOtherBranch(long seed) {
        Trial trial =
                new Trial(scenario("wiring-late", "wiring,impedance,lengths", seed), Settings.DEFAULTS).skip(3 * DAY);

        assertThat(misfiled(trial))
                .containsExactlyElementsOf(trial.errors().stream()
                        .filter(error -> error.kind() == Finding.Kind.WIRING)
                        .map(PlantedError::element)
                        .toList());
    }

    @Test
    void aTrustedFileKeepsItsWiring() {
        Scenario scenario = scenario("wiring-late", "wiring", 1);
        Trial trial = new Trial(scenario, Settings.DEFAULTS, Learning.DEFAULTS.withTrustNetwork(true)).skip(2 * DAY);

        assertThat(starts(trial.estimator().correctedNetwork())).isEqualTo(starts(scenario.filed()));
    }

    @Test
    void whatTheSearchCannotMendIsCompletedAndOwnedUpTo() {
        Scenario scenario = AccuracyCase.named("wiring-many").get(0).scenario(1);
        Trial with = new Trial(scenario, Settings.DEFAULTS).skip(3 * DAY);
        Score on = with.score(DAY);
        Score off = new Trial(scenario, Settings.DEFAULTS.withTensorStage(false))
                .skip(3 * DAY)
                .score(DAY);

        assertThat(on.voltageMapePercent()).isLessThan(0.5 * off.voltageMapePercent());
        assertThat(with.estimator().findings()).extracting(Finding::kind).contains(Finding.Kind.UNEXPLAINED);
        // Flow meters on the miswired path must not push the loads out of their bands.
        assertThat(List.of(on, off)).allSatisfy(score -> {
            assertThat(score.voltageCoverage()).isGreaterThan(0.9);
            assertThat(score.powerCoverage()).isGreaterThan(0.9);
        });
    }

    /** Here the head's meter disagrees with the loads' by over 100 sigma, which lower voltages would ease. */
    @Test
    void aPowerThatTheModelLacksDoesNotMoveTheVoltages() {
        Trial trial = new Trial(scenario("ratios-late", "wiring,ratios", 3), Settings.DEFAULTS).skip(6 * DAY);

        assertThat(trial.score(DAY).voltageMapePercent()).isLessThan(0.3);
    }

    private static Scenario scenario(String name, String errors, long seed) {
        return AccuracyCase.named(name).get(0).scenario(seed).withErrors(SteadyErrors.parse(errors));
    }

    private static List<String> misfiled(Trial trial) {
        return trial.estimator().findings().stream()
                .filter(finding -> finding.kind() == Finding.Kind.WIRING)
                .map(Finding::element)
                .toList();
    }

    private static List<String> starts(Network network) {
        return network.branches().stream().map(Branch::from).toList();
    }
}
