package io.gridgauge.grid.internal.sparse;

import java.util.Arrays;

/** An undirected graph to walk along. A vertex's edges are followed in the order in which they were added. */
public final class Graph {
    private final int[] firstArc;
    private final int[] lastArc;

    /** Three values for each direction of an edge: the vertex that it leads to, the edge's label and the next arc. */
    private int[] arcs = new int[48];

    private int size;

    /** One vertex reached over an edge from a vertex that was reached before. */
    public interface Visitor {
        void reach(int vertex, int label, int from);
    }

    public Graph(int vertices) {
        firstArc = new int[vertices];
        lastArc = new int[vertices];
        Arrays.fill(firstArc, -1);
    }

    public void join(int a, int b, int label) {
        addArc(a, b, label);
        addArc(b, a, label);
    }

    /** Walks breadth first from {@code roots} to every vertex not yet {@code seen}, and marks it. */
    public void walk(boolean[] seen, Visitor visitor, int... roots) {
        int[] queue = Arrays.copyOf(roots, roots.length + 1);
        int queued = roots.length;
        for (int root : roots) {
            seen[root] = true;
        }
        for (int head = 0; head < queued; head++) {
            int from = queue[head];
            for (int arc = firstArc[from]; arc >= 0; arc = arcs[arc + 2]) {
                int vertex = arcs[arc];
                if (!seen[vertex]) {
                    seen[vertex] = true;
                    visitor.reach(vertex, arcs[arc + 1], from);
                    queue = queued == queue.length ? Arrays.copyOf(queue, 2 * queued) : queue;
                    queue[queued++] = vertex;
                }
            }
        }
    }

    /** Marks every vertex that can be reached from {@code roots}. */
    public void mark(boolean[] seen, int... roots) {
        walk(seen, (vertex, label, from) -> {}, roots);
    }

    private void addArc(int from, int to, int label) {
        arcs = size == arcs.length ? Arrays.copyOf(arcs, 2 * size) : arcs;
        arcs[size] = to;
        arcs[size + 1] = label;
        arcs[size + 2] = -1;
        if (firstArc[from] < 0) {
            firstArc[from] = size;
        } else {
            arcs[lastArc[from] + 2] = size;
        }
        lastArc[from] = size;
        size += 3;
    }
}
