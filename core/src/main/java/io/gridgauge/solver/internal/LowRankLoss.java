package io.gridgauge.solver.internal;

import java.util.List;

/** A slice loss whose curvature is diag(d) + Σ scales[r] · vᵣvᵣᵀ. */
public final class LowRankLoss implements SliceLoss {
    private static final int NIBBLES = 16;

    private final double[] diagonal;
    private final double[][] vectors;
    private final double[] scales;
    private final double[] pull;
    private final double constant;

    /** Keeps the arrays. Scales may be negative, as long as the whole curvature is positive semidefinite. */
    public LowRankLoss(double[] diagonal, double[][] vectors, double[] scales, double[] pull, double constant) {
        this.diagonal = diagonal;
        this.vectors = vectors;
        this.scales = scales;
        this.pull = pull;
        this.constant = constant;
    }

    @Override
    public void curvature(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = diagonal[i] * x[i];
        }
        for (int r = 0; r < vectors.length; r++) {
            Vectors.add(out, scales[r] * Vectors.dot(vectors[r], x), vectors[r]);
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

    @Override
    public void patternGram(List<Atom> atoms, double[][] out) {
        diagonalGram(atoms, out);
        double[] along = new double[atoms.size()];
        for (int r = 0; r < vectors.length; r++) {
            for (int k = 0; k < along.length; k++) {
                along[k] = Vectors.dot(vectors[r], atoms.get(k).pattern());
                Vectors.add(out[k], scales[r] * along[k], along, k + 1);
            }
        }
    }

    /** Σ dᵢuₖᵢuₗᵢ depends only on where two patterns differ, so it is looked up four bits at a time. */
    private void diagonalGram(List<Atom> atoms, double[][] out) {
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
