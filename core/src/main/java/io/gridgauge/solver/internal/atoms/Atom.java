package io.gridgauge.solver.internal.atoms;

import io.gridgauge.solver.Shape;
import java.util.Arrays;

/**
 * A vertex a⊗b⊗c of the unit gauge ball, kept as its three bit-packed factors. Its <em>pattern</em> b⊗c is what it puts
 * in every time slice, up to that slice's sign. The pattern never changes; the time signs slide with the window.
 */
public final class Atom {
    private final Shape shape;
    public final long[] timeBits;
    final long[] quantityBits;
    final long[] siteBits;
    public final long[] patternBits;

    /** The time factor and the pattern once more, as numbers for the vector loops. */
    public final double[] course;

    private final double[] pattern;

    public Atom(Shape shape, long[] timeBits, long[] quantityBits, long[] siteBits) {
        this.shape = shape;
        this.timeBits = timeBits;
        this.quantityBits = quantityBits;
        this.siteBits = siteBits;
        course = new double[shape.times()];
        Arrays.setAll(course, t -> Signs.get(timeBits, t));
        pattern = new double[shape.sliceSize()];
        for (int n = 0, i = 0; n < shape.quantities(); n++) {
            double sign = Signs.get(quantityBits, n);
            for (int m = 0; m < shape.sites(); m++) {
                pattern[i++] = sign * Signs.get(siteBits, m);
            }
        }
        patternBits = Signs.pack(pattern);
    }

    /** The atom whose factors are the signs of the given vectors. */
    public static Atom ofSigns(double[] times, double[] quantities, double[] sites) {
        Shape shape = new Shape(times.length, quantities.length, sites.length);
        return new Atom(shape, Signs.pack(times), Signs.pack(quantities), Signs.pack(sites));
    }

    /** The sign, ±1, of the given time slice. */
    public double timeSign(int time) {
        return course[time];
    }

    /** The N·M signs of b⊗c. The array is shared: do not change it. */
    public double[] pattern() {
        return pattern;
    }

    /** The inner product with a tensor. */
    public double dot(double[][] tensor) {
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
        System.arraycopy(course, 1, course, 0, last);
    }

    public void flip(int time) {
        Signs.flip(timeBits, time);
        course[time] = -course[time];
    }

    /** Whether the two are the same tensor, though their factors may differ by a sign. */
    public boolean sameTensor(Atom other) {
        int times = Signs.dot(timeBits, other.timeBits, shape.times());
        return Math.abs(times) == shape.times()
                && times * Signs.dot(patternBits, other.patternBits, pattern.length) == shape.size();
    }

    /** The three factors, end to end. */
    public long[] toBits() {
        long[] bits = Arrays.copyOf(timeBits, words(shape));
        System.arraycopy(quantityBits, 0, bits, timeBits.length, quantityBits.length);
        System.arraycopy(siteBits, 0, bits, timeBits.length + quantityBits.length, siteBits.length);
        return bits;
    }

    public static Atom fromBits(Shape shape, long[] bits) {
        int quantities = Signs.words(shape.times());
        int sites = quantities + Signs.words(shape.quantities());
        return new Atom(
                shape,
                Arrays.copyOf(bits, quantities),
                Arrays.copyOfRange(bits, quantities, sites),
                Arrays.copyOfRange(bits, sites, bits.length));
    }

    /** The length of {@link #toBits}. */
    public static int words(Shape shape) {
        return Signs.words(shape.times()) + Signs.words(shape.quantities()) + Signs.words(shape.sites());
    }
}
