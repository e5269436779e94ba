package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import java.util.Arrays;

/**
 * A network in one switching state, as numbers. Immutable.
 *
 * <p>Live buses that are joined by closed switches or by negligible impedance form one <em>node</em>. Nodes are
 * numbered in elimination order, one island after another; the last node of an island holds its first source.
 *
 * <p>The admittance holds branches and shunts. A source's or a generator's inner impedance is not part of it: what
 * flows through that is injection.
 */
public final class Circuit {
    private final Network network;
    private final Switching switching;
    private final SwitchedBranch[] branches;
    private final Topology topology;
    private final int[] islandOf;
    private final int[] fromNode;
    private final int[] toNode;
    private final Complex[] shunts;
    private final Admittance admittance;
    private final NoLoadVoltages noLoad;
    private final FusedFlows fusedFlows;

    private Circuit(Network network, Switching switching) {
        this.network = network;
        this.switching = switching;
        branches = SwitchedBranch.all(network, switching);
        topology = new Topology(network, branches);
        islandOf = new int[islandStart(islandCount())];
        for (int island = 0; island < islandCount(); island++) {
            Arrays.fill(islandOf, islandStart(island), islandStart(island + 1), island);
        }
        fromNode = new int[branches.length];
        toNode = new int[branches.length];
        Arrays.setAll(fromNode, branch -> branches[branch].fromClosed() ? nodeOf(network.fromBus(branch)) : -1);
        Arrays.setAll(toNode, branch -> branches[branch].toClosed() ? nodeOf(network.toBus(branch)) : -1);
        shunts = shunts(network);
        admittance = assemble();
        noLoad = new NoLoadVoltages(network, branches, topology);
        fusedFlows = new FusedFlows(network, this::fused);
    }

    public static Circuit of(Network network, Switching switching) {
        return new Circuit(network, switching);
    }

    /** The network as its file has it switched. */
    public static Circuit of(Network network) {
        return new Circuit(network, Switching.of(network));
    }

    public Network network() {
        return network;
    }

    public Switching switching() {
        return switching;
    }

    public int nodeCount() {
        return islandOf.length;
    }

    /** The node of a bus, or -1 if the bus is dead. */
    public int nodeOf(int bus) {
        return topology.nodeOf[bus];
    }

    public int islandCount() {
        return topology.referenceBus.length;
    }

    public int islandOf(int node) {
        return islandOf[node];
    }

    /** An island's first node. {@code islandStart(islandCount())} is the number of nodes. */
    public int islandStart(int island) {
        return topology.islandStart[island];
    }

    /** The bus of an island's first source, which is in the island's last node. */
    public int referenceBus(int island) {
        return topology.referenceBus[island];
    }

    public Admittance admittance() {
        return admittance;
    }

    public FactorPattern factor() {
        return topology.factor;
    }

    /** The node at a branch's from end, or -1 if that end is open or dead. */
    public int fromNode(int branch) {
        return fromNode[branch];
    }

    /** The node at a branch's to end, or -1 if that end is open or dead. */
    public int toNode(int branch) {
        return toNode[branch];
    }

    /** Whether a branch is closed at both ends, its disconnectors included; it may still be dead. */
    public boolean closed(int branch) {
        return branches[branch].conducts();
    }

    /** Whether a live branch joins its buses into one node. Voltages then say nothing of the flow through it. */
    public boolean fused(int branch) {
        return branches[branch].fused() && fromNode[branch] >= 0;
    }

    /** A branch's admittances. Those of an open or dead end are zero; a fused branch has only its shunts. */
    public TwoPort twoPort(int branch) {
        return fromNode[branch] < 0 && toNode[branch] < 0 ? TwoPort.OPEN : branches[branch].twoPort();
    }

    /** The admittance of the shunts at a bus. */
    public Complex shunt(int bus) {
        return shunts[bus];
    }

    /** A node's voltage at no load: that of the sources, through the ratios on the way. */
    public double startVm(int node) {
        return noLoad.vm[node];
    }

    /** A node's angle at no load. It adds up the phase shifts on the way, and so may lie beyond ±π. */
    public double startVa(int node) {
        return noLoad.va[node];
    }

    NoLoadVoltages noLoad() {
        return noLoad;
    }

    FusedFlows fusedFlows() {
        return fusedFlows;
    }

    private static Complex[] shunts(Network network) {
        Complex[] shunts = new Complex[network.buses().size()];
        Arrays.fill(shunts, Complex.ZERO);
        for (Appliance appliance : network.appliances()) {
            if (appliance instanceof Appliance.Shunt shunt) {
                int bus = network.busIndex(shunt.bus());
                shunts[bus] = shunts[bus].plus(new Complex(shunt.pMw(), -shunt.qMvar()).times(1 / network.baseMva()));
            }
        }
        return shunts;
    }

    private Admittance assemble() {
        Admittance matrix = Admittance.withPattern(nodeCount(), fromNode, toNode);
        for (int branch = 0; branch < branches.length; branch++) {
            TwoPort port = twoPort(branch);
            matrix.add(fromNode[branch], fromNode[branch], port.ff());
            matrix.add(fromNode[branch], toNode[branch], port.ft());
            matrix.add(toNode[branch], fromNode[branch], port.tf());
            matrix.add(toNode[branch], toNode[branch], port.tt());
        }
        for (int bus = 0; bus < shunts.length; bus++) {
            matrix.add(nodeOf(bus), nodeOf(bus), shunts[bus]);
        }
        return matrix;
    }
}
