package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.solver.internal.atoms.Vectors;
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

    /** Of the optimality conditions in the factors. {@link #eliminate} uses it up. */
    final double[] residual;

    private final int count;
    private final double[][] column;

    Border(int nodes, int count) {
        this.count = count;
        value = new double[count];
        response = new double[count][4 * nodes];
        column = new double[count][4 * nodes];
        covariance = new DMatrixRMaj(count, count);
        residual = new double[count];
    }

    /** Follows a new factorisation of the system. Returns false if the Schur complement is not positive definite. */
    boolean factorise(GaussNewton solver, List<MeasurementEquation> equations) {
        System.arraycopy(solver.injections.factorPrecision, 0, covariance.data, 0, count * count);
        for (int f = 0; f < count; f++) {
            Arrays.fill(column[f], 0);
            double[] loading = solver.injections.loading[f];
            for (int c : solver.layout.active) {
                solver.contacts.scatter(c, loading[2 * c], loading[2 * c + 1], column[f]);
            }
        }
        for (MeasurementEquation equation : equations) {
            double[] shift = equation.shift;
            for (int f = 0; shift != null && f < count; f++) {
                equation.scatter(equation.weight * shift[f], column[f]);
                for (int g = 0; g < count; g++) {
                    covariance.data[f * count + g] += equation.weight * shift[f] * shift[g];
                }
            }
        }
        for (int f = 0; f < count; f++) {
            System.arraycopy(column[f], 0, response[f], 0, column[f].length);
            solver.system.solve(response[f]);
            for (int g = 0; g <= f; g++) {
                covariance.add(f, g, -dot(column[g], response[f]));
                covariance.set(g, f, covariance.get(f, g));
            }
        }
        return count == 0 || CommonOps_DDRM.invertSPD(covariance, covariance);
    }

    /** Estimates the factors from the injections' own readings alone. Returns false if that is singular. */
    boolean solveAlone(Injections injections) {
        System.arraycopy(injections.factorPrecision, 0, covariance.data, 0, count * count);
        if (!CommonOps_DDRM.invertSPD(covariance, covariance)) {
            return false;
        }
        CommonOps_DDRM.mult(
                covariance, DMatrixRMaj.wrap(count, 1, injections.factorPull), DMatrixRMaj.wrap(count, 1, value));
        return true;
    }

    /** Starts the {@link #residual} from the factors' prior and the injections' own readings. */
    void startResidual(Injections injections) {
        for (int f = 0; f < count; f++) {
            residual[f] = injections.factorPull[f];
            for (int g = 0; g < count; g++) {
                residual[f] -= injections.factorPrecision[f * count + g] * value[g];
            }
        }
    }

    /** Adds to the {@link #residual} for an equation that misses its target by this much, times its weight. */
    void addToResidual(MeasurementEquation equation, double weightedMiss) {
        double[] shift = equation.shift;
        for (int f = 0; shift != null && f < count; f++) {
            residual[f] -= weightedMiss * shift[f];
        }
    }

    /**
     * Completes a step that was solved with the factors held still.
     *
     * @param step the step in the system's unknowns, corrected in place
     * @param factorStep receives the step in the factors
     */
    void eliminate(double[] step, double[] factorStep) {
        for (int f = 0; f < count; f++) {
            residual[f] += dot(column[f], step);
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

    /** An equation's target, moved by the factors, less its value. */
    double miss(MeasurementEquation equation) {
        return equation.target + shift(equation, value) - equation.value;
    }

    /** How far these amounts of the factors move an equation's target. */
    static double shift(MeasurementEquation equation, double[] factors) {
        return equation.shift == null ? 0 : Vectors.dot(equation.shift, factors);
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

    /** For vectors of the system's unknowns. Four sums, so that each addition need not wait for the last. */
    private static double dot(double[] a, double[] b) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int i = 0; i < a.length; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        return (s0 + s1) + (s2 + s3);
    }
}
