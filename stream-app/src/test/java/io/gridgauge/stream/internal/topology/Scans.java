package io.gridgauge.stream.internal.topology;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The 9-bus system's own load case, read with noise once a step. */
final class Scans {
    static final Instant START = Instant.parse("2025-06-02T00:00:00Z");
    static final Duration STEP = Duration.ofMinutes(15);
    static final Network NETWORK = NetworkFiles.read("case9");
    static final Settings SETTINGS = Settings.DEFAULTS.withWindow(8);

    private static final PowerFlow TRUTH = PowerFlow.of(NETWORK);

    private Scans() {}

    static Feeder feeder(String id) {
        return new Feeder(id, NETWORK, SETTINGS);
    }

    static Instant time(int step) {
        return START.plus(STEP.multipliedBy(step));
    }

    static List<Reading> scan(String feeder, int step) {
        return scan(feeder, time(step));
    }

    static List<Reading> scan(String feeder, Instant time) {
        Random noise = new Random(time.getEpochSecond());
        List<Reading> readings = new ArrayList<>();
        for (PowerFlow.BusResult bus : TRUTH.buses()) {
            double[] values = {bus.vmPu(), bus.pMw(), bus.qMvar()};
            Quantity[] quantities = {Quantity.VM_PU, Quantity.P_MW, Quantity.Q_MVAR};
            for (int i = 0; i < values.length; i++) {
                Point point = Point.atBus(bus.bus().id(), quantities[i]);
                readings.add(Reading.of(time, feeder, point, values[i] * (1 + 0.005 * noise.nextGaussian())));
            }
        }
        return readings;
    }

    /** The scans of the steps from {@code from}, inclusive, to {@code to}, exclusive. */
    static List<List<Reading>> scans(String feeder, int from, int to) {
        return IntStream.range(from, to).mapToObj(step -> scan(feeder, step)).toList();
    }

    static List<Instant> times(int from, int to) {
        return IntStream.range(from, to).mapToObj(Scans::time).toList();
    }

    /** What the estimator gives without Kafka. */
    static List<Estimate> direct(Feeder feeder, List<List<Reading>> scans) {
        List<Estimate> estimates = new ArrayList<>();
        FeederEstimator estimator = new FeederEstimator(feeder);
        scans.forEach(scan -> scan.forEach(reading -> estimator.accept(reading, estimates::add)));
        estimator.closeOpenSteps(estimates::add);
        return estimates;
    }
}
