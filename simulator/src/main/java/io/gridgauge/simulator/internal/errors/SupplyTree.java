package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A network's live buses as a tree from its sources, to tell what lies beyond a branch. */
final class SupplyTree {
    private static final double LEAST_LATERAL_SHARE = 0.08;
    private static final double MOST_LATERAL_SHARE = 0.35;

    private final Network network;
    private final List<Integer> liveBuses = new ArrayList<>();
    private final int[] feedingBranch;
    private final int[] parent;
    private final int[] children;
    private final double[] loadBeyond;
    private double totalLoad;

    SupplyTree(Network network) {
        this.network = network;
        int buses = network.buses().size();
        feedingBranch = new int[buses];
        parent = new int[buses];
        children = new int[buses];
        loadBeyond = new double[buses];
        Arrays.fill(parent, -1);
        grow();
        for (int i = liveBuses.size() - 1; i >= 0; i--) {
            int bus = liveBuses.get(i);
            double load = network.nameplate(bus).load().abs();
            totalLoad += load;
            loadBeyond[bus] += load;
            if (parent[bus] >= 0) {
                loadBeyond[parent[bus]] += loadBeyond[bus];
                children[parent[bus]]++;
            }
        }
    }

    private void grow() {
        Circuit circuit = Circuit.of(network);
        List<List<Integer>> branchesAt = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(parent.length)
                .toList();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            if (circuit.closed(branch)) {
                branchesAt.get(network.fromBus(branch)).add(branch);
                branchesAt.get(network.toBus(branch)).add(branch);
            }
        }
        boolean[] reached = new boolean[parent.length];
        for (int bus = 0; bus < parent.length; bus++) {
            reached[bus] = network.nameplate(bus).role() == Nameplate.Role.SOURCE;
            if (reached[bus]) {
                liveBuses.add(bus);
            }
        }
        for (int next = 0; next < liveBuses.size(); next++) {
            int bus = liveBuses.get(next);
            for (int branch : branchesAt.get(bus)) {
                int other = network.fromBus(branch) + network.toBus(branch) - bus;
                if (!reached[other]) {
                    reached[other] = true;
                    parent[other] = bus;
                    feedingBranch[other] = branch;
                    liveBuses.add(other);
                }
            }
        }
    }

    /** Nearest to a source first. */
    List<Integer> liveBuses() {
        return liveBuses;
    }

    /** The next bus towards the source; -1 for a source or a dead bus. */
    int parent(int bus) {
        return parent[bus];
    }

    int feedingBranch(int bus) {
        return feedingBranch[bus];
    }

    /** Whether a bus is {@code head} or is fed through it. */
    boolean isBeyond(int bus, int head) {
        return pathToSource(bus).contains(head);
    }

    /** The buses whose feeding branches make up the path between two buses. */
    List<Integer> path(int from, int to) {
        List<Integer> up = pathToSource(from);
        List<Integer> down = pathToSource(to);
        return Stream.concat(up.stream(), down.stream())
                .filter(bus -> parent[bus] >= 0 && !(up.contains(bus) && down.contains(bus)))
                .toList();
    }

    /**
     * The first buses of the laterals that are large enough to matter and are not the trunk. Where there are none, any
     * bus that a line feeds and that has load at or beyond it.
     */
    List<Integer> lateralHeads() {
        List<Integer> fed = liveBuses.stream()
                .filter(bus -> parent[bus] >= 0 && loadBeyond[bus] > 0)
                .filter(bus -> !(network.branches().get(feedingBranch[bus]) instanceof Branch.Transformer))
                .toList();
        List<Integer> laterals = fed.stream()
                .filter(bus -> children[parent[bus]] > 1)
                .filter(bus -> loadBeyond[bus] >= LEAST_LATERAL_SHARE * totalLoad)
                .filter(bus -> loadBeyond[bus] <= MOST_LATERAL_SHARE * totalLoad)
                .toList();
        return laterals.isEmpty() ? fed : laterals;
    }

    private List<Integer> pathToSource(int bus) {
        return IntStream.iterate(bus, each -> each >= 0, each -> parent[each])
                .boxed()
                .toList();
    }
}
