package io.gridgauge.stream.internal.web.diagram;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import java.util.BitSet;
import java.util.List;

/**
 * Divides a feeder into sections, so that a thousand violations read as a few places. A section starts at a source,
 * behind a switch or a transformer, or where a lateral leaves its trunk. A part with under a fiftieth of the buses,
 * such as one customer's transformer, stays in the section that feeds it.
 */
final class Sections {
    private static final int MOST_SECTIONS = 50;
    private static final int FEWEST_BUSES = 2;

    private Sections() {}

    /** For each bus, the first bus of its section. */
    static int[] heads(Network network, SpanningTree tree, int[] rows) {
        List<Integer> order = tree.order();
        int fewest = Math.max(FEWEST_BUSES, order.size() / MOST_SECTIONS);
        BitSet devices = switchesAndTransformers(network);
        BitSet starts = new BitSet();
        int[] below = new int[order.size()];
        for (int i = order.size() - 1; i >= 0; i--) {
            int bus = order.get(i);
            int parent = tree.parent(bus);
            int size = below[bus] + 1;
            if (parent < 0 || (size >= fewest && (devices.get(tree.supplyBranch(bus)) || rows[bus] != rows[parent]))) {
                starts.set(bus);
            } else {
                below[parent] += size;
            }
        }
        int[] heads = new int[order.size()];
        order.forEach(bus -> heads[bus] = starts.get(bus) ? bus : heads[tree.parent(bus)]);
        return heads;
    }

    private static BitSet switchesAndTransformers(Network network) {
        BitSet devices = new BitSet();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            devices.set(branch, !(network.branches().get(branch) instanceof Branch.Line));
        }
        network.disconnectors().forEach(disconnector -> devices.set(network.branchIndex(disconnector.branch())));
        return devices;
    }
}
