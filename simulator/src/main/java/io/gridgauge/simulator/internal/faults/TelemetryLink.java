package io.gridgauge.simulator.internal.faults;

import io.gridgauge.readings.PhaseReading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The way from the sensors to the control centre, on which readings are lost, held up and repeated. */
public final class TelemetryLink {
    private static final int MAX_DELAY_STEPS = 8;
    private static final double MEAN_OUTAGE_STEPS = 4;

    private final Faults faults;
    private final RandomGenerator random;
    private final OnOffProcess outage;
    private final Map<Long, List<PhaseReading>> dueInStep = new HashMap<>();
    private long step;

    public TelemetryLink(Faults faults, RandomGenerator random) {
        this.faults = faults;
        this.random = random;
        this.outage = new OnOffProcess(faults.rate(Fault.OUTAGES), MEAN_OUTAGE_STEPS);
    }

    /** Takes one step's readings and returns those that arrive in it: its own, then the stragglers from earlier. */
    public List<PhaseReading> carry(List<PhaseReading> sent, Consumer<FaultyReading> record) {
        step++;
        outage.advance(random);
        double delays = faults.rate(Fault.DELAYS);
        double duplicates = faults.rate(Fault.DUPLICATES);
        List<PhaseReading> arriving = new ArrayList<>(sent.size());
        for (PhaseReading reading : sent) {
            if (outage.age() > 0) {
                record.accept(FaultyReading.ofDelivery(Fault.OUTAGES, reading));
            } else if (random.nextDouble() < delays) {
                record.accept(FaultyReading.ofDelivery(Fault.DELAYS, reading));
                deliverIn(random.nextInt(1, MAX_DELAY_STEPS + 1), reading);
            } else {
                arriving.add(reading);
            }
            if (outage.age() == 0 && random.nextDouble() < duplicates) {
                record.accept(FaultyReading.ofDelivery(Fault.DUPLICATES, reading));
                deliverIn(random.nextInt(2), reading);
            }
        }
        arriving.addAll(dueInStep.getOrDefault(step, List.of()));
        dueInStep.remove(step);
        return arriving;
    }

    private void deliverIn(int steps, PhaseReading reading) {
        dueInStep.computeIfAbsent(step + steps, due -> new ArrayList<>()).add(reading);
    }
}
