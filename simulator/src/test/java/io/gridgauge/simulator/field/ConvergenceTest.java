package io.gridgauge.simulator.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Multi-phase fits whose equations span many orders of magnitude. */
class ConvergenceTest {
    private static final int STEPS = 60;

    /** A nearly ideal jumper, and a delta secondary that nothing grounds. */
    private static final String STIFF_AND_FLOATING = """
            gridgauge-feeder 2
            network stiff base_mva=1 phases=yes
            bus a kv=4.16
            bus b kv=4.16
            bus c kv=4.16
            bus d kv=4.16
            bus e kv=0.48
            source a vm_pu=1
            code trunk conductors=abc r_ohm_per_km=0.3 x_ohm_per_km=0.6 r0_ohm_per_km=0.6 x0_ohm_per_km=1.8
            line ab a b code=trunk km=1
            line jumper b c code=trunk km=0.001
            line cd c d code=trunk km=1
            transformer t c e conductors=abc;abc kv=4.16;0.48 kva=150 r_percent=0.6 x_percent=2.7
            load b conductors=ag p_kw=200 q_kvar=80
            load c conductors=bg p_kw=150 q_kvar=60
            load d conductors=abcg p_kw=600 q_kvar=250
            """;

    @ParameterizedTest
    @CsvSource({"WLS,1", "CALIBRATED,0.3"})
    void nearlyAllFitsConvergeBesideAJumperAndAnUngroundedDelta(Method method, double share, @TempDir Path folder)
            throws IOException {
        Network network = NetworkFiles.read(Files.writeString(folder.resolve("stiff.feeder"), STIFF_AND_FLOATING)
                .toString());

        List<SolverReport> reports = run(network, Sensors.atRandom(share), method, new Score());

        assertThat(reports)
                .filteredOn(report -> report.status() == Status.CONVERGED && report.acIterations() <= 12)
                .hasSizeGreaterThan(STEPS * 9 / 10);
    }

    /** Only voltmeters of 1% then show some customers, who could draw more than their street carries. */
    @Test
    void leastSquaresWithATenthOfTheReadingsMissingRarelyDiverges() {
        Score converged = new Score();

        List<SolverReport> reports =
                run(NetworkFiles.read("riverside"), Sensors.atRandom(0.9).withFlows(0.2), Method.WLS, converged);

        assertThat(reports)
                .filteredOn(report -> report.status() == Status.NOT_CONVERGED)
                .hasSizeLessThan(STEPS / 10);
        assertThat(converged.voltageMapePercent()).isLessThan(0.5);
    }

    private static List<SolverReport> run(Network network, Sensors sensors, Method method, Score converged) {
        List<SolverReport> reports = new ArrayList<>();
        Trial trial = new Trial(Scenario.of(network).withSensors(sensors), Settings.DEFAULTS.withMethod(method));
        trial.run(STEPS, (estimate, step) -> {
            reports.add(estimate.solver());
            if (estimate.solver().status() != Status.NOT_CONVERGED) {
                converged.add(estimate, trial.phases(), step.truth());
            }
        });
        return reports;
    }
}
