package io.gridgauge.grid.internal.sparse;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.FactorPattern;
import java.util.Arrays;

/**
 * Orders a graph's vertices for Gaussian elimination, always taking one with the fewest neighbours. A tree is taken
 * from its leaves inwards, with no fill at all.
 */
public final class MinimumDegree {
    /** Bounds memory. Real grids need one to four entries a bus, for each pair of conductors. */
    private static final int MAX_FACTOR_ENTRIES = 400_000;

    /** Bounds the time of each factorisation, which makes an update for each pair of a vertex's later neighbours. */
    private static final long MAX_UPDATES = 10_000_000;

    private static final int[] NONE = {};

    /** By vertex. An eliminated neighbour stays listed, and an eliminated vertex lists exactly its later neighbours. */
    private final int[][] neighbours;

    private final int[] listed;
    private final int[] degree;
    private final int[] position;
    private final int[] vertexAt;
    private final int allowance;
    private long[] heap = new long[16];
    private int heapSize;
    private int ordered;
    private int entries;
    private long updates;

    /** Starts a graph without edges, whose factor may be {@code allowance} times as costly as a balanced network's. */
    public MinimumDegree(int vertices, int allowance) {
        this.allowance = allowance;
        neighbours = new int[vertices][];
        listed = new int[vertices];
        degree = new int[vertices];
        position = new int[vertices];
        vertexAt = new int[vertices];
        Arrays.fill(neighbours, NONE);
        Arrays.fill(position, -1);
    }

    public void join(int a, int b) {
        if (a != b && !(listed[a] < listed[b] ? lists(a, b) : lists(b, a))) {
            append(a, b);
            append(b, a);
            entries++;
            checkCost();
        }
    }

    /**
     * Orders the vertices from {@code first} up to but excluding {@code end}, which have no other neighbours. The first
     * {@code kept} of them go last, and {@code first} last of all.
     */
    public void orderComponent(int first, int kept, int end) {
        for (int vertex = first + kept; vertex < end; vertex++) {
            push(key(vertex));
        }
        while (heapSize > 0) {
            long key = pop();
            int vertex = Integer.MAX_VALUE - (int) key;
            if (vertex >= first + kept && position[vertex] < 0 && key == key(vertex)) {
                for (int neighbour : eliminate(vertex)) {
                    push(key(neighbour));
                }
            }
        }
        for (int vertex = first + kept - 1; vertex >= first; vertex--) {
            eliminate(vertex);
        }
    }

    public int position(int vertex) {
        return position[vertex];
    }

    /** The pattern of the factor by position, once every component is ordered. */
    public FactorPattern pattern() {
        int[] start = new int[position.length + 1];
        int[] later = new int[entries];
        for (int node = 0; node < position.length; node++) {
            int end = start[node];
            for (int vertex : neighbours[vertexAt[node]]) {
                later[end++] = position[vertex];
            }
            Arrays.sort(later, start[node], end);
            start[node + 1] = end;
        }
        return new FactorPattern(start, later);
    }

    private boolean lists(int vertex, int other) {
        for (int i = 0; i < listed[vertex]; i++) {
            if (neighbours[vertex][i] == other) {
                return true;
            }
        }
        return false;
    }

    private void append(int vertex, int other) {
        if (listed[vertex] == neighbours[vertex].length) {
            neighbours[vertex] = Arrays.copyOf(neighbours[vertex], 2 * listed[vertex] + 4);
        }
        neighbours[vertex][listed[vertex]++] = other;
        degree[vertex]++;
    }

    private void checkCost() {
        if (entries > allowance * MAX_FACTOR_ENTRIES || updates > allowance * MAX_UPDATES) {
            throw new InputException("the network is too densely meshed: its factor may have at most "
                    + allowance * MAX_FACTOR_ENTRIES + " entries, and take at most " + allowance * MAX_UPDATES
                    + " updates to compute");
        }
    }

    /** Fewest neighbours first, then the highest number. A queued key is stale once the degree has changed. */
    private long key(int vertex) {
        return ((long) degree[vertex] << 32) | (Integer.MAX_VALUE - vertex);
    }

    private int[] eliminate(int vertex) {
        int[] clique = new int[degree[vertex]];
        int size = 0;
        for (int i = 0; i < listed[vertex]; i++) {
            if (position[neighbours[vertex][i]] < 0) {
                clique[size++] = neighbours[vertex][i];
            }
        }
        updates += (long) size * size;
        checkCost();
        neighbours[vertex] = clique;
        vertexAt[ordered] = vertex;
        position[vertex] = ordered++;
        for (int i = 0; i < size; i++) {
            degree[clique[i]]--;
            for (int j = 0; j < i; j++) {
                join(clique[i], clique[j]);
            }
        }
        return clique;
    }

    private void push(long key) {
        heap = heapSize == heap.length ? Arrays.copyOf(heap, 2 * heapSize) : heap;
        int at = heapSize++;
        for (; at > 0 && heap[(at - 1) / 2] > key; at = (at - 1) / 2) {
            heap[at] = heap[(at - 1) / 2];
        }
        heap[at] = key;
    }

    private long pop() {
        long least = heap[0];
        long key = heap[--heapSize];
        int at = 0;
        for (int child = 1; child < heapSize; child = 2 * at + 1) {
            if (child + 1 < heapSize && heap[child + 1] < heap[child]) {
                child++;
            }
            if (heap[child] >= key) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = key;
        return least;
    }
}
