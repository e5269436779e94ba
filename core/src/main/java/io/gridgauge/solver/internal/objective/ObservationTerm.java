package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;

/** A {@link SliceTerm} whose losses are all {@link Observations}, so that a Gram row is nothing but bit counts. */
public final class ObservationTerm extends SliceTerm {
    public ObservationTerm(Shape shape) {
        super(shape);
    }

    @Override
    public Term copy(Shape shape) {
        return copyLossesTo(new ObservationTerm(shape));
    }

    @Override
    void fillRow(List<Atom> atoms, int k, SignProducts workspace) {
        Atom atom = atoms.get(k);
        Observations[] slices = Arrays.copyOf(losses, losses.length, Observations[].class);
        long[] differing = new long[atom.patternBits.length];
        for (int l = 0; l < atoms.size(); l++) {
            Atom other = atoms.get(l);
            Arrays.setAll(differing, w -> atom.patternBits[w] ^ other.patternBits[w]);
            double sum = 0;
            for (int t = 0; t < slices.length; t++) {
                sum += atom.course[t] * other.course[t] * slices[t].agreement(differing);
            }
            gram.rows[k][l] = sum;
        }
        gram.pull[k] = 0;
        for (int t = 0; t < slices.length; t++) {
            gram.pull[k] += atom.course[t] * Vectors.dot(slices[t].pull(), atom.pattern());
        }
    }
}
