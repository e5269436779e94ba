package io.gridgauge.grid.internal;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the live buses, fuses them into nodes, groups the nodes into islands and numbers them for elimination. */
final class Topology {
    /** The live buses with a source, in the network's order. */
    final int[] sourceBuses;

    /** By bus; -1 if it is dead. */
    final int[] nodeOf;

    /** By island, its first node; then the number of nodes. */
    final int[] islandStart;

    /** By island, the bus of its first source. */
    final int[] referenceBus;

    final FactorPattern factor;

    Topology(Network network, SwitchedBranch[] branches) {
        int buses = network.buses().size();
        sourceBuses = IntStream.range(0, buses)
                .filter(bus -> network.nameplate(bus).role() == Nameplate.Role.SOURCE
                        && network.buses().get(bus).inService())
                .toArray();
        nodeOf = new int[buses];
        Arrays.fill(nodeOf, -1);
        List<List<Integer>> islands = islands(network, branches, sourceBuses);
        referenceBus = islands.stream().mapToInt(island -> island.get(0)).toArray();
        islandStart = fuse(network, branches, islands);
        factor = renumber(network, branches);
    }

    /** The buses of each island, its first source first. */
    private static List<List<Integer>> islands(Network network, SwitchedBranch[] branches, int[] sourceBuses) {
        Incidence conducting = new Incidence(network, branch -> branches[branch].conducts());
        boolean[] seen = new boolean[network.buses().size()];
        List<List<Integer>> islands = new ArrayList<>();
        for (int source : sourceBuses) {
            if (!seen[source]) {
                List<Integer> island = new ArrayList<>(List.of(source));
                conducting.walk(seen, (bus, branch, from) -> island.add(bus), source);
                islands.add(island);
            }
        }
        return islands;
    }

    /** Gives every live bus a provisional node, island by island, and returns where the islands start. */
    private int[] fuse(Network network, SwitchedBranch[] branches, List<List<Integer>> islands) {
        Incidence fused = new Incidence(network, branch -> branches[branch].fused());
        boolean[] seen = new boolean[nodeOf.length];
        int[] start = new int[islands.size() + 1];
        int nodes = 0;
        for (int island = 0; island < islands.size(); island++) {
            for (int first : islands.get(island)) {
                if (!seen[first]) {
                    nodeOf[first] = nodes++;
                    fused.walk(seen, (bus, branch, from) -> nodeOf[bus] = nodeOf[from], first);
                }
            }
            start[island + 1] = nodes;
        }
        return start;
    }

    private FactorPattern renumber(Network network, SwitchedBranch[] branches) {
        MinimumDegree order = new MinimumDegree(islandStart[referenceBus.length]);
        for (int branch = 0; branch < branches.length; branch++) {
            if (branches[branch].conducts() && nodeOf[network.fromBus(branch)] >= 0) {
                order.join(nodeOf[network.fromBus(branch)], nodeOf[network.toBus(branch)]);
            }
        }
        for (int island = 0; island < referenceBus.length; island++) {
            order.orderComponent(islandStart[island], islandStart[island + 1]);
        }
        Arrays.setAll(nodeOf, bus -> nodeOf[bus] < 0 ? -1 : order.position(nodeOf[bus]));
        return order.pattern();
    }
}
