package io.gridgauge.estimation.internal.ac;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The prior's factors, as a few dense columns beside the sparse system. Each costs one more solve with the same
 * factorisation; they are then eliminated through their small Schur complement.
 */
final class Border {
    /** The factors' current estimate. */
    final double[] value;

    /** By factor: how the system's unknowns follow it. */
    final double[][] response;

    /** The factors' posterior covariance. */
    final DMatrixRMaj covariance;

    private final int count;
    private final double[][] column;
    private final double[] residual;

    Border(int nodes, int count) {
        this.count = count;
        value = new double[count];
        response = new double[count][4 * nodes];
        column = new double[count][4 * nodes];
        covariance = new DMatrixRMaj(count, count);
        residual = new double[count];
    }

    /** Follows a new factorisation of the system. Returns false if the Schur complement is not positive definite. */
    boolean factorise(SaddleSystem system, Injections injections, List<Row> rows) {
        System.arraycopy(injections.factorPrecision, 0, covariance.data, 0, count * count);
        for (int f = 0; f < count; f++) {
            Arrays.fill(column[f], 0);
            for (int i = 0; i < injections.nodeMean.length; i += 2) {
                column[f][2 * i + SaddleSystem.P] = injections.nodeLoading[f][i];
                column[f][2 * i + SaddleSystem.Q] = injections.nodeLoading[f][i + 1];
            }
        }
        for (Row row : rows) {
            if (row.factor >= 0) {
                row.scatter(row.weight, column[row.factor]);
                covariance.add(row.factor, row.factor, row.weight);
            }
        }
        for (int f = 0; f < count; f++) {
            System.arraycopy(column[f], 0, response[f], 0, column[f].length);
            system.solve(response[f]);
            for (int g = 0; g <= f; g++) {
                covariance.add(f, g, -dot(column[g], response[f]));
                covariance.set(g, f, covariance.get(f, g));
            }
        }
        return count == 0 || CommonOps_DDRM.invertSPD(covariance, covariance);
    }

    /**
     * Completes a step that was solved with the factors held still.
     *
     * @param multiplier the current multipliers, two to a node
     * @param step the step in the system's unknowns, corrected in place
     * @param factorStep receives the step in the factors
     */
    void complete(Injections injections, List<Row> rows, double[] multiplier, double[] step, double[] factorStep) {
        for (int f = 0; f < count; f++) {
            residual[f] = injections.factorPull[f] + dot(injections.nodeLoading[f], multiplier) + dot(column[f], step);
            for (int g = 0; g < count; g++) {
                residual[f] -= injections.factorPrecision[f * count + g] * value[g];
            }
        }
        for (Row row : rows) {
            if (row.factor >= 0) {
                residual[row.factor] -= row.weight * miss(row);
            }
        }
        for (int f = 0; f < count; f++) {
            double change = 0;
            for (int g = 0; g < count; g++) {
                change += covariance.unsafe_get(f, g) * residual[g];
            }
            factorStep[f] = change;
            double[] follows = response[f];
            for (int i = 0; i < step.length; i++) {
                step[i] += change * follows[i];
            }
        }
    }

    /** A row's target, moved by its factor, less its value. */
    double miss(Row row) {
        return row.target + (row.factor >= 0 ? value[row.factor] : 0) - row.value;
    }

    /** The covariance that the factors give to two quantities, from how each follows each factor. */
    double spread(double[] u, double[] v) {
        double[] matrix = covariance.data;
        double sum = 0;
        for (int f = 0; f < count; f++) {
            double row = 0;
            for (int g = 0; g < count; g++) {
                row += matrix[f * count + g] * v[g];
            }
            sum += u[f] * row;
        }
        return sum;
    }

    /** For vectors of even length. Two sums, so that each addition need not wait for the last. */
    private static double dot(double[] a, double[] b) {
        double even = 0, odd = 0;
        for (int i = 0; i < a.length; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd;
    }
}
