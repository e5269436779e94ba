package io.gridgauge.grid.internal;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.Elements;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A network in one switching state, as numbers. Immutable.
 *
 * <p>Live {@link Terminals terminals} that are joined by closed switches or by negligible impedance form one
 * <em>node</em>. Nodes are numbered in elimination order, one island after another. The last node of an island holds its
 * first source; in a multi-phase network the nodes of all its sources come last.
 *
 * <p>The admittance is the sum of the <em>elements</em>: the branches under their own indices, then the shunts, the
 * switchable ones first, and then the impedances of multi-phase sources. In a balanced network a source's or a
 * generator's inner impedance is not part of it: what flows through that is injection.
 */
public final class Circuit {
    /** Ties to ground, per unit, a node that might otherwise float and make the admittance singular. */
    private static final double LEAK = 1e-9;

    private final Network network;
    private final Switching switching;
    private final Elements elements;
    private final Topology topology;
    private final Correction[] corrections;
    private final Primitive[] primitives;
    private final Admittance admittance;

    // Made on first use. Two threads may both make one, and get equal results.
    private volatile @Nullable NoLoadVoltages noLoad;
    private volatile @Nullable FusedFlows fusedFlows;
    private volatile @Nullable BusTree busTree;

    private Circuit(Network network, Switching switching) {
        this.network = network;
        this.switching = switching;
        elements = Elements.of(network);
        topology = new Topology(network, switching);
        corrections = new Correction[network.branches().size()];
        Arrays.fill(corrections, Correction.NONE);
        primitives = new Primitive[elements.count()];
        Arrays.setAll(primitives, element -> primitive(element, Correction.NONE));
        admittance = assemble(pattern());
    }

    private Circuit(Circuit other, Correction[] byBranch) {
        network = other.network;
        switching = other.switching;
        elements = other.elements;
        topology = other.topology;
        fusedFlows = other.fusedFlows;
        busTree = other.busTree;
        corrections = byBranch.clone();
        primitives = other.primitives.clone();
        for (int branch = 0; branch < other.corrections.length; branch++) {
            if (!corrections[branch].equals(other.corrections[branch])) {
                primitives[branch] = primitive(branch, corrections[branch]);
            }
        }
        admittance = assemble(other.admittance.zeroed());
    }

    public static Circuit of(Network network, Switching switching) {
        return new Circuit(network, switching);
    }

    /** The network as its file and its controls have it switched. */
    public static Circuit of(Network network) {
        return new Circuit(network, Switching.of(network));
    }

    /**
     * The same nodes and patterns with each branch corrected. Corrections are to the file's values, and replace any
     * that this circuit has. A fused branch takes none.
     */
    public Circuit corrected(Correction[] byBranch) {
        return new Circuit(this, byBranch);
    }

    public Correction correction(int branch) {
        return corrections[branch];
    }

    public Network network() {
        return network;
    }

    public Switching switching() {
        return switching;
    }

    public Terminals terminals() {
        return Terminals.of(network);
    }

    public Connections connections() {
        return Connections.of(network);
    }

    public int nodeCount() {
        return topology.islandOf.length;
    }

    /** The node of a terminal; -1 if it is dead, and for ground, which is terminal -1. */
    public int nodeOf(int terminal) {
        return terminal < 0 ? -1 : topology.nodeOf[terminal];
    }

    /** Whether a connection lies between two different nodes, or a node and ground, so that it can carry power. */
    public boolean energised(int connection) {
        Connections connections = connections();
        int from = nodeOf(connections.from(connection));
        int to = nodeOf(connections.to(connection));
        return from >= 0 && from != to && (to >= 0 || connections.to(connection) < 0);
    }

    public int islandCount() {
        return topology.reference.length;
    }

    public int islandOf(int node) {
        return topology.islandOf[node];
    }

    /** The bus of an island's first source, or of the generator that forms its grid. */
    public int referenceBus(int island) {
        return terminals().bus(topology.reference[island]);
    }

    /** Whether no source reaches an island, and a generator holds the phases of its reference bus instead. */
    public boolean gridFormed(int island) {
        int connection = connections().between(topology.reference[island], -1);
        return connection < 0 || connections().nameplate(connection).role() != Nameplate.Role.SOURCE;
    }

    public BusTree busTree() {
        BusTree tree = busTree;
        if (tree == null) {
            tree = new BusTree(this);
            busTree = tree;
        }
        return tree;
    }

    public Admittance admittance() {
        return admittance;
    }

    /** Its pattern has every pair of nodes that share an element or a bus. */
    public FactorPattern factor() {
        return topology.factor;
    }

    public int elementCount() {
        return primitives.length;
    }

    /** The element between the inner terminals of a bus's multi-phase sources and the bus, in that order; or -1. */
    public int sourceElement(int bus) {
        return elements.sourceAt(bus);
    }

    /** An element's admittances, with its switches, its tap and its correction applied. */
    public Primitive primitive(int element) {
        return primitives[element];
    }

    /** The same under another correction to the file's values. */
    public Primitive primitive(int branch, Correction correction) {
        return elements.get(branch)
                .primitive(
                        elements.setting(branch, switching), correction, topology.open[branch], topology.fused[branch]);
    }

    /** The node at which a wire of an element ends; -1 if it is open, dead or grounded. */
    public int wireNode(int element, int wire) {
        return topology.node(element, wire);
    }

    /** Whether all wires of a branch are closed, its disconnectors included; it may still be dead. */
    public boolean closed(int branch) {
        return topology.closed[branch];
    }

    /**
     * Whether a live element joins wire i of its n to wire i + n/2 in one node. Voltages then say nothing of the flow
     * through it, and its primitive has only its shunts.
     */
    public boolean fused(int element) {
        return topology.fused[element];
    }

    /** A node's voltage at no load: that of the sources, through the ratios on the way. */
    public double startVm(int node) {
        return noLoad().vm[node];
    }

    /** A node's angle at no load. In a balanced network it adds up the phase shifts, and so may lie beyond ±π. */
    public double startVa(int node) {
        return noLoad().va[node];
    }

    /** The terminals whose voltage and angle are given. */
    int[] references() {
        return topology.energisation.references;
    }

    /** The end of the shunts among the elements. */
    int firstSourceElement() {
        return elements.firstSource();
    }

    NoLoadVoltages noLoad() {
        NoLoadVoltages voltages = noLoad;
        if (voltages == null) {
            voltages = new NoLoadVoltages(this);
            noLoad = voltages;
        }
        return voltages;
    }

    FusedFlows fusedFlows() {
        FusedFlows flows = fusedFlows;
        if (flows == null) {
            flows = new FusedFlows(this, topology.fusedConductors());
            fusedFlows = flows;
        }
        return flows;
    }

    private Admittance pattern() {
        int[][] cliques = new int[primitives.length][];
        Arrays.setAll(cliques, this::nodes);
        return Admittance.withPattern(nodeCount(), cliques);
    }

    private int[] nodes(int element) {
        int[] nodes = new int[primitives[element].size()];
        Arrays.setAll(nodes, wire -> wireNode(element, wire));
        return nodes;
    }

    private Admittance assemble(Admittance matrix) {
        for (int element = 0; element < primitives.length; element++) {
            matrix.add(nodes(element), primitives[element]);
        }
        for (int terminal : topology.energisation.unfed) {
            matrix.g()[matrix.diagonal()[nodeOf(terminal)]] += LEAK;
        }
        return matrix;
    }
}
