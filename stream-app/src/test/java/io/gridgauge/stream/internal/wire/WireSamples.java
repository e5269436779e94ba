package io.gridgauge.stream.internal.wire;

import static java.lang.Double.NaN;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Values in which every field differs from its neighbours, so that a swap shows. */
final class WireSamples {
    static final Wire WIRE = Wire.singleObject(Topics.DEFAULT);
    static final Instant TIME = Instant.parse("2025-06-02T00:00:00Z");
    static final Point.Located VOLTAGE = Point.atBus("18", Quantity.VM_PU);

    private WireSamples() {}

    static List<Reading> readings() {
        return List.of(
                Reading.of(TIME.plusMillis(7), "f1", VOLTAGE, 0.1 + 0.2).withSigma(0.01),
                Reading.of(TIME, "f1", Point.intoBranch("1", "line:3", Quantity.P_KW), -0.0),
                Reading.of(TIME, "f1", Point.ofBranch("s", Quantity.CLOSED), Double.NEGATIVE_INFINITY),
                Reading.of(TIME, "Süd \"2\"", new Point.Tag("RTU7.V"), NaN).markedBad());
    }

    static Feeder feeder() {
        Settings settings = Settings.ofStep(Duration.ofSeconds(30))
                .withWindow(12)
                .withGrace(Duration.ofMillis(1500))
                .withMethod(Method.BCG_WLS)
                .withAlpha(0.25)
                .withLambda(3)
                .withTensorStage(false);
        PointMap points = PointMap.of(List.of(PointMap.Entry.of("V,1", Point.atBus("1", Quantity.VM_PU))));
        return new Feeder("f1", NetworkFiles.read("case9"), settings, points);
    }

    static Estimate estimate() {
        return new Estimate(
                "f1",
                TIME,
                List.of(
                        new BusEstimate("1", 1, 2, 3, 4, 5, 6, 7, 8, BusEstimate.Basis.MEASURED),
                        new BusEstimate("2", 0, -0.0, 0, 0, NaN, NaN, NaN, NaN, BusEstimate.Basis.DEAD)),
                List.of(new BranchEstimate("l", "1", "2", true, 1, 2, 3, 4, 5, 6, NaN)),
                List.of(new Violation(Violation.Kind.UNDERVOLTAGE, "1", 0.89, 0.9, 0.7)),
                List.of(new Suspect(VOLTAGE, 2, 1, 100, Suspect.Cause.SPIKE)),
                new SolverReport(SolverReport.Status.NOT_CONVERGED, true, 1, 2, 0.3, false, NaN, 4, 5.5, 6),
                List.of(new Measurement(Point.intoBranch("1", "l", Quantity.I_A), 5, 0.1, true)),
                0.5,
                List.of("3"),
                List.of(new Warning(Warning.Kind.WRONG_SIGN, "loads are positive")));
    }
}
