package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.Element;
import io.gridgauge.grid.internal.element.Elements;
import io.gridgauge.grid.internal.sparse.Graph;
import io.gridgauge.grid.internal.sparse.MinimumDegree;
import java.util.Arrays;

/** Fuses the live terminals into nodes, groups the nodes into islands and numbers them for elimination. */
final class Topology {
    /** Three coupled conductors make a factor's entries about ten times as many. */
    private static final int MULTI_PHASE_ALLOWANCE = 10;

    final Energisation energisation;

    /** By branch, whether all of its wires are closed. */
    final boolean[] closed;

    /** By element, the wires that are open or dead. */
    final long[] open;

    /** By element. */
    final boolean[] fused;

    /** By terminal; -1 if it is dead. */
    final int[] nodeOf;

    /** By node. */
    final int[] islandOf;

    /** By island, the terminal of its first source. */
    final int[] reference;

    final FactorPattern factor;

    private final Network network;
    private final Terminals terminals;
    private final Elements elements;

    Topology(Network network, Switching switching) {
        this.network = network;
        terminals = Terminals.of(network);
        elements = Elements.of(network);
        open = elements.openWires(switching);
        energisation = new Energisation(network, switching, open);
        closed = new boolean[network.branches().size()];
        fused = new boolean[open.length];
        for (int index = 0; index < open.length; index++) {
            Element element = elements.get(index);
            if (index < closed.length && open[index] == 0) {
                closed[index] = true;
                fused[index] = anyLive(element) && element.negligible(switching.tap(index));
            }
            open[index] |= deadWires(element);
        }
        nodeOf = new int[terminals.count()];
        Arrays.fill(nodeOf, -1);
        int[] kept = new int[energisation.references.length];
        int[] first = new int[kept.length];
        int[] islandStart = numberByIsland(first, kept);
        reference = Arrays.copyOf(first, islandStart.length - 1);
        islandOf = new int[islandStart[reference.length]];
        MinimumDegree order = new MinimumDegree(islandOf.length, network.multiPhase() ? MULTI_PHASE_ALLOWANCE : 1);
        forEachCoupling((a, b) -> order.join(nodeOf[a], nodeOf[b]), true);
        for (int island = 0; island < reference.length; island++) {
            order.orderComponent(islandStart[island], kept[island], islandStart[island + 1]);
            Arrays.fill(islandOf, islandStart[island], islandStart[island + 1], island);
        }
        Arrays.setAll(nodeOf, terminal -> nodeOf[terminal] < 0 ? -1 : order.position(nodeOf[terminal]));
        factor = order.pattern();
    }

    /** The node at which a wire ends; -1 if it is open, dead or grounded. */
    int node(int element, int wire) {
        int terminal = elements.get(element).terminals()[wire];
        return (terminal < 0 || Element.has(open[element], wire)) ? -1 : nodeOf[terminal];
    }

    /** The terminals that fused elements join, each edge labelled with its element. */
    Graph fusedConductors() {
        Graph graph = new Graph(nodeOf.length);
        for (int index = 0; index < closed.length; index++) {
            int[] at = elements.get(index).terminals();
            for (int wire = 0; fused[index] && wire < at.length / 2; wire++) {
                if (at[wire] >= 0 && !Element.has(open[index], wire)) {
                    graph.join(at[wire], at[wire + at.length / 2], index);
                }
            }
        }
        return graph;
    }

    /**
     * Gives every live terminal a provisional node, and returns where the islands start. Each island begins with the
     * nodes that are to go last, of which it notes the first one's terminal and their number.
     */
    private int[] numberByIsland(int[] first, int[] kept) {
        Graph coupled = new Graph(nodeOf.length);
        forEachCoupling((a, b) -> coupled.join(a, b, 0), false);
        Graph joined = fusedConductors();
        boolean[] isReference = new boolean[nodeOf.length];
        for (int terminal : energisation.references) {
            isReference[terminal] = true;
        }
        boolean[] inIsland = new boolean[nodeOf.length];
        boolean[] numbered = new boolean[nodeOf.length];
        int[] members = new int[nodeOf.length];
        int[] start = new int[first.length + 1];
        int islands = 0;
        int nodes = 0;
        for (int source : energisation.references) {
            if (inIsland[source]) {
                continue;
            }
            int[] size = {1};
            members[0] = source;
            coupled.walk(inIsland, (terminal, label, from) -> members[size[0]++] = terminal, source);
            for (boolean last : new boolean[] {true, false}) {
                for (int i = 0; i < size[0]; i++) {
                    int terminal = members[i];
                    boolean goesLast = i == 0 || (network.multiPhase() && isReference[terminal]);
                    if (goesLast == last && !numbered[terminal]) {
                        nodeOf[terminal] = nodes++;
                        kept[islands] += last ? 1 : 0;
                        joined.walk(numbered, (other, label, from) -> nodeOf[other] = nodeOf[from], terminal);
                    }
                }
            }
            first[islands] = source;
            start[++islands] = nodes;
        }
        return Arrays.copyOf(start, islands + 1);
    }

    /** Gives pairs of live terminals that share an element or a bus: all of them, or just enough to connect them. */
    private void forEachCoupling(Element.WirePairs pairs, boolean all) {
        for (int index = 0; index < open.length; index++) {
            int[] at = elements.get(index).terminals();
            for (int i = 1; i < at.length; i++) {
                for (int j = 0; j < i && at[i] >= 0 && !Element.has(open[index], i); j++) {
                    if (at[j] >= 0 && !Element.has(open[index], j)) {
                        pairs.accept(at[j], at[i]);
                        if (!all) {
                            break;
                        }
                    }
                }
            }
        }
        for (int t = 0; t < terminals.first(network.buses().size()); t++) {
            for (int other = terminals.first(terminals.bus(t)); other < t && energisation.live[t]; other++) {
                if (energisation.live[other]) {
                    pairs.accept(other, t);
                }
            }
        }
    }

    private long deadWires(Element element) {
        int[] at = element.terminals();
        long dead = 0;
        for (int wire = 0; wire < at.length; wire++) {
            dead |= (at[wire] >= 0 && !energisation.live[at[wire]]) ? 1L << wire : 0;
        }
        return dead;
    }

    private boolean anyLive(Element element) {
        for (int terminal : element.terminals()) {
            if (terminal >= 0 && energisation.live[terminal]) {
                return true;
            }
        }
        return false;
    }
}
