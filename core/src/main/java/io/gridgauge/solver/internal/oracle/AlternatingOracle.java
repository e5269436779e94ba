package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import java.util.Arrays;

/**
 * Alternating maximisation: from a random start, each factor in turn takes the signs of its contraction with the other
 * two. It is quick and usually good, and proves nothing.
 */
public final class AlternatingOracle {
    private static final ThreadLocal<SignAscent> ASCENT_OF_THREAD = ThreadLocal.withInitial(SignAscent::new);
    /** Before it gives up on a target, the search tries this many times its usual starts. */
    private static final int PERSISTENCE = 3;

    private final Shape shape;
    private final int starts;
    /** SplitMix64's whole state; the JDK's generators do not give theirs up for a checkpoint. */
    public long randomState;

    public AlternatingOracle(Shape shape, int starts, long seed) {
        this.shape = shape;
        this.starts = starts;
        randomState = seed;
    }

    /** @param direction may be larger than the shape */
    Separation search(double[][] direction, double target) {
        SignAscent ascent = ASCENT_OF_THREAD.get();
        ascent.prepare(shape);
        double best = climb(ascent, direction);
        Atom vertex = ascent.atom();
        for (int start = 1; start < (best < target ? PERSISTENCE * starts : starts); start++) {
            double score = climb(ascent, direction);
            if (score > best) {
                best = score;
                vertex = ascent.atom();
            }
        }
        return new Separation(vertex, best, Double.POSITIVE_INFINITY);
    }

    /** The direction in arrays of exactly the shape. */
    double[][] trimmed(double[][] direction) {
        double[][] copy = new double[shape.times()][];
        Arrays.setAll(copy, t -> Arrays.copyOf(direction[t], shape.sliceSize()));
        return copy;
    }

    private double climb(SignAscent ascent, double[][] direction) {
        randomise(ascent.times, shape.times());
        randomise(ascent.quantities, shape.quantities());
        return ascent.climb(direction);
    }

    private void randomise(double[] signs, int count) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits = i % 64 == 0 ? nextRandom() : bits >>> 1;
            signs[i] = 1 - 2 * (int) (bits & 1);
        }
    }

    private long nextRandom() {
        randomState += 0x9E3779B97F4A7C15L;
        long z = (randomState ^ randomState >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }
}
