package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Violation;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import java.time.Instant;
import java.util.List;

/** A feeder a—b—c with limits of 0.9 and 1.1, and made-up estimates of it in which only c's state varies. */
public final class Samples {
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

    private Samples() {}

    public static Feeder feeder(String id) {
        return new Feeder(id, FeederFile.parse(NETWORK, "sample"), Settings.DEFAULTS);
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

    public static Violation undervoltage(double probability) {
        return new Violation(Violation.Kind.UNDERVOLTAGE, "c", 0.9, 0.9, probability);
    }

    private static BusEstimate bus(String id, double vmPu, double pMw, Basis basis) {
        return new BusEstimate(id, vmPu, 0, pMw, 0, 0.002, Double.NaN, 0.1, Double.NaN, basis);
    }
}
