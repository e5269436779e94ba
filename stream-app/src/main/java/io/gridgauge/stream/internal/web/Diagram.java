package io.gridgauge.stream.internal.web;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A network as the page draws it. */
record Diagram(List<Node> nodes, List<Edge> edges) {

    /**
     * @param column the number of branches from the source
     * @param parent the index of the next node towards the source, or -1
     */
    record Node(
            String id,
            double nominalKv,
            double minPu,
            double maxPu,
            boolean source,
            boolean auxiliary,
            int column,
            int row,
            int parent) {}

    /** @param tie whether the branch closes a loop, and so has no place of its own in the tree */
    record Edge(String id, String kind, int from, int to, boolean tie) {}

    static Diagram of(Network network) {
        SpanningTree tree = new SpanningTree(network);
        int[] rows = Rows.of(tree);
        return new Diagram(
                IntStream.range(0, rows.length)
                        .mapToObj(bus -> node(network.buses().get(bus), bus, tree, rows[bus]))
                        .toList(),
                IntStream.range(0, network.branches().size())
                        .mapToObj(branch -> edge(network, branch, tree))
                        .toList());
    }

    private static Node node(Bus bus, int index, SpanningTree tree, int row) {
        return new Node(
                bus.id(),
                bus.nominalKv(),
                bus.minVmPu(),
                bus.maxVmPu(),
                tree.isSource(index),
                bus.auxiliary(),
                tree.depth(index),
                row,
                tree.parent(index));
    }

    private static Edge edge(Network network, int index, SpanningTree tree) {
        Branch branch = network.branches().get(index);
        String kind = branch.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        return new Edge(branch.id(), kind, network.fromBus(index), network.toBus(index), !tree.contains(index));
    }
}
