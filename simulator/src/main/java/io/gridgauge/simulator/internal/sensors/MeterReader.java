package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** One feeder's healthy sensors at work. */
public final class MeterReader {
    private final String feeder;
    private final List<Sensor> sensors;
    private final RandomGenerator random;

    public MeterReader(String feeder, Network network, Sensors sensors, RandomGenerator random) {
        this.feeder = feeder;
        this.sensors = SensorLayout.place(network, sensors, random);
        this.random = random;
    }

    /**
     * One step's readings. Each states the sigma of the value that it shows, as a real meter would, since the sigma of
     * the true value would give the truth away.
     *
     * <p>Every sensor draws its noise whether it reports or not. With one seed, the random readings at a lower fraction
     * are therefore a subset of those at a higher one.
     */
    public List<Reading> read(Instant time, Circuit circuit, BusState buses, BranchFlows flows) {
        List<Reading> readings = new ArrayList<>();
        for (Sensor sensor : sensors) {
            double error = random.nextGaussian();
            if (random.nextDouble() < sensor.availability() && circuit.nodeOf(sensor.bus()) >= 0) {
                double truth = sensor.probe().read(buses, flows);
                double value = truth + error * sensor.sigmaAt(truth);
                readings.add(new Reading(time, feeder, sensor.point(), value, sensor.sigmaAt(value), true));
            }
        }
        return readings;
    }
}
