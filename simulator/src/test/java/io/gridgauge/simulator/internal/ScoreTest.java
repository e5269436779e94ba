package io.gridgauge.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.faults.Fault;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScoreTest {
    private static final Network NETWORK = FeederFile.parse("""
            gridgauge-feeder 1
            network two base_mva=1
            bus a
            bus b
            line ab a b r_pu=0.01
            source a
            load b p_mw=1
            """, "test");

    /** b truly takes 3 MW and 4 Mvar at 0.8 p.u. and 180°. */
    private static final TrueState TRUTH = new TrueState(
            Circuit.of(NETWORK),
            new BusState(
                    true, 0, new double[] {1, 0.8}, new double[] {0, Math.PI}, new double[] {9, -3}, new double[] {9, -4
                    }),
            connection -> Complex.ZERO);

    private static final BusEstimate EXACT_SOURCE = bus(1, 0, 0, 0);

    private final Score score = new Score();

    @Test
    void errorsAreMeansOverBusesAndThePowerErrorLeavesOutTheSource() {
        score.add(estimate(List.of(EXACT_SOURCE, bus(0.84, -179, -3.5, -4)), List.of(), List.of()), TRUTH);

        assertThat(score.voltageMapePercent()).isCloseTo(2.5, within(1e-9));
        assertThat(score.angleMaeDeg()).isCloseTo(0.5, within(1e-9));
        assertThat(score.powerNmse()).isCloseTo(0.25 / 25, within(1e-12));
        assertThat(score.voltageCoverage()).isEqualTo(0.5);
        assertThat(score.angleCoverage()).isZero();
        assertThat(score.powerCoverage()).isEqualTo(1);
    }

    @Test
    void aBusWithoutAValueIsCountedAndNotScored() {
        score.add(estimate(List.of(EXACT_SOURCE, bus(Double.NaN, 0, 0, 0)), List.of(), List.of()), TRUTH);

        assertThat(score.missingBuses()).isEqualTo(1);
        assertThat(score.voltageMapePercent()).isZero();
        assertThat(score.powerNmse()).isNaN();
    }

    @Test
    void detectionTellsCaughtFromMissedFromFalselyFlagged() {
        Point.Located caught = Point.atBus("a", Quantity.VM_PU);
        Point.Located missed = Point.atBus("b", Quantity.VM_PU);
        Point.Located repeated = Point.atBus("b", Quantity.P_MW);
        Point.Located wronged = Point.intoBranch("a", "ab", Quantity.P_MW);
        List<FaultyReading> faults =
                List.of(faulty(Fault.SPIKES, caught), faulty(Fault.DRIFT, missed), faulty(Fault.DUPLICATES, repeated));
        Detection detection = new Detection();

        detection.add(
                estimate(List.of(), List.of(caught, missed, repeated, wronged), List.of(caught, wronged)),
                new SimulatedStep("f1", Instant.EPOCH, TRUTH, List.of(), faults));

        assertThat(detection.byKind())
                .isEqualTo(Map.of(
                        "vm_pu", new Detection.Tally(2, 1, 0, 0),
                        "p_mw", new Detection.Tally(0, 0, 1, 0),
                        "p_mw flow", new Detection.Tally(0, 0, 1, 1)));
        assertThat(detection.total().falseFlagRate()).isEqualTo(0.5);
    }

    private static FaultyReading faulty(Fault fault, Point point) {
        return new FaultyReading(fault, Reading.of(Instant.EPOCH, "f1", point, 1), Phase.ALL, 1);
    }

    private static BusEstimate bus(double vmPu, double vaDeg, double pMw, double qMvar) {
        return new BusEstimate("", vmPu, vaDeg, pMw, qMvar, 0.02, 0.5, 0.26, 1, BusEstimate.Basis.INFERRED);
    }

    private static Estimate estimate(List<BusEstimate> buses, List<Point.Located> read, List<Point.Located> suspected) {
        return new Estimate(
                "f1",
                Instant.EPOCH,
                buses,
                List.of(),
                List.of(),
                suspected.stream()
                        .map(point -> new Suspect(point, 1, 0, 9, Suspect.Cause.SPIKE))
                        .toList(),
                SolverReport.of(SolverReport.Status.CONVERGED),
                read.stream().map(point -> new Measurement(point, 1, 1, false)).toList(),
                1,
                List.of(),
                List.of());
    }
}
