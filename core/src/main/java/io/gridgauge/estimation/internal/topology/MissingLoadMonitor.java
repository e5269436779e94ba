package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Complex;
import io.gridgauge.readings.Checkpoint;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds power that is read, several times in a row, at a connection where the file has nothing. */
public final class MissingLoadMonitor {
    /** By channel: how many readings in a row were of such power. */
    private final SortedMap<Integer, Integer> drawing = new TreeMap<>();

    /** By series of those channels: the last power that was drawn. */
    private final SortedMap<Integer, Double> drawn = new TreeMap<>();

    /** The customers with those loads; the same object if there are none. */
    public BelievedCustomers examine(ScreenedFit step, BelievedCustomers customers) {
        SortedMap<Integer, Complex> found = new TreeMap<>();
        for (Meter meter : step.meters) {
            int c = meter.series() / 2;
            if (meter.series() >= 0 && !customers.sizes.inUse()[c]) {
                boolean draws = meter.fault != Suspect.Cause.IMPLAUSIBLE
                        && Math.abs(meter.value)
                                > Math.max(
                                        Tuning.BadData.ZERO_SIGMAS * meter.sigma,
                                        Tuning.Topology.LEAST_LOAD * customers.sizes.typical());
                if (draws) {
                    drawn.put(meter.series(), -meter.target());
                }
                if (!draws) {
                    drawing.remove(meter.channel);
                    drawn.remove(meter.series());
                } else if (drawing.merge(meter.channel, 1, Integer::sum) >= Tuning.Topology.LOAD_READINGS) {
                    found.put(c, new Complex(drawn.getOrDefault(2 * c, 0.0), drawn.getOrDefault(2 * c + 1, 0.0)));
                }
            }
        }
        BelievedCustomers result = customers;
        for (Map.Entry<Integer, Complex> load : found.entrySet()) {
            int filed = result.onlyCustomer(step.fit.layout.connections.bus(load.getKey()));
            // A meter that gives another phase than the file, and never the filed one, is that customer's.
            result = filed >= 0 && !step.fit.posterior.isRead(filed)
                    ? result.moving(filed, load.getKey(), false)
                    : result.adding(load.getKey(), load.getValue());
        }
        if (!found.isEmpty()) {
            drawing.clear();
            drawn.clear();
        }
        return result;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "channels",
                drawing.keySet().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putInts(
                "counts", drawing.values().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putInts(
                "series", drawn.keySet().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putDoubles(
                "powers",
                drawn.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("channels")) {
            int[] channels = checkpoint.getInts("channels"), counts = checkpoint.getInts("counts");
            IntStream.range(0, channels.length).forEach(i -> drawing.put(channels[i], counts[i]));
            int[] series = checkpoint.getInts("series");
            double[] powers = checkpoint.getDoubles("powers");
            IntStream.range(0, series.length).forEach(i -> drawn.put(series[i], powers[i]));
        }
    }
}
