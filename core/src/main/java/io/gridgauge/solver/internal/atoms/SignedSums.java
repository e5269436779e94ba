package io.gridgauge.solver.internal.atoms;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Inner products of 64 numbers with packed signs, by table. Each four numbers have sixteen signed sums, so a product is
 * sixteen look-ups, or eight once the tables are {@linkplain #widen widened} to bytes. All sums are in a fixed order.
 */
public final class SignedSums {
    private static final int NIBBLES = 16;

    private final double[] numbers = new double[Long.SIZE];
    private final double[] byNibble = new double[NIBBLES * 16];
    private final double[] byByte = new double[Long.BYTES * 256];

    /** Tabulates the numbers that one word of signs covers. */
    public void load(float[] values, int word) {
        int first = Long.SIZE * word;
        for (int i = 0; i < Long.SIZE; i++) {
            numbers[i] = first + i < values.length ? values[first + i] : 0;
        }
        tabulate();
    }

    private void load(double[] values, int length, int word) {
        int count = Math.min(Long.SIZE, length - Long.SIZE * word);
        System.arraycopy(values, Long.SIZE * word, numbers, 0, count);
        Arrays.fill(numbers, count, Long.SIZE, 0);
        tabulate();
    }

    private void tabulate() {
        for (int nibble = 0; nibble < NIBBLES; nibble++) {
            double lowSum = numbers[4 * nibble] + numbers[4 * nibble + 1];
            double lowDifference = numbers[4 * nibble] - numbers[4 * nibble + 1];
            double highSum = numbers[4 * nibble + 2] + numbers[4 * nibble + 3];
            double highDifference = numbers[4 * nibble + 2] - numbers[4 * nibble + 3];
            tabulateFour(16 * nibble, lowSum, lowDifference, highSum);
            tabulateFour(16 * nibble + 4, lowSum, lowDifference, -highDifference);
            tabulateFour(16 * nibble + 8, lowSum, lowDifference, highDifference);
            tabulateFour(16 * nibble + 12, lowSum, lowDifference, -highSum);
        }
    }

    private void tabulateFour(int at, double lowSum, double lowDifference, double high) {
        byNibble[at] = high + lowSum;
        byNibble[at + 1] = high - lowDifference;
        byNibble[at + 2] = high + lowDifference;
        byNibble[at + 3] = high - lowSum;
    }

    public double dot(long signs) {
        double low = 0;
        double high = 0;
        for (int nibble = 0; nibble < NIBBLES / 2; nibble++) {
            low += byNibble[16 * nibble + ((int) (signs >>> (4 * nibble)) & 15)];
            high += byNibble[16 * nibble + 128 + ((int) (signs >>> (4 * nibble + 32)) & 15)];
        }
        return low + high;
    }

    /** Prepares {@link #wideDot}, at the cost of about 150 products. */
    public void widen() {
        double[] narrow = byNibble;
        double[] wide = byByte;
        for (int b = 0; b < Long.BYTES; b++) {
            for (int low = 0; low < 16; low++) {
                double sum = narrow[32 * b + low];
                for (int high = 0; high < 16; high++) {
                    wide[256 * b + 16 * high + low] = sum + narrow[32 * b + 16 + high];
                }
            }
        }
    }

    public double wideDot(long signs) {
        double[] table = byByte;
        int low = (int) signs;
        int high = (int) (signs >>> 32);
        return ((table[low & 255] + table[256 + (low >>> 8 & 255)])
                        + (table[512 + (low >>> 16 & 255)] + table[768 + (low >>> 24)]))
                + ((table[1024 + (high & 255)] + table[1280 + (high >>> 8 & 255)])
                        + (table[1536 + (high >>> 16 & 255)] + table[1792 + (high >>> 24)]));
    }

    /** Sets out[k] to the inner product of the first {@code length} values with one factor of atom k. */
    public void dots(double[] values, int length, List<Atom> atoms, Function<Atom, long[]> factor, double[] out) {
        Arrays.fill(out, 0, atoms.size(), 0);
        for (int word = 0; word < Signs.words(length); word++) {
            load(values, length, word);
            for (int k = 0; k < atoms.size(); k++) {
                out[k] += dot(factor.apply(atoms.get(k))[word]);
            }
        }
    }

    /** The transpose of {@link #dots}: sets out to the sum of scales[k] times one factor of atom k. */
    public void combine(double[] scales, List<Atom> atoms, Function<Atom, long[]> factor, double[] out, int length) {
        for (int word = 0; word < Signs.words(length); word++) {
            Arrays.fill(byNibble, 0);
            for (int k = 0; k < atoms.size(); k++) {
                long signs = factor.apply(atoms.get(k))[word];
                for (int nibble = 0; nibble < NIBBLES; nibble++) {
                    byNibble[16 * nibble + ((int) (signs >>> (4 * nibble)) & 15)] += scales[k];
                }
            }
            for (int nibble = 0; nibble < NIBBLES; nibble++) {
                untabulate(nibble);
            }
            System.arraycopy(numbers, 0, out, Long.SIZE * word, Math.min(Long.SIZE, length - Long.SIZE * word));
        }
    }

    /** Each of the nibble's four numbers is the total of the entries where its sign is positive, less the others. */
    private void untabulate(int nibble) {
        for (int bit = 3; bit >= 0; bit--) {
            double difference = 0;
            for (int at = 16 * nibble; at < 16 * nibble + (1 << bit); at++) {
                difference += byNibble[at] - byNibble[at + (1 << bit)];
                byNibble[at] += byNibble[at + (1 << bit)];
            }
            numbers[4 * nibble + bit] = difference;
        }
    }
}
