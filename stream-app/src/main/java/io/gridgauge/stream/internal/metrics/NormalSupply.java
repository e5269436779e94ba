package io.gridgauge.stream.internal.metrics;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The buses that have supply with every switch as the network file has it. It tells an outage from the dead buses that
 * a network always has, such as a spare cable's.
 */
public final class NormalSupply {
    /**
     * What has lost its supply in one step.
     *
     * @param buses the ids of the dead buses that are normally live; none unless a customer is among them
     * @param loadMw their load in the network file
     */
    public record Outage(List<String> buses, double loadMw) {
        public static final Outage NONE = new Outage(List.of(), 0);

        public boolean exists() {
            return !buses.isEmpty();
        }
    }

    private final Network network;
    private final BitSet live;
    private final BitSet customers = new BitSet();
    private final double[] loadMw;

    public NormalSupply(Network network) {
        this.network = network;
        live = suppliedBuses(network);
        loadMw = new double[network.buses().size()];
        for (Appliance appliance : network.appliances()) {
            int bus = network.busIndex(appliance.bus());
            if (appliance instanceof Appliance.Load load) {
                loadMw[bus] += load.pMw();
            }
            if (!(appliance instanceof Appliance.Source || appliance instanceof Appliance.Shunt)) {
                customers.set(bus);
            }
        }
        if (customers.isEmpty()) {
            // The file does not say where the customers are, so they may be anywhere.
            customers.set(0, loadMw.length);
        }
    }

    public Outage outage(Estimate estimate) {
        int[] lost = estimate.buses().stream()
                .filter(bus -> bus.basis() == BusEstimate.Basis.DEAD)
                .mapToInt(bus -> network.busIndex(bus.id()))
                .filter(bus -> bus >= 0 && live.get(bus))
                .toArray();
        if (IntStream.of(lost).noneMatch(customers::get)) {
            return Outage.NONE;
        }
        return new Outage(
                IntStream.of(lost)
                        .mapToObj(bus -> network.buses().get(bus).id())
                        .toList(),
                IntStream.of(lost).mapToDouble(bus -> loadMw[bus]).sum());
    }

    /** By union-find over the closed branches. */
    private static BitSet suppliedBuses(Network network) {
        int[] parent = IntStream.range(0, network.buses().size()).toArray();
        BusLink.of(network).stream()
                .filter(link -> !link.open())
                .forEach(link -> parent[root(parent, link.from())] = root(parent, link.to()));
        BitSet suppliedRoots = new BitSet();
        IntStream.range(0, parent.length)
                .filter(bus -> network.nameplate(bus).role() == Nameplate.Role.SOURCE
                        && network.buses().get(bus).inService())
                .forEach(source -> suppliedRoots.set(root(parent, source)));
        return IntStream.range(0, parent.length)
                .filter(bus -> suppliedRoots.get(root(parent, bus)))
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }

    private static int root(int[] parent, int bus) {
        int at = bus;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
