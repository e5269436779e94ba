package io.gridgauge.solver.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/** The smallest singular value of a sparse matrix, by a dense SVD of each block of columns that its rows tie together. */
public final class SingularValues {
    /** The most columns in one block. The SVD of that many takes about a minute. */
    public static final int MAX_BLOCK = 3_000;

    private SingularValues() {}

    /**
     * The least ‖Ax‖ over unit vectors x: exactly 0 if A has a null space, to within rounding.
     *
     * @throws IllegalArgumentException if a block that may have full rank has more than {@link #MAX_BLOCK} columns
     */
    public static double smallest(List<SparseRow> rows, int columns) {
        int[] parent = new int[columns];
        Arrays.setAll(parent, column -> column);
        for (SparseRow row : rows) {
            for (int entry : row.entries()) {
                parent[root(parent, entry)] = root(parent, row.entries()[0]);
            }
        }
        int[] width = new int[columns];
        int[] position = new int[columns];
        for (int column = 0; column < columns; column++) {
            position[column] = width[root(parent, column)]++;
        }
        Map<Integer, List<SparseRow>> blocks = new HashMap<>();
        for (SparseRow row : rows) {
            if (row.entries().length > 0) {
                blocks.computeIfAbsent(root(parent, row.entries()[0]), block -> new ArrayList<>())
                        .add(row);
            }
        }
        for (int block = 0; block < columns; block++) {
            if (blocks.getOrDefault(block, List.of()).size() < width[block]) {
                return 0;
            }
        }
        double smallest = Double.POSITIVE_INFINITY;
        for (Map.Entry<Integer, List<SparseRow>> block : blocks.entrySet()) {
            smallest =
                    smallest == 0 ? 0 : Math.min(smallest, ofBlock(block.getValue(), width[block.getKey()], position));
        }
        return smallest;
    }

    private static int root(int[] parent, int column) {
        int node = column;
        while (parent[node] != node) {
            parent[node] = parent[parent[node]];
            node = parent[node];
        }
        return node;
    }

    private static double ofBlock(List<SparseRow> rows, int width, int[] position) {
        if (width > MAX_BLOCK) {
            throw new IllegalArgumentException(
                    "The residuals tie %d entries together; kappa can be computed for at most %d"
                            .formatted(width, MAX_BLOCK));
        }
        DMatrixRMaj dense = new DMatrixRMaj(rows.size(), width);
        for (int r = 0; r < rows.size(); r++) {
            SparseRow row = rows.get(r);
            for (int j = 0; j < row.entries().length; j++) {
                dense.add(r, position[row.entries()[j]], row.coefficients()[j]);
            }
        }
        double[] descending = SingularOps_DDRM.singularValues(dense);
        double least = descending[width - 1];
        return least > rows.size() * Math.ulp(descending[0]) ? least : 0;
    }
}
