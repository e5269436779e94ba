package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Cuts a feeder's lines into a bounded number of stretches of equal voltage drop, depth first, so that calibration costs
 * the same few solves whatever its size.
 */
final class Stretches {
    final BusTree tree;

    /** By branch: its stretch, or -1 unless it is a line that carries load. */
    final int[] ofBranch;

    /** By branch: the voltage that the nameplates drop across it, roughly. */
    final double[] drop;

    /** By bus: the size of all that it feeds, per unit. */
    final double[] fed;

    final int count;

    /** By bus: its place in a depth-first walk. */
    final int[] rank;

    Stretches(Circuit circuit, Sizes sizes) {
        Network network = circuit.network();
        tree = circuit.busTree();
        double[] own = new double[network.buses().size()];
        for (int c = 0; c < sizes.count(); c++) {
            own[circuit.connections().bus(c)] += sizes.of(c);
        }
        fed = tree.sumsBelow(own);
        rank = depthFirstRanks(tree);
        drop = new double[network.branches().size()];
        ofBranch = new int[drop.length];
        Arrays.fill(ofBranch, -1);
        List<Integer> lines = new ArrayList<>();
        for (int branch = 0; branch < drop.length; branch++) {
            boolean live = tree.live(network.fromBus(branch)) && circuit.closed(branch);
            if (live && network.branches().get(branch) instanceof Branch.Line && !circuit.fused(branch)) {
                drop[branch] = Math.min(fed[network.fromBus(branch)], fed[network.toBus(branch)])
                        / admittance(circuit, branch);
                if (drop[branch] > 0 && Double.isFinite(drop[branch])) {
                    lines.add(branch);
                }
            }
        }
        lines.sort(Comparator.comparingInt(line -> Math.max(rank[network.fromBus(line)], rank[network.toBus(line)])));
        double total = lines.stream().mapToDouble(line -> drop[line]).sum();
        double most = lines.size() <= Tuning.Calibration.STRETCHES ? 0 : total / Tuning.Calibration.STRETCHES;
        int stretch = -1;
        double sum = most;
        for (int line : lines) {
            if (sum >= most) {
                stretch++;
                sum = 0;
            }
            ofBranch[line] = stretch;
            sum += drop[line];
        }
        count = stretch + 1;
    }

    /** The size of a branch's series admittance, per unit. */
    static double admittance(Circuit circuit, int branch) {
        return circuit.primitive(branch).get(0, 0).abs();
    }

    private static int[] depthFirstRanks(BusTree tree) {
        double[] ones = new double[tree.parent.length];
        Arrays.fill(ones, 1);
        double[] below = tree.sumsBelow(ones);
        int[] ranks = new int[ones.length], next = new int[ones.length + 1];
        for (int bus : tree.order) {
            ranks[bus] = next[tree.parent[bus] + 1];
            next[tree.parent[bus] + 1] += (int) below[bus];
            next[bus + 1] = ranks[bus] + 1;
        }
        return ranks;
    }
}
