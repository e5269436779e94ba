package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Signs;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.List;

/**
 * ½ Σ ‖xₜ − xₜ₋₁‖² over consecutive slices. Its Gram entries are products of bit counts, which are exact, and so quick
 * that it keeps no cache.
 */
public final class SmoothnessTerm extends SlidingTerm {
    private final Shape shape;
    /** The slices that have a successor. */
    private final long[] inner;

    public SmoothnessTerm(Shape shape) {
        this.shape = shape;
        inner = new long[Signs.words(shape.times())];
        for (int t = 0; t < shape.times() - 1; t++) {
            Signs.flip(inner, t);
        }
    }

    @Override
    public Term copy(Shape same) {
        return new SmoothnessTerm(same);
    }

    @Override
    double constant() {
        return 0;
    }

    @Override
    void addDescent(double[][] x, double weight, SolverScratch scratch) {
        for (int t = 0; t < shape.times(); t++) {
            double[] before = x[Math.max(t - 1, 0)];
            double[] now = x[t];
            double[] after = x[Math.min(t + 1, shape.times() - 1)];
            double[] out = scratch.products().tensor()[t];
            for (int i = 0, size = shape.sliceSize(); i < size; i++) {
                out[i] += weight * ((before[i] - now[i]) + (after[i] - now[i]));
            }
        }
    }

    @Override
    Gram gram(List<Atom> atoms, SolverScratch scratch) {
        Gram gram = scratch.part;
        gram.resize(atoms.size());
        long[] packed = pack(atoms, scratch);
        for (int k = 0; k < atoms.size(); k++) {
            fill(packed, atoms.size(), k, k + 1, scratch, gram.row(k));
            gram.pull()[k] = 0;
        }
        return gram;
    }

    @Override
    double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        fill(pack(atoms, scratch), atoms.size(), k, atoms.size(), scratch, row);
        return 0;
    }

    @Override
    double refresh(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        return computeRow(atoms, k, scratch, row);
    }

    @Override
    void removed(int k) {
        // There is no cache.
    }

    /** The atoms side by side: for each word of time, where their signs jump and what they are; then their patterns. */
    private long[] pack(List<Atom> atoms, SolverScratch scratch) {
        int size = atoms.size();
        long[] packed = scratch.words(size * (2 * inner.length + Signs.words(shape.sliceSize())));
        for (int k = 0; k < size; k++) {
            int at = k;
            long[] times = atoms.get(k).timeBits();
            for (int w = 0; w < inner.length; w++, at += 2 * size) {
                packed[at] = (times[w] ^ Signs.next(times, w)) & inner[w];
                packed[at + size] = times[w];
            }
            for (long word : atoms.get(k).patternBits()) {
                packed[at] = word;
                at += size;
            }
        }
        return packed;
    }

    /** Each step at which two atoms jump adds 4·uₖᵀuₗ if they jump the same way, and otherwise takes it off. */
    private void fill(long[] packed, int size, int k, int count, SolverScratch scratch, double[] row) {
        int[] counts = differingSigns(packed, size, k, count, scratch);
        for (int jumps = 0; jumps < 2 * size * inner.length; jumps += 2 * size) {
            long ownJumps = packed[jumps + k];
            long ownSigns = packed[jumps + size + k];
            for (int l = 0; l < count; l++) {
                long both = ownJumps & packed[jumps + l];
                counts[count + l] +=
                        Long.bitCount(both) - 2 * Long.bitCount(both & (ownSigns ^ packed[jumps + size + l]));
            }
        }
        long entries = shape.sliceSize();
        for (int l = 0; l < count; l++) {
            row[l] = (double) (4 * (entries - 2L * counts[l]) * counts[count + l]);
        }
    }

    /** In how many entries pattern k differs from each of the first so many, followed by as many zeros. */
    private int[] differingSigns(long[] packed, int size, int k, int count, SolverScratch scratch) {
        int[] counts = scratch.zeroCounts(2 * count);
        int first = 2 * size * inner.length;
        for (int word = first; word < first + size * Signs.words(shape.sliceSize()); word += size) {
            long own = packed[word + k];
            for (int l = 0; l < count; l++) {
                counts[l] += Long.bitCount(own ^ packed[word + l]);
            }
        }
        return counts;
    }

    @Override
    void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost, SolverScratch scratch) {
        if (shape.times() == 1) {
            return;
        }
        long[] packed = pack(atoms, scratch);
        double[] dots = scratch.row(atoms.size());
        for (int k = 0; k < atoms.size(); k++) {
            int[] differing = differingSigns(packed, atoms.size(), k, k + 1, scratch);
            for (int l = 0; l <= k; l++) {
                dots[l] = shape.sliceSize() - 2 * differing[l];
            }
            Vectors.add(cost.row(k), weight, dots);
            Vectors.add(cost.pull(), weight * previous[k], dots, k);
            cost.pull()[k] += weight * Vectors.dot(dots, previous, k + 1);
        }
    }

    @Override
    void settle(List<Atom> atoms, SolverScratch scratch) {
        // There is no cache.
    }
}
