package io.gridgauge.solver.internal.atoms;

import io.gridgauge.solver.Shape;
import java.util.Arrays;

/**
 * A vertex a⊗b⊗c of the unit gauge ball, as packed {@link Signs}. Its <em>pattern</em> b⊗c is what it puts in every time
 * slice, up to that slice's sign in a. The pattern never changes; the time signs slide with the window.
 */
public final class Atom {
    private final Shape shape;
    private final long[] timeBits;
    private final long[] patternBits;

    private Atom(Shape shape) {
        this.shape = shape;
        timeBits = new long[Signs.words(shape.times())];
        patternBits = new long[Signs.words(shape.sliceSize())];
    }

    /** The atom whose factors are the signs of the given vectors, which may be longer than the shape. */
    public static Atom ofSigns(Shape shape, double[] times, double[] quantities, double[] sites) {
        Atom atom = new Atom(shape);
        for (int t = 0; t < shape.times(); t++) {
            Signs.set(atom.timeBits, t, times[t] < 0);
        }
        for (int n = 0, i = 0; n < shape.quantities(); n++) {
            for (int m = 0; m < shape.sites(); m++) {
                Signs.set(atom.patternBits, i++, (quantities[n] < 0) != (sites[m] < 0));
            }
        }
        return atom;
    }

    /** The sign, ±1, of the given time slice. */
    public double timeSign(int time) {
        return Signs.get(timeBits, time);
    }

    /** The sign, ±1, of one entry of b⊗c. */
    public double patternSign(int entry) {
        return Signs.get(patternBits, entry);
    }

    /** The array is shared: do not change it. */
    public long[] timeBits() {
        return timeBits;
    }

    /** The array is shared: do not change it. */
    public long[] patternBits() {
        return patternBits;
    }

    /** The N·M signs of b⊗c, in a new array. */
    double[] pattern() {
        double[] pattern = new double[shape.sliceSize()];
        Signs.unpack(patternBits, pattern, pattern.length);
        return pattern;
    }

    /** The inner product with a tensor. */
    public double dot(double[][] tensor) {
        double[] pattern = pattern();
        double sum = 0;
        for (int t = 0; t < shape.times(); t++) {
            sum += timeSign(t) * Vectors.dot(pattern, tensor[t]);
        }
        return sum;
    }

    /** Drops the oldest time sign and repeats the newest. */
    public void slide() {
        int last = shape.times() - 1;
        long newest = Signs.bit(timeBits, last);
        for (int w = 0; w < timeBits.length; w++) {
            timeBits[w] = Signs.next(timeBits, w);
        }
        timeBits[last >>> 6] |= newest << last;
    }

    public void flip(int time) {
        Signs.flip(timeBits, time);
    }

    /** Whether the two are the same tensor, though their factors may differ by a sign. */
    public boolean sameTensor(Atom other) {
        int times = Signs.dot(timeBits, other.timeBits, shape.times());
        return Math.abs(times) == shape.times()
                && times * Signs.dot(patternBits, other.patternBits, shape.sliceSize()) == shape.size();
    }

    /** The three factors, end to end, each starting at a new word. */
    public long[] toBits() {
        long[] bits = Arrays.copyOf(timeBits, words(shape));
        for (int n = 0; n < shape.quantities(); n++) {
            Signs.set(bits, firstQuantityBit(shape) + n, patternSign(n * shape.sites()) != patternSign(0));
        }
        for (int m = 0; m < shape.sites(); m++) {
            Signs.set(bits, firstSiteBit(shape) + m, patternSign(m) < 0);
        }
        return bits;
    }

    public static Atom fromBits(Shape shape, long[] bits) {
        double[] signs = new double[Long.SIZE * bits.length];
        Signs.unpack(bits, signs, signs.length);
        return ofSigns(
                shape,
                signs,
                Arrays.copyOfRange(signs, firstQuantityBit(shape), firstSiteBit(shape)),
                Arrays.copyOfRange(signs, firstSiteBit(shape), signs.length));
    }

    /** The length of {@link #toBits}. */
    public static int words(Shape shape) {
        return Signs.words(shape.times()) + Signs.words(shape.quantities()) + Signs.words(shape.sites());
    }

    private static int firstQuantityBit(Shape shape) {
        return Long.SIZE * Signs.words(shape.times());
    }

    private static int firstSiteBit(Shape shape) {
        return firstQuantityBit(shape) + Long.SIZE * Signs.words(shape.quantities());
    }
}
