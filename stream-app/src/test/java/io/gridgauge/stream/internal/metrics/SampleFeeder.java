package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.PhaseEstimate.Current;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** A feeder a—b—c with limits of 0.9 and 1.1, and made-up estimates of it in which only c's state varies. */
public final class SampleFeeder {
    public static final Instant START = Instant.parse("2025-06-02T00:00:00Z");

    private static final String NETWORK = """
            gridgauge-feeder 1
            network sample base_mva=1
            bus a kv=10
            bus b kv=10
            bus c kv=10
            line ab a b r_pu=0.01 x_pu=0.02
            line bc b c r_pu=0.01 x_pu=0.02
            source a
            load c p_mw=2
            """;

    private SampleFeeder() {}

    public static Feeder feeder(String id) {
        return feeder(id, "", "");
    }

    /** With one piece of the network file replaced. */
    public static Feeder feeder(String id, String text, String replacement) {
        return new Feeder(id, FeederFile.parse(NETWORK.replace(text, replacement), "sample"), Settings.DEFAULTS);
    }

    /** Bus c is read 0.01 too high, or is dead if its voltage is zero. */
    public static Estimate estimate(String feeder, int step, double voltageAtC, Violation... violations) {
        return new Estimate(
                feeder,
                START.plusSeconds(900L * step),
                List.of(
                        bus("a", 1.0, 2.1, Basis.INFERRED),
                        bus("b", 0.98, 0, Basis.INFERRED),
                        bus("c", voltageAtC, -2, voltageAtC == 0 ? Basis.DEAD : Basis.MEASURED)),
                List.of(
                        new BranchEstimate("ab", "a", "b", true, 2.1, 0, -2.05, 0, 120, 120, 60),
                        new BranchEstimate("bc", "b", "c", true, 2.05, 0, -2, 0, 120, 120, Double.NaN)),
                List.of(violations),
                List.of(),
                new SolverReport(SolverReport.Status.CONVERGED, step > 0, 3, 7, 0.01, false, 0.5, 2, 12, 8),
                List.of(new Measurement(Point.atBus("c", Quantity.VM_PU), voltageAtC + 0.01, 0.01, false)),
                0.25,
                List.of(),
                List.of());
    }

    /** The same three buses, with three phases. */
    public static Feeder multiPhaseFeeder(String id) {
        ComplexMatrix ohms = ComplexMatrix.diagonal(3, new Complex(1, 2));
        Network network = MultiPhaseBuilder.withBusesOf(feeder(id).network())
                .add(new PhaseSource("grid", Port.of("a", 1, 2, 3), 5.77, 0, ohms))
                .add(PhaseLine.of("ab", Port.of("a", 1, 2, 3), Port.of("b", 1, 2, 3), ohms))
                .add(PhaseLine.of("bc", Port.of("b", 1, 2, 3), Port.of("c", 1, 2, 3), ohms))
                .build();
        return new Feeder(id, network, Settings.DEFAULTS);
    }

    /** The estimate with its one reading repeated, and with warnings. */
    public static Estimate with(Estimate estimate, int readings, Warning... warnings) {
        return new Estimate(
                estimate.feeder(),
                estimate.time(),
                estimate.buses(),
                estimate.branches(),
                estimate.violations(),
                estimate.suspects(),
                estimate.solver(),
                Collections.nCopies(readings, estimate.measurements().get(0)),
                estimate.dataAvailable(),
                List.of(),
                List.of(warnings));
    }

    public static RejectedInput rejection(String feeder, String reason) {
        return new RejectedInput(reason, "it cannot be used", feeder, "readings", 0, 7, new byte[0]);
    }

    public static Finding finding(String feeder, Finding.State state, Finding.Kind kind, String element) {
        return new Finding(feeder, START, state, kind, element, "", 1, 1.5, 0.1, "it differs from the file");
    }

    /**
     * By phase, at buses a and c. Bus c has a neutral, 0.02 p.u. from ground along phase a, and ab carries 30 A in its own.
     */
    public static PhaseEstimate phases(String feeder, int step) {
        return new PhaseEstimate(
                feeder,
                START.plusSeconds(900L * step),
                List.of(
                        node("a", "a", 1, 0, 1),
                        node("a", "b", 1, -120, 0.5),
                        node("a", "c", 1, 120, 0.5),
                        node("c", "a", 0.93, 0, -1),
                        node("c", "b", 0.96, -120, -0.5),
                        node("c", "c", 0.96, 120, -0.5),
                        node("c", "n", 0.02, 0, 0)),
                List.of(
                        new Current("ab", "a", 1, 0, 100),
                        new Current("ab", "b", 0.7, 0, 70),
                        new Current("ab", "c", 0.7, 0, 70),
                        new Current("ab", "n", 0, 0, 30),
                        new Current("bc", "a", 1, 0, 100),
                        new Current("bc", "n", 0, 0, 7)),
                List.of(new PhaseEstimate.Unbalance("a", 0), new PhaseEstimate.Unbalance("c", 1.25)),
                List.of(),
                List.of(Phase.B));
    }

    private static PhaseEstimate.Node node(String bus, String phase, double vmPu, double vaDeg, double pMw) {
        return new PhaseEstimate.Node(
                phase, new BusEstimate(bus, vmPu, vaDeg, pMw, 0, 0.002, Double.NaN, 0.1, Double.NaN, Basis.INFERRED));
    }

    public static Violation undervoltage(double probability) {
        return new Violation(Violation.Kind.UNDERVOLTAGE, "c", 0.9, 0.9, probability);
    }

    private static BusEstimate bus(String id, double vmPu, double pMw, Basis basis) {
        return new BusEstimate(id, vmPu, 0, pMw, 0, 0.002, Double.NaN, 0.1, Double.NaN, basis);
    }
}
