package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignedSums;
import io.gridgauge.solver.internal.atoms.Signs;
import java.util.List;

/** The slice loss ½ Σ weightᵢ·(xᵢ − valueᵢ)², held in single precision and summed in double. */
public final class DiagonalLoss implements SliceLoss {
    /** With fewer atoms there are too few pairs to repay the wider tables. */
    private static final int ATOMS_FOR_WIDE_TABLES = 20;

    private final float[] weights;
    private final float[] pulls;
    private final double constant;

    /** Keeps the arrays. No weight may be negative, and pullᵢ = weightᵢ·valueᵢ. */
    public DiagonalLoss(float[] weights, float[] pulls) {
        this.weights = weights;
        this.pulls = pulls;
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] > 0 ? (double) pulls[i] * pulls[i] / weights[i] / 2 : 0;
        }
        constant = sum;
    }

    public float weight(int entry) {
        return weights[entry];
    }

    /** The entry's weight times its value. */
    public float pull(int entry) {
        return pulls[entry];
    }

    @Override
    public double[] pull(double[] spare) {
        for (int i = 0; i < pulls.length; i++) {
            spare[i] = pulls[i];
        }
        return spare;
    }

    @Override
    public void curvature(double[] x, double[] out) {
        for (int i = 0; i < weights.length; i++) {
            out[i] = weights[i] * x[i];
        }
    }

    @Override
    public double constant() {
        return constant;
    }

    @Override
    public void addDescent(double[] x, double weight, double[] out, SolverScratch scratch) {
        for (int i = 0; i < weights.length; i++) {
            out[i] += weight * (pulls[i] - weights[i] * x[i]);
        }
    }

    @Override
    public double curvatureAndPull(double[] x, double[] out, SolverScratch scratch) {
        curvature(x, out);
        double even = 0;
        double odd = pulls.length % 2 == 0 ? 0 : pulls[pulls.length - 1] * x[pulls.length - 1];
        for (int i = 0; i < pulls.length - 1; i += 2) {
            even += pulls[i] * x[i];
            odd += pulls[i + 1] * x[i + 1];
        }
        return even + odd;
    }

    /** Σ weightᵢ·uₖᵢ·uₗᵢ depends only on where two patterns differ, so it is looked up by their exclusive or. */
    @Override
    public void project(List<Atom> atoms, SolverScratch scratch, Gram out) {
        int count = atoms.size();
        boolean wide = count >= ATOMS_FOR_WIDE_TABLES;
        SignedSums sums = scratch.sums;
        long[] signs = scratch.words(count);
        out.clear(count);
        for (int word = 0; word < Signs.words(weights.length); word++) {
            sums.load(pulls, word);
            for (int k = 0; k < count; k++) {
                signs[k] = atoms.get(k).patternBits()[word];
                out.pull()[k] += sums.dot(signs[k]);
            }
            sums.load(weights, word);
            if (wide) {
                sums.widen();
            }
            for (int k = 0; k < count; k++) {
                addRow(out.row(k), signs[k], signs, sums, wide);
            }
        }
    }

    private static void addRow(double[] row, long own, long[] signs, SignedSums sums, boolean wide) {
        for (int l = 0; l < row.length; l++) {
            row[l] += wide ? sums.wideDot(own ^ signs[l]) : sums.dot(own ^ signs[l]);
        }
    }
}
