package io.gridgauge.grid.internal.sparse;

import io.gridgauge.grid.internal.FactorPattern;
import java.util.Arrays;

/**
 * A sparse matrix of 2×2 blocks on a symbolic factor, factorised in place as LU. The order of the blocks is fixed;
 * inverting each diagonal block whole does the work of pivoting between a node's two equations.
 */
public final class BlockMatrix {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] later;
    private final int size;

    /** Four values a block, by rows: the diagonal, then each factor entry's upper block and its lower block. */
    private final double[] values;

    public BlockMatrix(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.start();
        later = pattern.later();
        size = start.length - 1;
        values = new double[4 * size + 8 * later.length];
    }

    /** Where a block is kept; it must be in the pattern. */
    public int slot(int row, int column) {
        if (row == column) {
            return 4 * row;
        }
        return row < column ? upper(pattern.entry(row, column)) : lower(pattern.entry(column, row));
    }

    public void clear() {
        Arrays.fill(values, 0);
    }

    /** Adds the block [a b; c d]. */
    public void add(int slot, double a, double b, double c, double d) {
        values[slot] += a;
        values[slot + 1] += b;
        values[slot + 2] += c;
        values[slot + 3] += d;
    }

    /** Leaves the inverse pivots on the diagonal. A singular pivot shows as values that are not finite. */
    public void factorise() {
        for (int pivot = 0; pivot < size; pivot++) {
            invert(4 * pivot);
            for (int i = start[pivot]; i < start[pivot + 1]; i++) {
                multiplyInPlace(lower(i), 4 * pivot);
                for (int j = start[pivot]; j < start[pivot + 1]; j++) {
                    subtractProduct(slot(later[i], later[j]), lower(i), upper(j));
                }
            }
        }
    }

    /** Overwrites a right-hand side, two values a node, with the solution. */
    public void solve(double[] x) {
        for (int node = 0; node < size; node++) {
            for (int i = start[node]; i < start[node + 1]; i++) {
                subtractImage(x, later[i], lower(i), node);
            }
        }
        for (int node = size - 1; node >= 0; node--) {
            for (int i = start[node]; i < start[node + 1]; i++) {
                subtractImage(x, node, upper(i), later[i]);
            }
            double first = x[2 * node];
            double second = x[2 * node + 1];
            x[2 * node] = values[4 * node] * first + values[4 * node + 1] * second;
            x[2 * node + 1] = values[4 * node + 2] * first + values[4 * node + 3] * second;
        }
    }

    private int upper(int entry) {
        return 4 * size + 8 * entry;
    }

    private int lower(int entry) {
        return upper(entry) + 4;
    }

    private void invert(int block) {
        double a = values[block];
        double scale = 1 / (a * values[block + 3] - values[block + 1] * values[block + 2]);
        values[block] = values[block + 3] * scale;
        values[block + 1] *= -scale;
        values[block + 2] *= -scale;
        values[block + 3] = a * scale;
    }

    private void multiplyInPlace(int left, int right) {
        for (int row = left; row < left + 4; row += 2) {
            double first = values[row];
            values[row] = first * values[right] + values[row + 1] * values[right + 2];
            values[row + 1] = first * values[right + 1] + values[row + 1] * values[right + 3];
        }
    }

    private void subtractProduct(int target, int left, int right) {
        for (int row = 0; row < 4; row += 2) {
            double first = values[left + row];
            double second = values[left + row + 1];
            values[target + row] -= first * values[right] + second * values[right + 2];
            values[target + row + 1] -= first * values[right + 1] + second * values[right + 3];
        }
    }

    private void subtractImage(double[] x, int target, int block, int source) {
        x[2 * target] -= values[block] * x[2 * source] + values[block + 1] * x[2 * source + 1];
        x[2 * target + 1] -= values[block + 2] * x[2 * source] + values[block + 3] * x[2 * source + 1];
    }
}
