package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import java.util.Arrays;

/**
 * The nodal admittance matrix g + jb in compressed rows. Columns are sorted, every diagonal entry is present and the
 * pattern is symmetric. The arrays are shared: do not write to them.
 *
 * @param diagonal for each row, where its diagonal entry stands
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record Admittance(int[] rowStart, int[] column, int[] diagonal, double[] g, double[] b) {

    /** A matrix of zeros with an entry for each pair of end nodes; a negative node stands for none. */
    static Admittance withPattern(int nodes, int[] fromNode, int[] toNode) {
        long[] cells = new long[nodes + 2 * fromNode.length];
        int count = 0;
        for (int node = 0; node < nodes; node++) {
            cells[count++] = cell(node, node);
        }
        for (int branch = 0; branch < fromNode.length; branch++) {
            if (fromNode[branch] >= 0 && toNode[branch] >= 0) {
                cells[count++] = cell(fromNode[branch], toNode[branch]);
                cells[count++] = cell(toNode[branch], fromNode[branch]);
            }
        }
        cells = Arrays.stream(cells, 0, count).sorted().distinct().toArray();
        int[] rowStart = new int[nodes + 1];
        int[] column = new int[cells.length];
        int[] diagonal = new int[nodes];
        for (int entry = 0; entry < cells.length; entry++) {
            int row = (int) (cells[entry] >> 32);
            column[entry] = (int) cells[entry];
            rowStart[row + 1] = entry + 1;
            if (column[entry] == row) {
                diagonal[row] = entry;
            }
        }
        return new Admittance(rowStart, column, diagonal, new double[cells.length], new double[cells.length]);
    }

    /** Where an entry stands in {@code column}, {@code g} and {@code b}; negative if there is none. */
    public int entry(int row, int col) {
        return Arrays.binarySearch(column, rowStart[row], rowStart[row + 1], col);
    }

    /** Adds to an entry, unless one of the nodes is none. */
    void add(int row, int col, Complex value) {
        if (row >= 0 && col >= 0) {
            int entry = entry(row, col);
            g[entry] += value.re();
            b[entry] += value.im();
        }
    }

    private static long cell(int row, int col) {
        return ((long) row << 32) | col;
    }
}
