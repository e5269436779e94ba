package io.gridgauge.grid.internal;

import java.util.Arrays;

/**
 * The nodal admittance matrix g + jb in compressed rows. Columns are sorted, every diagonal entry is present and the
 * pattern is symmetric. The arrays are shared: do not write to them.
 *
 * @param diagonal for each row, where its diagonal entry stands
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record Admittance(int[] rowStart, int[] column, int[] diagonal, double[] g, double[] b) {

    /** A matrix of zeros with an entry for each pair of nodes in a clique; a negative node stands for none. */
    static Admittance withPattern(int nodes, int[][] cliques) {
        int[] start = new int[nodes + 1];
        for (int[] clique : cliques) {
            for (int node : clique) {
                start[node + 1] += node < 0 ? 0 : clique.length;
            }
        }
        for (int node = 0; node < nodes; node++) {
            start[node + 1] += start[node] + 1;
        }
        int[] cells = new int[start[nodes]];
        int[] next = start.clone();
        for (int[] clique : cliques) {
            for (int node : clique) {
                if (node >= 0) {
                    System.arraycopy(clique, 0, cells, next[node], clique.length);
                    next[node] += clique.length;
                }
            }
        }
        int[] rowStart = new int[nodes + 1];
        int[] diagonal = new int[nodes];
        int count = 0;
        for (int node = 0; node < nodes; node++) {
            cells[next[node]] = node;
            Arrays.sort(cells, start[node], start[node + 1]);
            int previous = -1;
            for (int i = start[node]; i < start[node + 1]; i++) {
                if (cells[i] > previous) {
                    previous = cells[i];
                    diagonal[node] = previous == node ? count : diagonal[node];
                    cells[count++] = previous;
                }
            }
            rowStart[node + 1] = count;
        }
        return new Admittance(rowStart, Arrays.copyOf(cells, count), diagonal, new double[count], new double[count]);
    }

    /** Where an entry stands in {@code column}, {@code g} and {@code b}; negative if there is none. */
    public int entry(int row, int col) {
        return Arrays.binarySearch(column, rowStart[row], rowStart[row + 1], col);
    }

    /** A matrix of zeros that shares this one's pattern. */
    Admittance zeroed() {
        return new Admittance(rowStart, column, diagonal, new double[g.length], new double[b.length]);
    }

    /** Adds an element whose wires end on the given nodes; a negative node stands for none. */
    void add(int[] nodes, Primitive element) {
        for (int row = 0; row < nodes.length; row++) {
            for (int col = 0; col < nodes.length && nodes[row] >= 0; col++) {
                if (nodes[col] >= 0) {
                    int entry = entry(nodes[row], nodes[col]);
                    g[entry] += element.g()[row * nodes.length + col];
                    b[entry] += element.b()[row * nodes.length + col];
                }
            }
        }
    }
}
