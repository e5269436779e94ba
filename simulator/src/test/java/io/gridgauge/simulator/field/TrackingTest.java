package io.gridgauge.simulator.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.simulator.internal.Detection;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Stretch;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The default method over simulated days. */
class TrackingTest {
    private static final int DAY = 96;
    private static final Path PANDAPOWER_NETWORKS = Path.of("../../shared/data/networks/pandapower");
    private static final Scenario HALF_READ = Scenario.of(NetworkFiles.read("case33bw"));

    /** One voltage reading with 1% noise is off by 0.8% on average; the estimate must do twice as well everywhere. */
    @ParameterizedTest
    @ValueSource(strings = {"cigre_mv", "mv_oberrhein", "simbench_lv_rural1"})
    void publicNetworksAreTrackedFromThirtyPercentOfTheirReadings(String name) {
        Path file = PANDAPOWER_NETWORKS.resolve(name + ".json");
        assumeTrue(Files.exists(file), "the public networks are not at hand");
        Scenario scenario = Scenario.of(NetworkFiles.read(file.toString())).withSensors(Sensors.atRandom(0.3));
        Score score = new Score();
        List<SolverReport.Status> statuses = new ArrayList<>();

        new Trial(scenario, Settings.DEFAULTS).run(3 * DAY, (estimate, step) -> {
            statuses.add(estimate.solver().status());
            score.add(estimate, step.truth());
        });

        assertThat(statuses).hasSize(3 * DAY).containsOnly(SolverReport.Status.CONVERGED);
        assertThat(score.missingBuses()).isZero();
        assertThat(score.voltageMapePercent()).isLessThan(0.4);
        assertThat(score.voltageCoverage()).isGreaterThan(0.85);
    }

    @Test
    void spikesInTwoPercentOfTheReadingsCostLittleAndCleanReadingsAreLeftAlone() {
        Score clean = new Trial(HALF_READ, Settings.DEFAULTS).skip(DAY).score(4 * DAY);
        Score spiked = new Score();
        Detection detection = new Detection();

        new Trial(HALF_READ.withFaults(Faults.parse("spikes=0.02")), Settings.DEFAULTS)
                .skip(DAY)
                .run(4 * DAY, (estimate, step) -> {
                    spiked.add(estimate, step.truth());
                    detection.add(estimate, step);
                });

        assertThat(spiked.voltageMapePercent()).isLessThan(1.2 * clean.voltageMapePercent());
        assertThat(detection.total().falseFlagRate()).isLessThan(0.01);
        assertThat(detection.byKind().get("vm_pu").detectionRate()).isGreaterThan(0.95);
    }

    @Test
    void everyKindOfFaultAtOnceLeavesEveryStepSolvedAndTheRightBusesDead() {
        Sensors sensors = Sensors.atRandom(0.5).withFlows(0.1).withCurrents(0.1).withAngles(0.1);
        Score score = new Score();

        new Trial(HALF_READ.withSensors(sensors).withFaults(Faults.parse("all,switching=0.1")), Settings.DEFAULTS)
                .run(4 * DAY, (estimate, step) -> {
                    score.add(estimate, step.truth());
                    assertThat(estimate.solver().status())
                            .as("the status at %s", step.time())
                            .isIn(SolverReport.Status.CONVERGED, SolverReport.Status.PREDICTED);
                    assertThat(IntStream.range(0, 33))
                            .allMatch(bus -> step.truth().isDead(bus)
                                    == (estimate.buses().get(bus).basis() == BusEstimate.Basis.DEAD));
                });

        assertThat(score.missingBuses()).isZero();
        assertThat(score.voltageMapePercent()).isLessThan(0.4);
    }

    @Test
    void errorAtomsAndStateStayBoundedOverTwentyThousandWarmSteps() {
        Trial trial = new Trial(Scenario.of(RadialFeeders.generate(6, 1)), Settings.DEFAULTS.withWindow(16));
        Stretch early = Stretch.run(trial.skip(1000), 2000);
        Stretch late = Stretch.run(trial.skip(15_000), 2000);

        assertThat(late.unsolvedSteps()).isZero();
        assertThat(late.score().voltageMapePercent())
                .isLessThan(1.25 * early.score().voltageMapePercent());
        assertThat(late.score().powerNmse()).isLessThan(1.5 * early.score().powerNmse());
        assertThat(late.mostAtoms()).isBetween(1, early.mostAtoms() + 4);
        assertThat((double) late.stateBytes()).isLessThan(1.25 * early.stateBytes());
    }
}
