package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.BalancedBranch;
import io.gridgauge.grid.internal.sparse.BlockMatrix;
import io.gridgauge.grid.internal.sparse.Graph;
import java.util.function.IntPredicate;

/**
 * The voltages from which iterations start, by node.
 *
 * <p>In a multi-phase network they solve the linear equations without loads. In a balanced one, which may be a
 * transmission grid that would resonate without its generators, the sources' voltages are carried outwards through the
 * branches' ratios. Around a loop, or between two sources, those ratios may disagree; the disagreement is then spread
 * over the loop by impedance, since leaving it all on one short branch would start Newton's method at an enormous
 * current.
 */
final class NoLoadVoltages {
    final double[] vm;
    final double[] va;

    private final Circuit circuit;
    private final boolean[] atSource;

    NoLoadVoltages(Circuit circuit) {
        this.circuit = circuit;
        vm = new double[circuit.nodeCount()];
        va = new double[vm.length];
        atSource = new boolean[vm.length];
        for (int terminal : circuit.references()) {
            hold(terminal);
        }
        if (circuit.network().multiPhase()) {
            solveLinear();
        } else {
            carryOutwards();
        }
    }

    /**
     * Moves a balanced network's voltages to the least squares of the branches' disagreements in angle and in log
     * magnitude, weighted by admittance. The sources stay where they are, and so do the {@code held} magnitudes.
     */
    void reconcile(double[] magnitudes, double[] angles, IntPredicate held) {
        BlockMatrix laplacian = new BlockMatrix(circuit.factor());
        double[] move = new double[2 * vm.length];
        double[] free = new double[2 * vm.length];
        for (int node = 0; node < vm.length; node++) {
            free[2 * node] = atSource[node] ? 0 : 1;
            free[2 * node + 1] = atSource[node] || held.test(node) ? 0 : 1;
            laplacian.add(laplacian.slot(node, node), 1 - free[2 * node], 0, 0, 1 - free[2 * node + 1]);
        }
        for (int branch = 0; branch < circuit.network().branches().size(); branch++) {
            int from = circuit.wireNode(branch, 0);
            int to = circuit.wireNode(branch, 1);
            if (circuit.closed(branch) && from != to) {
                Complex ratio = ratio(branch);
                double angle = Math.IEEEremainder(angles[from] - angles[to] - ratio.angle(), 2 * Math.PI);
                double magnitude = StrictMath.log(magnitudes[from] / magnitudes[to] / ratio.abs());
                double weight = circuit.primitive(branch).get(0, 1).abs();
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

    /** A generator that forms a grid holds its own set point, or else the nominal voltage, on balanced phases. */
    private void hold(int terminal) {
        int node = circuit.nodeOf(terminal);
        if (!atSource[node]) {
            atSource[node] = true;
            int connection = circuit.connections().between(terminal, -1);
            Nameplate.Role role = connection < 0
                    ? Nameplate.Role.PLAIN
                    : circuit.connections().nameplate(connection).role();
            vm[node] = role == Nameplate.Role.PLAIN
                    ? 1
                    : circuit.connections().nameplate(connection).vmPu();
            va[node] = role == Nameplate.Role.SOURCE
                    ? circuit.connections().nameplate(connection).vaRad()
                    : 2 * Math.PI / 3 * (1 - circuit.terminals().conductor(terminal));
        }
    }

    private void solveLinear() {
        Admittance y = circuit.admittance();
        BlockMatrix matrix = new BlockMatrix(circuit.factor());
        double[] voltage = new double[2 * vm.length];
        for (int node = 0; node < vm.length; node++) {
            if (atSource[node]) {
                matrix.add(matrix.slot(node, node), 1, 0, 0, 1);
                voltage[2 * node] = vm[node] * StrictMath.cos(va[node]);
                voltage[2 * node + 1] = vm[node] * StrictMath.sin(va[node]);
            } else {
                for (int i = y.rowStart()[node]; i < y.rowStart()[node + 1]; i++) {
                    matrix.add(matrix.slot(node, y.column()[i]), y.g()[i], -y.b()[i], y.b()[i], y.g()[i]);
                }
            }
        }
        matrix.factorise();
        matrix.solve(voltage);
        for (int node = 0; node < vm.length; node++) {
            if (!atSource[node]) {
                Complex v = new Complex(voltage[2 * node], voltage[2 * node + 1]);
                vm[node] = v.abs();
                va[node] = v.angle();
            }
        }
    }

    private void carryOutwards() {
        Network network = circuit.network();
        Graph closed = new Graph(network.buses().size());
        for (int branch = 0; branch < network.branches().size(); branch++) {
            if (circuit.closed(branch)) {
                closed.join(network.fromBus(branch), network.toBus(branch), branch);
            }
        }
        closed.walk(new boolean[network.buses().size()], this::carry, circuit.references());
        reconcile(vm, va, node -> false);
    }

    private void carry(int bus, int branch, int fromBus) {
        int node = circuit.nodeOf(bus);
        if (vm[node] == 0) {
            Complex gain = bus == circuit.network().fromBus(branch)
                    ? ratio(branch)
                    : ratio(branch).inverse();
            vm[node] = vm[circuit.nodeOf(fromBus)] * gain.abs();
            va[node] = va[circuit.nodeOf(fromBus)] + gain.angle();
        }
    }

    private Complex ratio(int branch) {
        Branch filed = circuit.network().branches().get(branch);
        return filed instanceof Branch.Transformer
                ? BalancedBranch.ratio(filed, circuit.switching().tap(branch))
                        .times(circuit.correction(branch).ratio())
                : Complex.ONE;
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
}
