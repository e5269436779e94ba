package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Signs;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** ½‖W∘(x − y)‖² for one slice's observed entries y. Its Gram entries are bit counts under the mask W. */
public final class Observations implements SliceLoss {
    private final double[] values;
    private final double[] mask;
    private final long[] maskBits;
    private final int firstWord;
    private final int count;
    private final double largest;
    private final double constant;

    /** Copies one value for each entry of the slice, NaN where it was not observed. */
    public Observations(double[] slice) {
        values = new double[slice.length];
        mask = new double[slice.length];
        maskBits = new long[Signs.words(slice.length)];
        int seen = 0;
        for (int i = 0; i < slice.length; i++) {
            if (!Double.isNaN(slice[i])) {
                values[i] = slice[i];
                mask[i] = 1;
                Signs.flip(maskBits, i);
                seen++;
            }
        }
        firstWord = (int) Arrays.stream(maskBits).takeWhile(word -> word == 0).count();
        count = seen;
        largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        constant = 0.5 * Vectors.dot(values, values);
    }

    /** The inverse of {@link #entries} and {@link #values}. */
    public static Observations of(int sliceSize, int[] entries, double[] values) {
        double[] slice = new double[sliceSize];
        Arrays.fill(slice, Double.NaN);
        for (int j = 0; j < entries.length; j++) {
            slice[entries[j]] = values[j];
        }
        return new Observations(slice);
    }

    public int count() {
        return count;
    }

    /** The largest absolute value observed, or 0. */
    public double largest() {
        return largest;
    }

    /** The observed entries, ascending. */
    public int[] entries() {
        return IntStream.range(0, mask.length).filter(i -> mask[i] != 0).toArray();
    }

    /** The values of {@link #entries}. */
    public double[] values() {
        return Arrays.stream(entries()).mapToDouble(i -> values[i]).toArray();
    }

    /** The observed entries at which two patterns agree, less those at which they differ. */
    int agreement(long[] differing) {
        int differ = 0;
        for (int w = firstWord; w < maskBits.length; w++) {
            differ += Long.bitCount(differing[w] & maskBits[w]);
        }
        return count - 2 * differ;
    }

    @Override
    public void curvature(double[] x, double[] out) {
        for (int i = 0; i < mask.length; i++) {
            out[i] = mask[i] * x[i];
        }
    }

    @Override
    public double[] pull(double[] spare) {
        return values;
    }

    @Override
    public double constant() {
        return constant;
    }

    @Override
    public void project(List<Atom> atoms, SolverScratch scratch, Gram out) {
        for (int k = 0; k < atoms.size(); k++) {
            long[] pattern = atoms.get(k).patternBits();
            double[] row = out.row(k);
            for (int l = 0; l <= k; l++) {
                row[l] = Signs.dot(pattern, atoms.get(l).patternBits(), maskBits, count);
            }
            out.pull()[k] =
                    count == 0 ? 0 : Vectors.dot(values, scratch.products().pattern(atoms, k));
        }
    }
}
