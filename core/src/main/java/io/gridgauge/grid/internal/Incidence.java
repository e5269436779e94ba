package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some of a network's branches, listed by bus, for walking along them. */
final class Incidence {
    private final Network network;
    private final int[] start;
    private final int[] branches;

    /** One bus reached over a branch from a bus that was reached before. */
    interface Visitor {
        void reach(int bus, int branch, int from);
    }

    Incidence(Network network, IntPredicate included) {
        this.network = network;
        int[] chosen =
                IntStream.range(0, network.branches().size()).filter(included).toArray();
        start = new int[network.buses().size() + 1];
        for (int branch : chosen) {
            start[network.fromBus(branch) + 1]++;
            start[network.toBus(branch) + 1]++;
        }
        for (int bus = 1; bus < start.length; bus++) {
            start[bus] += start[bus - 1];
        }
        int[] next = start.clone();
        branches = new int[2 * chosen.length];
        for (int branch : chosen) {
            branches[next[network.fromBus(branch)]++] = branch;
            branches[next[network.toBus(branch)]++] = branch;
        }
    }

    /** Walks breadth first from {@code roots} to every bus not yet {@code seen}, and marks it. */
    void walk(boolean[] seen, Visitor visitor, int... roots) {
        int[] queue = Arrays.copyOf(roots, roots.length + 1);
        int size = roots.length;
        for (int root : roots) {
            seen[root] = true;
        }
        for (int head = 0; head < size; head++) {
            int from = queue[head];
            for (int i = start[from]; i < start[from + 1]; i++) {
                int bus = network.fromBus(branches[i]) + network.toBus(branches[i]) - from;
                if (!seen[bus]) {
                    seen[bus] = true;
                    visitor.reach(bus, branches[i], from);
                    queue = size == queue.length ? Arrays.copyOf(queue, 2 * size) : queue;
                    queue[size++] = bus;
                }
            }
        }
    }
}
