package io.gridgauge.stream.internal.web.diagram;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.BusLink;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A network as the page draws it. Nodes and edges refer to nodes by their index. */
public record Diagram(List<Node> nodes, List<Edge> edges) {

    /**
     * A bus.
     *
     * @param column the number of branches from the source
     * @param parent the next node towards the source, or -1
     * @param section the first node of its {@linkplain Sections section}
     * @param x in the file's own coordinates; null, like {@code y}, if the file gives none
     */
    public record Node(
            String id,
            String name,
            double nominalKv,
            double minPu,
            double maxPu,
            boolean source,
            boolean auxiliary,
            int column,
            int row,
            int parent,
            int section,
            @Nullable Double x,
            @Nullable Double y) {}

    /**
     * A branch, or a transformer's third winding under the same id.
     *
     * @param tie whether the branch closes a loop, and so has no place of its own in the tree
     */
    public record Edge(String id, String kind, int from, int to, boolean tie) {}

    public static Diagram of(Network network) {
        SpanningTree tree = new SpanningTree(network);
        int[] rows = RowLayout.of(tree);
        int[] sections = Sections.heads(network, tree, rows);
        return new Diagram(
                IntStream.range(0, rows.length)
                        .mapToObj(bus -> node(network, bus, tree, rows[bus], sections[bus]))
                        .toList(),
                IntStream.range(0, tree.links().size())
                        .mapToObj(link -> edge(network, link, tree))
                        .toList());
    }

    private static Node node(Network network, int index, SpanningTree tree, int row, int section) {
        Bus bus = network.buses().get(index);
        Network.Position position = network.position(index);
        return new Node(
                bus.id(),
                network.busName(index),
                bus.nominalKv(),
                bus.minVmPu(),
                bus.maxVmPu(),
                tree.isSource(index),
                bus.auxiliary(),
                tree.depth(index),
                row,
                tree.parent(index),
                section,
                position == null ? null : position.x(),
                position == null ? null : position.y());
    }

    private static Edge edge(Network network, int index, SpanningTree tree) {
        BusLink link = tree.links().get(index);
        Branch branch = network.branches().get(link.branch());
        String kind = branch.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        return new Edge(branch.id(), kind, link.from(), link.to(), !tree.contains(index));
    }
}
