package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.activeset.ActiveSet;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.objective.Objective;
import io.gridgauge.solver.internal.oracle.Separator;
import java.nio.DoubleBuffer;
import java.nio.LongBuffer;

/** Everything that a solver needs, besides its losses, to go on bit for bit as it would have. */
public final class SolverState {
    private static final long VERSION = 1;
    private static final int HEADER = 4;

    private final long[] bits;
    private final double[] numbers;

    /** Wraps the two arrays of an earlier state. */
    public SolverState(long[] bits, double[] numbers) {
        if (bits.length < HEADER || bits[0] != VERSION) {
            throw new IllegalArgumentException("The solver's saved state is not of version " + VERSION);
        }
        this.bits = bits;
        this.numbers = numbers;
    }

    /** The version, counters and atoms. */
    public long[] bits() {
        return bits;
    }

    /** The weights and caches. */
    public double[] numbers() {
        return numbers;
    }

    static SolverState of(Shape shape, ActiveSet active, long slides, Separator separator) {
        Objective objective = active.objective;
        LongBuffer bits = LongBuffer.allocate(HEADER + active.size() * Atom.words(shape));
        bits.put(VERSION).put(active.size()).put(slides).put(separator.heuristic.randomState);
        active.atoms.forEach(atom -> bits.put(atom.toBits()));
        int[] cached = {0};
        objective.forEachSaved(active.atoms, gram -> cached[0] += gram.savedLength());
        DoubleBuffer numbers = DoubleBuffer.allocate(3 + objective.terms().size() + active.size() + cached[0]);
        numbers.put(objective.radius()).put(separator.gain).put(objective.termWeights());
        numbers.put(active.weights, 0, active.size() + 1);
        objective.forEachSaved(active.atoms, cache -> cache.save(numbers));
        return new SolverState(bits.array(), numbers.array());
    }

    /** How many slides there had been. */
    long slides() {
        return bits[2];
    }

    void restore(Shape shape, ActiveSet active, Separator separator) {
        int size = (int) bits[1];
        if (bits.length != HEADER + size * Atom.words(shape)) {
            throw new IllegalArgumentException("The solver's saved state is not for a tensor of " + shape);
        }
        separator.heuristic.randomState = bits[3];
        LongBuffer factors = LongBuffer.wrap(bits).position(HEADER);
        long[] atom = new long[Atom.words(shape)];
        active.atoms.clear();
        for (int k = 0; k < size; k++) {
            factors.get(atom);
            active.append(Atom.fromBits(shape, atom));
        }
        DoubleBuffer in = DoubleBuffer.wrap(numbers);
        active.objective.setRadius(in.get());
        separator.gain = in.get();
        in.get(active.objective.termWeights()).get(active.weights, 0, size + 1);
        active.objective.forEachSaved(active.atoms, cache -> cache.restore(size, in));
    }
}
