package io.gridgauge.stream.internal.web.diagram;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.web.diagram.Diagram.Edge;
import io.gridgauge.stream.internal.web.diagram.Diagram.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagramTest {
    @Test
    void theThirtyThreeBusFeederHasItsTrunkInOneRowAndItsFiveOpenLinesAsTies() {
        Diagram diagram = Diagram.of(NetworkFiles.read("case33bw"));

        List<Node> trunk = diagram.nodes().subList(0, 18);
        assertThat(trunk).extracting(Node::row).containsOnly(trunk.get(0).row());
        assertThat(trunk.get(17).column()).isEqualTo(17);
        assertThat(diagram.edges())
                .filteredOn(Edge::tie)
                .extracting(Edge::id)
                .containsExactly("33", "34", "35", "36", "37");
    }

    @Test
    void eachLateralOfTheThirtyThreeBusFeederIsASection() {
        List<Node> nodes = Diagram.of(NetworkFiles.read("case33bw")).nodes();

        assertThat(nodes.stream()
                        .collect(groupingBy(node -> nodes.get(node.section()).id(), counting())))
                .isEqualTo(Map.of("1", 18L, "19", 4L, "23", 3L, "26", 8L));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 30, 4000})
    void aLargeFeederHasFewSectionsAndEachIsInOnePiece(int reach) {
        List<Node> nodes = Diagram.of(forest(4000, reach)).nodes();

        // Fifty, and one for each root.
        assertThat(nodes.stream().map(Node::section).distinct()).hasSizeLessThanOrEqualTo(50 + 4);
        assertThat(nodes)
                .allMatch(node -> nodes.get(node.section()).equals(node)
                        || nodes.get(node.parent()).section() == node.section());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 30, 400})
    void noBusOrLineOfAForestLiesOnAnother(int reach) {
        List<Node> nodes = Diagram.of(forest(400, reach)).nodes();

        // Each grid point may belong to one bus: the one that stands there, or whose laterals run through it.
        Map<List<Integer>, Node> owners = new HashMap<>();
        nodes.forEach(node ->
                assertThat(owners.put(List.of(node.column(), node.row()), node)).isNull());
        for (Node node : nodes.stream().filter(each -> each.parent() >= 0).toList()) {
            Node parent = nodes.get(node.parent());
            for (int row = Math.min(parent.row(), node.row()); row <= Math.max(parent.row(), node.row()); row++) {
                assertThat(owners.putIfAbsent(List.of(parent.column(), row), parent))
                        .isIn(null, parent);
            }
        }
    }

    @Test
    void aVeryLongFeederNeedsNoDeepStack() {
        assertThat(Diagram.of(forest(30_000, 1)).nodes().get(29_996).column()).isEqualTo(29_996);
    }

    /** Each bus hangs on one of the {@code reach} before it, but for the last three, which nothing feeds. */
    private static Network forest(int buses, int reach) {
        Random random = new Random(reach);
        Network.Builder network = Network.builder("forest", 1).add(Bus.of("0", 10));
        for (int bus = 1; bus < buses; bus++) {
            network.add(Bus.of("" + bus, 10));
            if (bus < buses - 3) {
                int parent = bus - 1 - random.nextInt(Math.min(bus, reach));
                network.add(Branch.Line.of("to " + bus, "" + parent, "" + bus, 0.01, 0.01));
            }
        }
        return network.add(Appliance.Source.of("0", 1)).build();
    }
}
