package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Complex;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds power that is read, more than once, at a connection where the file has nothing. */
public final class MissingLoadMonitor {
    /** The channels whose last reading was of such power. */
    private final TreeSet<Integer> drawing = new TreeSet<>();

    /** The customers with those loads; the same object if there are none. */
    public Customers examine(ScreenedFit step, Customers customers) {
        SortedMap<Integer, Complex> found = new TreeMap<>();
        for (Meter meter : step.meters) {
            int c = meter.series() / 2;
            if (meter.series() >= 0 && !customers.sizes.inUse()[c] && !meter.held) {
                boolean draws = meter.fault != Suspect.Cause.IMPLAUSIBLE
                        && Math.abs(meter.value) > Tuning.BadData.ZERO_SIGMAS * meter.sigma;
                if (!draws) {
                    drawing.remove(meter.channel);
                } else if (!drawing.add(meter.channel)) {
                    Complex part =
                            meter.series() % 2 == 0 ? new Complex(-meter.target(), 0) : new Complex(0, -meter.target());
                    found.merge(c, part, Complex::plus);
                }
            }
        }
        Customers result = customers;
        for (Map.Entry<Integer, Complex> load : found.entrySet()) {
            int filed = result.onlyCustomer(step.fit.layout.connections.bus(load.getKey()));
            // A meter that gives another phase than the file, and never the filed one, is that customer's.
            result = filed >= 0 && !step.fit.posterior.isRead(filed)
                    ? result.moving(filed, load.getKey(), false)
                    : result.adding(load.getKey(), load.getValue());
        }
        if (!found.isEmpty()) {
            drawing.clear();
        }
        return result;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "drawing", drawing.stream().mapToInt(Integer::intValue).toArray());
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("drawing")) {
            Arrays.stream(checkpoint.getInts("drawing")).forEach(drawing::add);
        }
    }
}
