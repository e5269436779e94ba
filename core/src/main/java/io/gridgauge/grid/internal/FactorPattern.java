package io.gridgauge.grid.internal;

import java.util.Arrays;

/**
 * The symbolic factor of the admittance matrix: for each node its later neighbours, fill included, in rising order.
 * Those of node {@code k} are {@code later[start[k]]} to {@code later[start[k + 1] - 1]}. The arrays are shared: do
 * not write to them.
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record FactorPattern(int[] start, int[] later) {
    /** Where {@code laterNode} stands among the later neighbours of {@code node}; negative if it is not one. */
    public int entry(int node, int laterNode) {
        return Arrays.binarySearch(later, start[node], start[node + 1], laterNode);
    }
}
