package io.gridgauge.grid.internal;

import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * Orders a graph's vertices for Gaussian elimination, always taking one with the fewest neighbours. A tree is taken
 * from its leaves inwards, with no fill at all.
 */
final class MinimumDegree {
    /** Bounds memory. Real grids need one to four entries a bus. */
    private static final int MAX_FACTOR_ENTRIES = 400_000;

    /** Bounds the time of each factorisation, which makes an update for each pair of a vertex's later neighbours. */
    private static final long MAX_UPDATES = 10_000_000;

    private final List<Set<Integer>> neighbours = new ArrayList<>();
    private final int[] position;
    private final List<int[]> laterNeighbours = new ArrayList<>();
    private int entries;
    private long updates;

    MinimumDegree(int vertices) {
        position = new int[vertices];
        Arrays.fill(position, -1);
        for (int vertex = 0; vertex < vertices; vertex++) {
            neighbours.add(new HashSet<>(4));
        }
    }

    void join(int a, int b) {
        if (a != b && neighbours.get(a).add(b)) {
            neighbours.get(b).add(a);
            entries++;
            checkCost();
        }
    }

    /** Orders one connected component, the vertices from {@code first} up to but excluding {@code end}; {@code first} goes last. */
    void orderComponent(int first, int end) {
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (int vertex = first + 1; vertex < end; vertex++) {
            queue.add(key(vertex));
        }
        while (!queue.isEmpty()) {
            long key = queue.remove();
            int vertex = Integer.MAX_VALUE - (int) key;
            if (vertex != first && position[vertex] < 0 && key == key(vertex)) {
                for (int neighbour : eliminate(vertex)) {
                    queue.add(key(neighbour));
                }
            }
        }
        eliminate(first);
    }

    int position(int vertex) {
        return position[vertex];
    }

    /** The pattern of the factor by position, once every component is ordered. */
    FactorPattern pattern() {
        int[] start = new int[position.length + 1];
        int[] later = new int[entries];
        for (int node = 0; node < position.length; node++) {
            int end = start[node];
            for (int vertex : laterNeighbours.get(node)) {
                later[end++] = position[vertex];
            }
            Arrays.sort(later, start[node], end);
            start[node + 1] = end;
        }
        return new FactorPattern(start, later);
    }

    private void checkCost() {
        if (entries > MAX_FACTOR_ENTRIES || updates > MAX_UPDATES) {
            throw new InputException("the network is too densely meshed: its factor may have at most "
                    + MAX_FACTOR_ENTRIES + " entries, and take at most " + MAX_UPDATES + " updates to compute");
        }
    }

    /** Fewest neighbours first, then the highest number. A queued key is stale once the degree has changed. */
    private long key(int vertex) {
        return ((long) neighbours.get(vertex).size() << 32) | (Integer.MAX_VALUE - vertex);
    }

    private int[] eliminate(int vertex) {
        int[] clique =
                neighbours.get(vertex).stream().mapToInt(Integer::intValue).toArray();
        updates += (long) clique.length * clique.length;
        checkCost();
        neighbours.set(vertex, Set.of());
        position[vertex] = laterNeighbours.size();
        laterNeighbours.add(clique);
        for (int i = 0; i < clique.length; i++) {
            neighbours.get(clique[i]).remove(vertex);
            for (int j = 0; j < i; j++) {
                join(clique[i], clique[j]);
            }
        }
        return clique;
    }
}
