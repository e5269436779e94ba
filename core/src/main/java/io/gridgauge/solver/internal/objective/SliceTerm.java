package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sum of one {@link SliceLoss} for each time slice. All start as {@link SliceLoss#none}. */
public class SliceTerm extends SlidingTerm {
    /** Taking out a slice that outweighs the rest by this much leaves too few good digits in the cache. */
    private static final double MAX_CANCELLATION = 1e4;

    final SliceLoss[] losses;
    /** The newest slice's quadratic in the atoms' patterns, during a slide. */
    private @Nullable Gram incoming;

    private double removedTrace;

    public SliceTerm(Shape shape) {
        losses = new SliceLoss[shape.times()];
        Arrays.fill(losses, SliceLoss.none(shape.sliceSize()));
    }

    /** The loss of the given slice; 0 is the oldest. */
    public SliceLoss loss(int time) {
        return losses[time];
    }

    @Override
    public Term copy(Shape shape) {
        return copyLossesTo(new SliceTerm(shape));
    }

    final Term copyLossesTo(SliceTerm other) {
        System.arraycopy(losses, 0, other.losses, 0, losses.length);
        return other;
    }

    @Override
    public double constant() {
        double sum = 0;
        for (SliceLoss loss : losses) {
            sum += loss.constant();
        }
        return sum;
    }

    @Override
    void addDescent(double[][] x, double weight, SolverScratch scratch) {
        double[][] descent = scratch.products().tensor();
        for (int t = 0; t < losses.length; t++) {
            losses[t].addDescent(x[t], weight, descent[t], scratch);
        }
    }

    @Override
    double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] row) {
        SignProducts products = scratch.products();
        Atom atom = atoms.get(k);
        double[] pattern = products.pattern(atoms, k);
        double pull = 0;
        for (int t = 0; t < losses.length; t++) {
            pull += atom.timeSign(t) * losses[t].curvatureAndPull(pattern, products.tensor()[t], scratch);
        }
        products.contract(atom.timeBits(), atoms, row);
        return pull;
    }

    /** Forgets the oldest slice and takes the loss of the new one, whose quadratic may be kept in {@code room}. */
    void advance(List<Atom> atoms, SliceLoss newest, Gram room, SolverScratch scratch) {
        takeOut(atoms, 0, scratch);
        System.arraycopy(losses, 1, losses, 0, losses.length - 1);
        losses[losses.length - 1] = newest;
        incoming = onPatterns(atoms, newest, room, scratch);
    }

    @Override
    void addNewSliceCost(List<Atom> atoms, double[] previous, double weight, Gram cost, SolverScratch scratch) {
        cost.add(weight, weight, Objects.requireNonNull(incoming));
    }

    @Override
    void settle(List<Atom> atoms, SolverScratch scratch) {
        putIn(atoms, losses.length - 1, Objects.requireNonNull(incoming), scratch);
        incoming = null;
    }

    /** Replaces one slice's loss. */
    public void replace(List<Atom> atoms, int time, SliceLoss loss, SolverScratch scratch) {
        takeOut(atoms, time, scratch);
        losses[time] = loss;
        putIn(atoms, time, onPatterns(atoms, loss, scratch.part, scratch), scratch);
    }

    /** Replaces the losses of the newest slices, given oldest first, and recomputes the cache. */
    public void replaceNewest(List<Atom> atoms, List<? extends SliceLoss> newest, SolverScratch scratch) {
        for (int i = 0; i < newest.size(); i++) {
            losses[losses.length - newest.size() + i] = newest.get(i);
        }
        rebuild(atoms, scratch);
    }

    /** The loss as a quadratic in the coefficients of the atoms' patterns, for which {@code room} may be used. */
    Gram onPatterns(List<Atom> atoms, SliceLoss loss, Gram room, SolverScratch scratch) {
        room.resize(atoms.size());
        loss.project(atoms, scratch, room);
        return room;
    }

    /** gᵀuₖ. */
    static double pullOn(SliceLoss loss, List<Atom> atoms, int k, SolverScratch scratch) {
        return Vectors.dot(
                loss.pull(scratch.spareSlice()),
                scratch.products().pattern(atoms, k),
                scratch.shape().sliceSize());
    }

    private void takeOut(List<Atom> atoms, int time, SolverScratch scratch) {
        Gram leaving = onPatterns(atoms, losses[time], scratch.part, scratch);
        removedTrace = leaving.trace();
        cache.addSlice(-1, signsAt(atoms, time, scratch), leaving);
    }

    private void putIn(List<Atom> atoms, int time, Gram slice, SolverScratch scratch) {
        cache.addSlice(1, signsAt(atoms, time, scratch), slice);
        if (!(removedTrace <= MAX_CANCELLATION * cache.trace())) {
            rebuild(atoms, scratch);
        }
    }

    private static double[] signsAt(List<Atom> atoms, int time, SolverScratch scratch) {
        double[] signs = scratch.row(atoms.size());
        for (int k = 0; k < atoms.size(); k++) {
            signs[k] = atoms.get(k).timeSign(time);
        }
        return signs;
    }
}
