package io.gridgauge.stream.internal.web;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A breadth-first forest over all of a network's buses, grown from its sources. It follows the branches that are
 * normally closed, and takes an open one only to a bus that nothing else reaches.
 */
final class SpanningTree {
    private final Network network;
    private final List<List<Integer>> branchesAt;
    private final BitSet sources = new BitSet();
    private final BitSet open = new BitSet();
    private final BitSet branches = new BitSet();
    private final int[] parent;
    private final int[] depth;
    private final List<Integer> order = new ArrayList<>();
    private int grown;
    private int openedFrom;

    SpanningTree(Network network) {
        this.network = network;
        int buses = network.buses().size();
        parent = new int[buses];
        depth = new int[buses];
        Arrays.fill(depth, -1);
        branchesAt = IntStream.range(0, buses)
                .<List<Integer>>mapToObj(bus -> new ArrayList<>())
                .toList();
        readNetwork();
        sources.stream().forEach(source -> reach(source, -1));
        grow();
        for (int bus = 0; bus < buses; bus++) {
            if (depth[bus] < 0) {
                reach(bus, -1);
                grow();
            }
        }
    }

    /** Every bus, each after its parent. */
    List<Integer> order() {
        return order;
    }

    /** The next bus towards the root; -1 for a root. */
    int parent(int bus) {
        return parent[bus];
    }

    int depth(int bus) {
        return depth[bus];
    }

    boolean isSource(int bus) {
        return sources.get(bus);
    }

    boolean contains(int branch) {
        return branches.get(branch);
    }

    private void readNetwork() {
        for (int branch = 0; branch < network.branches().size(); branch++) {
            branchesAt.get(network.fromBus(branch)).add(branch);
            branchesAt.get(network.toBus(branch)).add(branch);
            open.set(branch, !network.branches().get(branch).closed());
        }
        network.disconnectors().stream()
                .filter(disconnector -> !disconnector.closed())
                .forEach(disconnector -> open.set(network.branchIndex(disconnector.branch())));
        network.appliances().stream()
                .filter(Appliance.Source.class::isInstance)
                .forEach(source -> sources.set(network.busIndex(source.bus())));
    }

    private void grow() {
        while (openedFrom < order.size()) {
            while (grown < order.size()) {
                follow(order.get(grown++), false);
            }
            follow(order.get(openedFrom++), true);
        }
    }

    private void follow(int bus, boolean openOnes) {
        for (int branch : branchesAt.get(bus)) {
            int other = network.fromBus(branch) + network.toBus(branch) - bus;
            if (depth[other] < 0 && open.get(branch) == openOnes) {
                branches.set(branch);
                reach(other, bus);
            }
        }
    }

    private void reach(int bus, int from) {
        parent[bus] = from;
        depth[bus] = from < 0 ? 0 : depth[from] + 1;
        order.add(bus);
    }
}
