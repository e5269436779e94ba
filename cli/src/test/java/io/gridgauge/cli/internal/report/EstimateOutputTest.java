package io.gridgauge.cli.internal.report;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Finding.Kind;
import io.gridgauge.estimation.Finding.State;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Warning;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimateOutputTest {
    private final StringWriter printed = new StringWriter();

    @Test
    void findingsAreGroupedByElementWithTheStandingAndGravestFirst() {
        EstimateOutput output = new EstimateOutput(new PrintWriter(printed), ResultTable.FINDINGS, false, null);

        output.onFinding(finding(0, State.RAISED, Kind.OUTAGE, "9", NaN, NaN, "dark"));
        output.onFinding(finding(0, State.RAISED, Kind.IMPEDANCE, "7", 1, 1.5, "long"));
        output.onFinding(finding(1, State.RAISED, Kind.WRONG_PHASE, "4", 1, 3, "on c"));
        output.onFinding(finding(1, State.RAISED, Kind.RATIO, "7", 1, 0.98, "low"));
        output.onFinding(finding(2, State.UPDATED, Kind.RATIO, "7", 1, 0.975, "lower"));
        output.onFinding(finding(3, State.CLEARED, Kind.OUTAGE, "9", NaN, NaN, "back"));

        assertThat(output.summary())
                .containsExactly(
                        "findings: 3 standing, 1 cleared, worst first:",
                        "  7: lower (ratio, since 1970-01-01T00:01:00Z); long (impedance, since 1970-01-01T00:00:00Z)",
                        "  4: on c (wrong_phase, since 1970-01-01T00:01:00Z)",
                        "  9: dark (outage, from 1970-01-01T00:00:00Z until 1970-01-01T00:03:00Z)");
        assertThat(printed.toString().lines())
                .hasSize(7)
                .contains(
                        "time,feeder,state,kind,element,phase,filed,estimated,sigma,detail",
                        "1970-01-01T00:01:00Z,f1,raised,wrong_phase,4,,a,c,,on c",
                        "1970-01-01T00:02:00Z,f1,updated,ratio,7,,1,0.975,,lower");
    }

    @Test
    void suspectsAreGroupedByElementWithTheMostOftenSuspectFirst() {
        EstimateOutput output = new EstimateOutput(new PrintWriter(printed), ResultTable.BUSES, false, null);

        output.onEstimate(estimate(0, Status.CONVERGED, List.of(suspect("1", 90), suspect("2", -6)), List.of()));
        output.onEstimate(estimate(1, Status.CONVERGED, List.of(suspect("2", 5)), List.of()));

        assertThat(output.summary())
                .containsExactly(
                        "suspect readings: 3, worst first:",
                        "  bus 2: vm_pu (spike) x2; up to 6.0 sigma; from 1970-01-01T00:00:00Z to 1970-01-01T00:01:00Z",
                        "  bus 1: vm_pu (spike) x1; up to 90.0 sigma; at 1970-01-01T00:00:00Z");
    }

    @Test
    void oneCauseOfAWarningDoesNotHideAnother() {
        EstimateOutput output = new EstimateOutput(new PrintWriter(printed), ResultTable.BUSES, false, null);
        List<Warning> warnings = Stream.of("1.5 times (bus a): kW?", "only rises", "-20 times (bus b): kW?")
                .map(message -> new Warning(Warning.Kind.WRONG_UNIT, message))
                .toList();

        output.onEstimate(estimate(0, Status.CONVERGED, List.of(), warnings));

        assertThat(output.summary())
                .containsExactly(
                        "warnings of wrong_unit: 2, first at 1970-01-01T00:00:00Z: 1.5 times (bus a): kW?",
                        "warnings of wrong_unit: 1, first at 1970-01-01T00:00:00Z: only rises");
    }

    @Test
    void aFailedStepGivesItsReason() {
        EstimateOutput output = new EstimateOutput(new PrintWriter(printed), ResultTable.BUSES, false, null);

        output.onEstimate(
                estimate(0, Status.FAILED, List.of(), List.of(new Warning(Warning.Kind.SOLVER_FAILURE, "singular"))));

        assertThat(output.summary())
                .containsExactly("steps with the status failed: 1, first at 1970-01-01T00:00:00Z: singular");
    }

    @Test
    void aMultiPhaseFeedersFolderHasEachConductor(@TempDir Path folder) throws IOException {
        BusEstimate node = new BusEstimate("1", 1, 2, 3, 4, 5, 6, 7, NaN, BusEstimate.Basis.MEASURED);
        try (EstimateOutput output = new EstimateOutput(
                new PrintWriter(printed), ResultTable.PHASES, true, new ResultFolder(folder, true, List.of()))) {
            output.onEstimate(estimate(0, Status.CONVERGED, List.of(suspect("1", 9)), List.of()));
            output.onPhases(new PhaseEstimate(
                    "f1",
                    Instant.EPOCH,
                    List.of(new PhaseEstimate.Node("b", node)),
                    List.of(new PhaseEstimate.Current("l", "n", 1, 2, 3)),
                    List.of(new PhaseEstimate.Unbalance("1", 0.5)),
                    List.of(Phase.B),
                    List.of()));
        }

        assertThat(printed).hasToString("""
                time,feeder,bus,phase,vm_pu,va_deg,p_mw,q_mvar,vm_sigma_pu,va_sigma_deg,p_sigma_mw,q_sigma_mvar,basis
                1970-01-01T00:00:00Z,f1,1,b,1,2,3,4,5,6,7,,measured
                """);
        assertThat(folder.resolve("phases.csv")).hasContent(printed.toString());
        assertThat(folder.resolve("currents.csv")).content().endsWith("i_a\n1970-01-01T00:00:00Z,f1,l,n,1,2,3\n");
        assertThat(folder.resolve("unbalance.csv")).content().endsWith(",f1,1,0.5\n");
        assertThat(folder.resolve("suspects.csv"))
                .content()
                .endsWith("cause,phase\n1970-01-01T00:00:00Z,f1,1,,vm_pu,2,1,9,spike,b\n");
    }

    private static Finding finding(
            int minute, State state, Kind kind, String element, double filed, double estimated, String detail) {
        return new Finding(
                "f1", Instant.ofEpochSecond(60L * minute), state, kind, element, "", filed, estimated, NaN, detail);
    }

    private static Suspect suspect(String bus, double residual) {
        return new Suspect(Point.atBus(bus, Quantity.VM_PU), 2, 1, residual, Suspect.Cause.SPIKE);
    }

    private static Estimate estimate(int minute, Status status, List<Suspect> suspects, List<Warning> warnings) {
        SolverReport solver = new SolverReport(status, true, 0, 0, NaN, false, NaN, 1, 0, 0);
        return new Estimate(
                "f1",
                Instant.ofEpochSecond(60L * minute),
                List.of(),
                List.of(),
                List.of(),
                suspects,
                solver,
                List.of(),
                0,
                List.of(),
                warnings);
    }
}
