package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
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
    double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        Atom atom = atoms.get(k);
        long[] pattern = atom.patternBits();
        long[] differing = scratch.words(pattern.length);
        for (int l = 0; l < atoms.size(); l++) {
            Atom other = atoms.get(l);
            for (int w = 0; w < pattern.length; w++) {
                differing[w] = pattern[w] ^ other.patternBits()[w];
            }
            double sum = 0;
            for (int t = 0; t < losses.length; t++) {
                sum += atom.timeSign(t) * other.timeSign(t) * ((Observations) losses[t]).agreement(differing);
            }
            row[l] = sum;
        }
        double pull = 0;
        for (int t = 0; t < losses.length; t++) {
            pull += atom.timeSign(t) * pullOn(losses[t], atoms, k, scratch);
        }
        return pull;
    }
}
