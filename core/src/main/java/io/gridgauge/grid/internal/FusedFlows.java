package io.gridgauge.grid.internal;

import io.gridgauge.grid.Network;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The flows through fused branches, from Kirchhoff's current law. Where fused branches form a loop that law leaves the
 * split open, and they are taken to have equal impedances; a tree of them has one answer, whatever the impedances.
 */
final class FusedFlows {
    private final int[] branches;
    private final int[] fromVertex;
    private final int[] toVertex;
    private final int[] busOfVertex;
    private final BlockMatrix laplacian;

    FusedFlows(Network network, IntPredicate fused) {
        branches = IntStream.range(0, network.branches().size()).filter(fused).toArray();
        int[] vertexOfBus = new int[network.buses().size()];
        int[] groupStart = group(network, fused, vertexOfBus);
        int vertices = groupStart[groupStart.length - 1];
        MinimumDegree order = new MinimumDegree(vertices);
        for (int branch : branches) {
            order.join(vertexOfBus[network.fromBus(branch)], vertexOfBus[network.toBus(branch)]);
        }
        for (int group = 1; group < groupStart.length; group++) {
            order.orderComponent(groupStart[group - 1], groupStart[group]);
        }
        fromVertex = new int[branches.length];
        toVertex = new int[branches.length];
        busOfVertex = new int[vertices];
        laplacian = new BlockMatrix(order.pattern());
        for (int i = 0; i < branches.length; i++) {
            fromVertex[i] = order.position(vertexOfBus[network.fromBus(branches[i])]);
            toVertex[i] = order.position(vertexOfBus[network.toBus(branches[i])]);
            busOfVertex[fromVertex[i]] = network.fromBus(branches[i]);
            busOfVertex[toVertex[i]] = network.toBus(branches[i]);
            stamp(fromVertex[i], toVertex[i], -1);
            stamp(toVertex[i], fromVertex[i], -1);
            stamp(fromVertex[i], fromVertex[i], 1);
            stamp(toVertex[i], toVertex[i], 1);
        }
        // Earthing one bus of each group makes the matrix regular.
        for (int group = 1; group < groupStart.length; group++) {
            stamp(groupStart[group] - 1, groupStart[group] - 1, 1);
        }
        laplacian.factorise();
    }

    /** Receives the power that passes through a branch, from its from bus to its to bus. */
    interface Sink {
        void accept(int branch, double p, double q);
    }

    /** Routes what each bus has left over after its shunts and its other branches. */
    void route(double[] surplusP, double[] surplusQ, Sink sink) {
        double[] potential = new double[2 * busOfVertex.length];
        for (int vertex = 0; vertex < busOfVertex.length; vertex++) {
            potential[2 * vertex] = surplusP[busOfVertex[vertex]];
            potential[2 * vertex + 1] = surplusQ[busOfVertex[vertex]];
        }
        laplacian.solve(potential);
        for (int i = 0; i < branches.length; i++) {
            int from = 2 * fromVertex[i];
            int to = 2 * toVertex[i];
            sink.accept(branches[i], potential[from] - potential[to], potential[from + 1] - potential[to + 1]);
        }
    }

    /** Numbers the buses at fused branches group by group, and returns where the groups start. */
    private int[] group(Network network, IntPredicate fused, int[] vertexOfBus) {
        Incidence incidence = new Incidence(network, fused);
        boolean[] seen = new boolean[vertexOfBus.length];
        int[] start = new int[branches.length + 1];
        int groups = 0;
        for (int branch : branches) {
            int root = network.fromBus(branch);
            if (!seen[root]) {
                int next = ++groups;
                vertexOfBus[root] = start[next - 1];
                start[next] = start[next - 1] + 1;
                incidence.walk(seen, (bus, via, from) -> vertexOfBus[bus] = start[next]++, root);
            }
        }
        return Arrays.copyOf(start, groups + 1);
    }

    private void stamp(int row, int column, double value) {
        laplacian.add(laplacian.slot(row, column), value, 0, 0, value);
    }
}
