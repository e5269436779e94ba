package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import java.util.function.IntPredicate;

/**
 * The voltages from which iterations start, by node. The sources' voltages are carried outwards through the branches'
 * ratios. Around a loop, or between two sources, those ratios may disagree; the disagreement is then spread over the
 * loop by impedance, since leaving it all on one short branch would start Newton's method at an enormous current.
 */
final class NoLoadVoltages {
    final double[] vm;
    final double[] va;

    private final Network network;
    private final SwitchedBranch[] branches;
    private final Topology topology;
    private final boolean[] atSource;

    NoLoadVoltages(Network network, SwitchedBranch[] branches, Topology topology) {
        this.network = network;
        this.branches = branches;
        this.topology = topology;
        int nodes = topology.factor.start().length - 1;
        vm = new double[nodes];
        va = new double[nodes];
        atSource = new boolean[nodes];
        for (int source : topology.sourceBuses) {
            int node = topology.nodeOf[source];
            if (!atSource[node]) {
                atSource[node] = true;
                vm[node] = network.nameplate(source).vmPu();
                va[node] = network.nameplate(source).vaRad();
            }
        }
        new Incidence(network, branch -> branches[branch].conducts())
                .walk(new boolean[network.buses().size()], this::carry, topology.sourceBuses);
        reconcile(vm, va, node -> false);
    }

    /**
     * Moves voltages to the least squares of the branches' disagreements in angle and in log magnitude, weighted by
     * admittance. The sources stay where they are, and so do the {@code held} magnitudes.
     */
    void reconcile(double[] magnitudes, double[] angles, IntPredicate held) {
        BlockMatrix laplacian = new BlockMatrix(topology.factor);
        double[] move = new double[2 * vm.length];
        double[] free = new double[2 * vm.length];
        for (int node = 0; node < vm.length; node++) {
            free[2 * node] = atSource[node] ? 0 : 1;
            free[2 * node + 1] = atSource[node] || held.test(node) ? 0 : 1;
            laplacian.add(laplacian.slot(node, node), 1 - free[2 * node], 0, 0, 1 - free[2 * node + 1]);
        }
        for (int branch = 0; branch < branches.length; branch++) {
            int from = topology.nodeOf[network.fromBus(branch)];
            int to = topology.nodeOf[network.toBus(branch)];
            if (branches[branch].conducts() && from != to) {
                Complex ratio = branches[branch].ratio();
                double angle = Math.IEEEremainder(angles[from] - angles[to] - ratio.angle(), 2 * Math.PI);
                double magnitude = StrictMath.log(magnitudes[from] / magnitudes[to] / ratio.abs());
                double weight = branches[branch].twoPort().ft().abs();
                pull(laplacian, move, free, from, to, weight, -angle, -magnitude);
                pull(laplacian, move, free, to, from, weight, angle, magnitude);
            }
        }
        laplacian.factorise();
        laplacian.solve(move);
        for (int node = 0; node < vm.length; node++) {
            angles[node] += move[2 * node];
            magnitudes[node] *= StrictMath.exp(move[2 * node + 1]);
        }
    }

    private static void pull(
            BlockMatrix laplacian,
            double[] move,
            double[] free,
            int node,
            int other,
            double weight,
            double angle,
            double magnitude) {
        double onAngle = weight * free[2 * node];
        double onMagnitude = weight * free[2 * node + 1];
        laplacian.add(laplacian.slot(node, node), onAngle, 0, 0, onMagnitude);
        laplacian.add(laplacian.slot(node, other), -onAngle, 0, 0, -onMagnitude);
        move[2 * node] += onAngle * angle;
        move[2 * node + 1] += onMagnitude * magnitude;
    }

    private void carry(int bus, int branch, int fromBus) {
        int node = topology.nodeOf[bus];
        if (vm[node] == 0) {
            Complex ratio = branches[branch].ratio();
            Complex gain = bus == network.fromBus(branch) ? ratio : ratio.inverse();
            vm[node] = vm[topology.nodeOf[fromBus]] * gain.abs();
            va[node] = va[topology.nodeOf[fromBus]] + gain.angle();
        }
    }
}
