package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BusEstimate;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.stream.IntStream;

/** The opt-in series of one feeder: a voltage for each bus. They are registered anew only when the buses change. */
final class BusGauges {
    private final MultiGauge voltages;
    private volatile List<BusEstimate> buses = List.of();
    private List<String> ids = List.of();

    BusGauges(MeterGroup group) {
        voltages = group.rows("bus.voltage.pu", "Voltage magnitude of a bus");
    }

    synchronized void show(List<BusEstimate> newest) {
        List<String> newIds = newest.stream().map(BusEstimate::id).toList();
        if (newIds.equals(ids)) {
            buses = newest;
            return;
        }
        voltages.register(List.of());
        buses = newest;
        ids = newIds;
        voltages.register(IntStream.range(0, ids.size())
                .<MultiGauge.Row<?>>mapToObj(
                        bus -> MultiGauge.Row.of(Tags.of("bus", ids.get(bus)), () -> voltagePu(bus)))
                .toList());
    }

    void remove() {
        show(List.of());
    }

    private double voltagePu(int bus) {
        List<BusEstimate> current = buses;
        return bus < current.size() ? current.get(bus).vmPu() : Double.NaN;
    }
}
