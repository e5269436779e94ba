package io.gridgauge.grid.internal;

import io.gridgauge.grid.internal.sparse.BlockMatrix;
import io.gridgauge.grid.internal.sparse.Graph;
import io.gridgauge.grid.internal.sparse.MinimumDegree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The flows through fused branches, from Kirchhoff's current law. Where fused conductors form a loop that law leaves
 * the split open, and they are taken to have equal impedances; a tree of them has one answer, whatever the impedances.
 */
final class FusedFlows {
    private final List<Link> links = new ArrayList<>();
    private final int[] vertexOf;
    private final int vertices;
    private final BlockMatrix laplacian;

    /** One conductor of a fused branch, between two terminals. */
    private record Link(int branch, int wire, int from, int to) {}

    /** Receives the power that passes through a conductor of a branch, from the given wire to the other end. */
    interface Sink {
        void accept(int branch, int wire, double p, double q);
    }

    FusedFlows(Circuit circuit, Graph joined) {
        for (int branch = 0; branch < circuit.network().branches().size(); branch++) {
            int[] at = circuit.primitive(branch).terminal();
            for (int wire = 0; circuit.fused(branch) && wire < at.length / 2; wire++) {
                if (circuit.wireNode(branch, wire) >= 0) {
                    links.add(new Link(branch, wire, at[wire], at[wire + at.length / 2]));
                }
            }
        }
        vertexOf = new int[circuit.terminals().count()];
        Arrays.fill(vertexOf, -1);
        int[] groupStart = group(joined);
        vertices = groupStart[groupStart.length - 1];
        MinimumDegree order = new MinimumDegree(vertices, 1);
        links.forEach(link -> order.join(vertexOf[link.from()], vertexOf[link.to()]));
        for (int group = 1; group < groupStart.length; group++) {
            order.orderComponent(groupStart[group - 1], 1, groupStart[group]);
        }
        Arrays.setAll(vertexOf, terminal -> vertexOf[terminal] < 0 ? -1 : order.position(vertexOf[terminal]));
        laplacian = new BlockMatrix(order.pattern());
        for (Link link : links) {
            int from = vertexOf[link.from()];
            int to = vertexOf[link.to()];
            stamp(from, to, -1);
            stamp(to, from, -1);
            stamp(from, from, 1);
            stamp(to, to, 1);
        }
        // Earthing one terminal of each group makes the matrix regular.
        for (int group = 1; group < groupStart.length; group++) {
            stamp(groupStart[group] - 1, groupStart[group] - 1, 1);
        }
        laplacian.factorise();
    }

    /** Routes what each terminal has left over after its shunts and its other branches. */
    void route(double[] surplusP, double[] surplusQ, Sink sink) {
        double[] potential = new double[2 * vertices];
        for (int terminal = 0; terminal < vertexOf.length; terminal++) {
            if (vertexOf[terminal] >= 0) {
                potential[2 * vertexOf[terminal]] = surplusP[terminal];
                potential[2 * vertexOf[terminal] + 1] = surplusQ[terminal];
            }
        }
        laplacian.solve(potential);
        for (Link link : links) {
            int from = 2 * vertexOf[link.from()];
            int to = 2 * vertexOf[link.to()];
            sink.accept(
                    link.branch(),
                    link.wire(),
                    potential[from] - potential[to],
                    potential[from + 1] - potential[to + 1]);
        }
    }

    /** Numbers the terminals at fused branches group by group, and returns where the groups start. */
    private int[] group(Graph joined) {
        boolean[] seen = new boolean[vertexOf.length];
        int[] start = new int[links.size() + 1];
        int groups = 0;
        for (Link link : links) {
            if (!seen[link.from()]) {
                int next = ++groups;
                vertexOf[link.from()] = start[next - 1];
                start[next] = start[next - 1] + 1;
                joined.walk(seen, (terminal, branch, from) -> vertexOf[terminal] = start[next]++, link.from());
            }
        }
        return Arrays.copyOf(start, groups + 1);
    }

    private void stamp(int row, int column, double value) {
        laplacian.add(laplacian.slot(row, column), value, 0, 0, value);
    }
}
