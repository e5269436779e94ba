package io.gridgauge.simulator.internal.faults;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Spikes, stuck sensors and drifting ones. A reading suffers at most one of them. */
public final class SensorFaults {
    private static final double SPIKE_SIGMAS = 20;
    private static final double DRIFT_SIGMAS_PER_STEP = 0.5;
    private static final double MEAN_SPELL_STEPS = 32;

    private final Faults faults;
    private final RandomGenerator random;
    private final Map<MeterPoint, Health> sensors = new LinkedHashMap<>();

    public SensorFaults(Faults faults, RandomGenerator random) {
        this.faults = faults;
        this.random = random;
    }

    /** One step's readings with their faults, each of which is also told to {@code record}. */
    public List<PhaseReading> apply(List<PhaseReading> healthy, Consumer<FaultyReading> record) {
        if (faults.rates().keySet().stream().noneMatch(Fault::corruptsValue)) {
            return healthy;
        }
        sensors.values().forEach(Health::advance);
        List<PhaseReading> shown = new ArrayList<>(healthy.size());
        for (PhaseReading each : healthy) {
            Health health = sensors.computeIfAbsent(MeterPoint.of(each), point -> new Health(each));
            shown.add(new PhaseReading(health.show(each.reading(), record), each.phase()));
        }
        return shown;
    }

    private final class Health {
        private final OnOffProcess stuck = new OnOffProcess(faults.rate(Fault.STUCK), MEAN_SPELL_STEPS);
        private final OnOffProcess drift = new OnOffProcess(faults.rate(Fault.DRIFT), MEAN_SPELL_STEPS);
        private final double driftSign = randomSign();
        private final Phase phase;
        private Reading lastHealthy;

        Health(PhaseReading first) {
            phase = first.phase();
            lastHealthy = first.reading();
        }

        void advance() {
            stuck.advance(random);
            drift.advance(random);
        }

        Reading show(Reading reading, Consumer<FaultyReading> record) {
            FaultyReading faulty;
            if (stuck.age() > 0) {
                faulty = new FaultyReading(Fault.STUCK, lastHealthy.withTime(reading.time()), phase, reading.value());
            } else if (drift.age() > 0) {
                faulty = offset(Fault.DRIFT, reading, phase, driftSign * DRIFT_SIGMAS_PER_STEP * drift.age());
            } else if (random.nextDouble() < faults.rate(Fault.SPIKES)) {
                faulty = offset(Fault.SPIKES, reading, phase, randomSign() * SPIKE_SIGMAS);
            } else {
                lastHealthy = reading;
                return reading;
            }
            record.accept(faulty);
            return faulty.reading();
        }
    }

    private static FaultyReading offset(Fault fault, Reading reading, Phase phase, double sigmas) {
        return new FaultyReading(
                fault, reading.withValue(reading.value() + sigmas * reading.sigma()), phase, reading.value());
    }

    private double randomSign() {
        return random.nextBoolean() ? 1 : -1;
    }
}
