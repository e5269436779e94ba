package io.gridgauge.solver.internal.objective;

import java.util.function.IntToDoubleFunction;

/** The affine function constant + Σ coefficients[j] · x[entries[j]] of a flattened tensor. The arrays are shared. */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record SparseRow(int[] entries, double[] coefficients, double constant) {
    /** The linear part alone. */
    public double dot(IntToDoubleFunction x) {
        double sum = 0;
        for (int j = 0; j < entries.length; j++) {
            sum += coefficients[j] * x.applyAsDouble(entries[j]);
        }
        return sum;
    }
}
