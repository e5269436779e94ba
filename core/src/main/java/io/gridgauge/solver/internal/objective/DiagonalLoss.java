package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Signs;
import java.util.List;

/** A slice loss ½ Σ dᵢxᵢ² − gᵀx + c, in which the entries do not interact. */
public final class DiagonalLoss implements SliceLoss {
    private static final int NIBBLES = 16;

    private final double[] diagonal;
    private final double[] pull;
    private final double constant;

    /** Keeps the arrays. The diagonal must not be negative. */
    public DiagonalLoss(double[] diagonal, double[] pull, double constant) {
        this.diagonal = diagonal;
        this.pull = pull;
        this.constant = constant;
    }

    /** The loss ½ Σ weightᵢ·(xᵢ − valueᵢ)², given as the weights and as pullᵢ = weightᵢ·valueᵢ. Keeps the arrays. */
    public DiagonalLoss(float[] weights, float[] pulls) {
        diagonal = new double[weights.length];
        pull = new double[weights.length];
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            diagonal[i] = weights[i];
            pull[i] = pulls[i];
            sum += diagonal[i] > 0 ? pull[i] * pull[i] / diagonal[i] / 2 : 0;
        }
        constant = sum;
    }

    public float weight(int entry) {
        return (float) diagonal[entry];
    }

    /** The entry's weight times its value. */
    public float pull(int entry) {
        return (float) pull[entry];
    }

    @Override
    public void curvature(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = diagonal[i] * x[i];
        }
    }

    @Override
    public double[] pull() {
        return pull;
    }

    @Override
    public double constant() {
        return constant;
    }

    /** Σ dᵢuₖᵢuₗᵢ depends only on where two patterns differ, so it is looked up four bits at a time. */
    @Override
    public void patternGram(List<Atom> atoms, double[][] out) {
        double[] table = new double[NIBBLES * 16];
        long[] words = new long[atoms.size()];
        for (int w = 0; w < Signs.words(diagonal.length); w++) {
            tabulate(w, table);
            for (int k = 0; k < words.length; k++) {
                words[k] = atoms.get(k).patternBits[w];
                double[] row = out[k];
                for (int l = 0; l <= k; l++) {
                    row[l] = (w == 0 ? 0 : row[l]) + lookUp(table, words[k] ^ words[l]);
                }
            }
        }
    }

    /** For each four of the word's 64 diagonal entries, their sixteen signed sums. */
    private void tabulate(int word, double[] table) {
        for (int nibble = 0; nibble < NIBBLES; nibble++) {
            int base = 16 * nibble;
            table[base] = 0;
            for (int bit = 0; bit < 4; bit++) {
                int i = 64 * word + 4 * nibble + bit;
                double entry = i < diagonal.length ? diagonal[i] : 0;
                for (int signs = 0; signs < 1 << bit; signs++) {
                    table[base + signs + (1 << bit)] = table[base + signs] - entry;
                    table[base + signs] += entry;
                }
            }
        }
    }

    private static double lookUp(double[] table, long signs) {
        double low = 0;
        double high = 0;
        for (int nibble = 0; nibble < NIBBLES / 2; nibble++) {
            low += table[16 * nibble + ((int) (signs >>> (4 * nibble)) & 15)];
            high += table[16 * nibble + 128 + ((int) (signs >>> (4 * nibble + 32)) & 15)];
        }
        return low + high;
    }
}
