package io.gridgauge.stream.internal.metrics;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseBranch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Two buses that a branch joins, all by their indexes.
 *
 * @param open whether the network file leaves it open: by itself, by a disconnector, or by a bus that is out of service
 */
public record BusLink(int branch, int from, int to, boolean open) {

    /** One for each branch, in their order, and then one for each third winding of a multi-phase transformer. */
    public static List<BusLink> of(Network network) {
        BitSet open = openBranches(network);
        List<BusLink> links = new ArrayList<>();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            links.add(between(network, branch, network.toBus(branch), open));
        }
        List<PhaseBranch> equipment = Equipment.of(network).branches();
        for (int branch = 0; branch < equipment.size(); branch++) {
            int index = branch;
            equipment.get(branch).ports().stream()
                    .mapToInt(port -> network.busIndex(port.bus()))
                    .distinct()
                    .filter(bus -> bus != network.fromBus(index) && bus != network.toBus(index))
                    .forEach(bus -> links.add(between(network, index, bus, open)));
        }
        return links;
    }

    private static BusLink between(Network network, int branch, int to, BitSet open) {
        int from = network.fromBus(branch);
        boolean inService =
                network.buses().get(from).inService() && network.buses().get(to).inService();
        return new BusLink(branch, from, to, open.get(branch) || !inService);
    }

    private static BitSet openBranches(Network network) {
        BitSet open = new BitSet();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            open.set(branch, !network.branches().get(branch).closed());
        }
        network.disconnectors().stream()
                .filter(disconnector -> !disconnector.closed())
                .forEach(disconnector -> open.set(network.branchIndex(disconnector.branch())));
        return open;
    }
}
