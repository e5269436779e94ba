package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A spanning tree of a circuit's live buses, grown breadth first from its sources. Do not write to its arrays. */
public final class BusTree {
    /** The live buses, each after its parent. */
    public final int[] order;

    /** By bus: the bus and the branch that feed it; -1 at a root and at a dead bus. */
    public final int[] parent;

    public final int[] feeder;
    private final int[] depth;
    private final Network network;

    BusTree(Circuit circuit) {
        network = circuit.network();
        int buses = network.buses().size();
        parent = new int[buses];
        feeder = new int[buses];
        depth = new int[buses];
        Arrays.fill(parent, -1);
        Arrays.fill(feeder, -1);
        Arrays.fill(depth, -1);
        List<List<Integer>> branchesAt =
                Stream.<List<Integer>>generate(ArrayList::new).limit(buses).toList();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            for (int bus : circuit.closed(branch) ? busesOf(circuit, branch) : new int[0]) {
                branchesAt.get(bus).add(branch);
            }
        }
        int[] queue = new int[buses];
        int size = 0;
        for (int island = 0; island < circuit.islandCount(); island++) {
            if (depth[circuit.referenceBus(island)] < 0) {
                depth[circuit.referenceBus(island)] = 0;
                queue[size++] = circuit.referenceBus(island);
            }
        }
        for (int head = 0; head < size; head++) {
            for (int branch : branchesAt.get(queue[head])) {
                for (int bus : busesOf(circuit, branch)) {
                    if (depth[bus] < 0) {
                        parent[bus] = queue[head];
                        feeder[bus] = branch;
                        depth[bus] = depth[queue[head]] + 1;
                        queue[size++] = bus;
                    }
                }
            }
        }
        order = Arrays.copyOf(queue, size);
    }

    /** The buses that an element touches. */
    public static int[] busesOf(Circuit circuit, int element) {
        return Arrays.stream(circuit.primitive(element).terminal())
                .filter(terminal -> terminal >= 0)
                .map(circuit.terminals()::bus)
                .distinct()
                .toArray();
    }

    public boolean live(int bus) {
        return depth[bus] >= 0;
    }

    /** Whether a branch is part of the tree. */
    public boolean feeds(int branch) {
        return feeder[network.toBus(branch)] == branch || feeder[network.fromBus(branch)] == branch;
    }

    /** The branches on the way between two live buses, in order; through the sources if they have different roots. */
    public List<Integer> path(int from, int to) {
        List<Integer> up = new ArrayList<>();
        Deque<Integer> down = new ArrayDeque<>();
        int a = from, b = to;
        while (a != b && depth[a] + depth[b] > 0) {
            if (depth[a] >= depth[b]) {
                up.add(feeder[a]);
                a = parent[a];
            } else {
                down.push(feeder[b]);
                b = parent[b];
            }
        }
        up.addAll(down);
        return up;
    }

    /** The buses that the tree joins to one bus without passing another, nearest first. */
    public IntStream around(int bus, int avoided) {
        int[] distance = new int[parent.length];
        Arrays.fill(distance, -1);
        for (int above = bus, hops = 0; above >= 0; above = parent[above]) {
            distance[above] = hops++;
        }
        for (int each : order) {
            if (distance[each] < 0 && each != avoided && parent[each] >= 0 && distance[parent[each]] >= 0) {
                distance[each] = distance[parent[each]] + 1;
            }
        }
        return Arrays.stream(order)
                .filter(each -> distance[each] >= 0)
                .boxed()
                .sorted(Comparator.comparingInt(each -> distance[each]))
                .mapToInt(Integer::intValue);
    }

    /** For each bus, the sum of a quantity over it and all that it feeds. */
    public double[] sumsBelow(double[] byBus) {
        double[] sums = byBus.clone();
        for (int i = order.length - 1; i >= 0; i--) {
            if (parent[order[i]] >= 0) {
                sums[parent[order[i]]] += sums[order[i]];
            }
        }
        return sums;
    }

    /** Gives each bus the label of the nearest one that has any, by the number of branches between. -1 is none. */
    public int[] nearest(int[] labels) {
        int[] found = labels.clone();
        int[] distance = new int[labels.length];
        Arrays.setAll(distance, bus -> labels[bus] < 0 ? labels.length : 0);
        for (int i = 1 - order.length; i < order.length; i++) {
            int bus = order[Math.abs(i)];
            int from = i < 0 ? bus : parent[bus], to = i < 0 ? parent[bus] : bus;
            if (parent[bus] >= 0 && distance[from] + 1 < distance[to]) {
                distance[to] = distance[from] + 1;
                found[to] = found[from];
            }
        }
        return found;
    }
}
