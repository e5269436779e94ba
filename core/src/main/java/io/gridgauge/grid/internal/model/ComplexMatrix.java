package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A small square matrix of impedances or admittances. Immutable. */
public final class ComplexMatrix {
    /** A pivot this far below the largest entry is rounding error. */
    private static final double SINGULAR = 1e-14;

    private final int size;
    private final Complex[] entries;

    /** Gives the entry in a row and a column. */
    public interface Entries {
        Complex at(int row, int column);
    }

    private ComplexMatrix(int size, Complex[] entries) {
        this.size = size;
        this.entries = entries;
    }

    public static ComplexMatrix of(int size, Entries source) {
        Complex[] entries = new Complex[size * size];
        Arrays.setAll(entries, i -> source.at(i / size, i % size));
        return new ComplexMatrix(size, entries);
    }

    public static ComplexMatrix diagonal(int size, Complex value) {
        return of(size, (row, column) -> row == column ? value : Complex.ZERO);
    }

    /** The matrix of a transposed element: (2 z1 + z0) / 3 on the diagonal, and (z0 - z1) / 3 beside it. */
    public static ComplexMatrix ofSequences(int size, Complex positive, Complex zero) {
        Complex mutual = zero.minus(positive).times(1.0 / 3);
        return of(size, (row, column) -> row == column ? positive.plus(mutual) : mutual);
    }

    /** The admittance matrix, over a port's conductors, of legs that each have the given admittance. */
    public static ComplexMatrix ofLegs(int conductors, Wiring wiring, Complex admittance) {
        double[] count = new double[conductors * conductors];
        for (int leg = 0; leg < wiring.legs(conductors); leg++) {
            int end = wiring.end(leg, conductors);
            count[leg * conductors + leg]++;
            count[end * conductors + end]++;
            count[leg * conductors + end]--;
            count[end * conductors + leg]--;
        }
        return of(conductors, (row, column) -> admittance.times(count[row * conductors + column]));
    }

    public int size() {
        return size;
    }

    public Complex get(int row, int column) {
        return entries[row * size + column];
    }

    public ComplexMatrix plus(ComplexMatrix other) {
        return of(size, (row, column) -> get(row, column).plus(other.get(row, column)));
    }

    public ComplexMatrix times(double factor) {
        return of(size, (row, column) -> get(row, column).times(factor));
    }

    /** The magnitude of the largest entry; NaN if an entry is. */
    public double largest() {
        double largest = 0;
        for (Complex entry : entries) {
            largest = Math.max(largest, entry.abs());
        }
        return largest;
    }

    /** The mean of the diagonal less the mean of the rest, over the first three rows: what balanced currents see. */
    public Complex positiveSequence() {
        int phases = Math.min(size, 3);
        Complex sum = Complex.ZERO;
        for (int row = 0; row < phases; row++) {
            for (int column = 0; column < phases; column++) {
                sum = sum.plus(get(row, column).times(row == column ? 1 : -1.0 / (phases - 1)));
            }
        }
        return sum.times(1.0 / phases);
    }

    /** The matrix of the first {@code kept} conductors while the others are at zero volts: Kron's reduction. */
    public ComplexMatrix reduced(int kept) {
        return kept == size ? this : of(kept, inverse()::get).inverse();
    }

    /**
     * The inverse, by Gauss-Jordan elimination with row pivoting.
     *
     * @throws InputException if there is none
     */
    public ComplexMatrix inverse() {
        Complex[][] rows = new Complex[size][2 * size];
        for (int row = 0; row < size; row++) {
            Arrays.fill(rows[row], Complex.ZERO);
            System.arraycopy(entries, row * size, rows[row], 0, size);
            rows[row][size + row] = Complex.ONE;
        }
        double least = SINGULAR * largest();
        for (int pivot = 0; pivot < size; pivot++) {
            for (int row = pivot + 1; row < size; row++) {
                if (rows[row][pivot].abs() > rows[pivot][pivot].abs()) {
                    Complex[] larger = rows[row];
                    rows[row] = rows[pivot];
                    rows[pivot] = larger;
                }
            }
            Require.that(rows[pivot][pivot].abs() > least, "the impedance matrix is singular");
            eliminate(rows, pivot);
        }
        return of(size, (row, column) -> rows[row][size + column]);
    }

    private static void eliminate(Complex[][] rows, int pivot) {
        Complex[] lead = rows[pivot];
        Complex scale = lead[pivot].inverse();
        Arrays.setAll(lead, column -> lead[column].times(scale));
        for (int row = 0; row < rows.length; row++) {
            Complex factor = rows[row][pivot];
            for (int column = pivot; row != pivot && column < lead.length; column++) {
                rows[row][column] = rows[row][column].minus(factor.times(lead[column]));
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ComplexMatrix that && Arrays.equals(entries, that.entries);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(entries);
    }

    @Override
    public String toString() {
        return Arrays.toString(entries);
    }
}
