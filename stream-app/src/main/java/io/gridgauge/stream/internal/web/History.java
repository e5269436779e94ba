package io.gridgauge.stream.internal.web;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A feeder's last steps, packed into floats: for each bus and quantity, the estimate, its sigma and the reading. */
final class History {
    private static final List<Quantity> QUANTITIES = List.of(Quantity.VM_PU, Quantity.P_MW, Quantity.Q_MVAR);
    private static final int FIELDS = 3;
    private static final int SIGMA = 1;
    private static final int READING = 2;

    /** One quantity at one bus in one step. What is not known is NaN. */
    record Sample(double value, double sigma, double reading, double truth) {}

    /** One bus in one step. */
    record Step(Instant time, Sample vm, Sample p, Sample q) {}

    private final NavigableMap<Instant, float[]> steps = new TreeMap<>();
    private final Map<String, Integer> busIndex = new HashMap<>();
    private List<String> busIds = List.of();

    /** Adds the newest step. A feeder that starts again from an earlier time loses the steps after it. */
    synchronized void add(Estimate estimate, int stepsKept) {
        adoptBuses(estimate.buses().stream().map(BusEstimate::id).toList());
        steps.tailMap(estimate.time()).clear();
        steps.put(estimate.time(), pack(estimate));
        while (steps.size() > stepsKept) {
            steps.pollFirstEntry();
        }
    }

    /** The bus's steps, oldest first; empty if the newest estimate has no such bus. */
    synchronized Optional<List<Step>> of(String busId, Map<Instant, List<Truth>> truths) {
        return Optional.ofNullable(busIndex.get(busId))
                .map(bus -> steps.entrySet().stream()
                        .map(step -> unpack(
                                step.getKey(), step.getValue(), bus, truths.getOrDefault(step.getKey(), List.of())))
                        .toList());
    }

    private void adoptBuses(List<String> ids) {
        if (!ids.equals(busIds)) {
            steps.clear();
            busIndex.clear();
            for (int bus = 0; bus < ids.size(); bus++) {
                busIndex.put(ids.get(bus), bus);
            }
            busIds = ids;
        }
    }

    private float[] pack(Estimate estimate) {
        float[] packed = new float[offset(busIds.size(), 0)];
        Arrays.fill(packed, Float.NaN);
        for (int bus = 0; bus < busIds.size(); bus++) {
            BusEstimate state = estimate.buses().get(bus);
            if (state.basis() != BusEstimate.Basis.DEAD) {
                put(packed, offset(bus, 0), state.vmPu(), state.vmSigmaPu());
                put(packed, offset(bus, 1), state.pMw(), state.pSigmaMw());
                put(packed, offset(bus, 2), state.qMvar(), state.qSigmaMvar());
            }
        }
        for (Measurement measurement : estimate.measurements()) {
            Point.Located point = measurement.point();
            Integer bus = busIndex.get(point.bus());
            int quantity = QUANTITIES.indexOf(point.quantity());
            if (bus != null && quantity >= 0 && point.branch() == null) {
                packed[offset(bus, quantity) + READING] = (float) measurement.value();
            }
        }
        return packed;
    }

    private static void put(float[] packed, int at, double value, double sigma) {
        packed[at] = (float) value;
        packed[at + SIGMA] = (float) sigma;
    }

    private static Step unpack(Instant time, float[] packed, int bus, List<Truth> truths) {
        Truth truth = bus < truths.size() ? truths.get(bus) : Truth.UNKNOWN;
        return new Step(
                time,
                sample(packed, offset(bus, 0), truth.vmPu()),
                sample(packed, offset(bus, 1), truth.pMw()),
                sample(packed, offset(bus, 2), truth.qMvar()));
    }

    private static Sample sample(float[] packed, int at, double truth) {
        return new Sample(packed[at], packed[at + SIGMA], packed[at + READING], truth);
    }

    private static int offset(int bus, int quantity) {
        return (bus * QUANTITIES.size() + quantity) * FIELDS;
    }
}
