package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.SignedSums;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The working memory of one call on a solver. A thread's solvers share one, which grows to the largest of them, so that
 * a solver at rest holds only its losses, its atoms and their Gram matrices. Arrays may be longer than is asked for.
 */
public final class SolverScratch {
    private static final ThreadLocal<SolverScratch> OF_THREAD = ThreadLocal.withInitial(SolverScratch::new);

    public final SignedSums sums = new SignedSums();
    /** The objective's Gram matrix, throughout a solve. */
    final SymmetricMatrix curvature = new SymmetricMatrix();
    /** For a sum of terms. */
    final Gram total = new Gram();
    /** For one term or one slice. */
    final Gram part = new Gram();

    private final SignProducts products = new SignProducts();
    /** What each term of a slide holds between taking its new slice and settling. */
    private final List<Gram> incoming = new ArrayList<>();

    private Shape shape = new Shape(1, 1, 1);
    private boolean productsPrepared;
    private double[] slice = {};
    private double[] spareSlice = {};
    private double[] row = {};
    private double[] spareRow = {};
    private long[] words = {};
    private int[] counts = {};

    private SolverScratch() {}

    /** This thread's, ready for a solver of this shape. Whatever it held for another solver is lost. */
    public static SolverScratch of(Shape shape) {
        SolverScratch scratch = OF_THREAD.get();
        scratch.shape = shape;
        scratch.productsPrepared = false;
        scratch.slice = Vectors.atLeast(scratch.slice, shape.sliceSize());
        scratch.spareSlice = Vectors.atLeast(scratch.spareSlice, shape.sliceSize());
        return scratch;
    }

    public Shape shape() {
        return shape;
    }

    public SignProducts products() {
        if (!productsPrepared) {
            products.prepare(shape);
            productsPrepared = true;
        }
        return products;
    }

    double[] slice() {
        return slice;
    }

    double[] spareSlice() {
        return spareSlice;
    }

    /** One number for each of so many atoms. */
    public double[] row(int atoms) {
        row = Vectors.atLeast(row, atoms);
        return row;
    }

    double[] spareRow(int atoms) {
        spareRow = Vectors.atLeast(spareRow, atoms);
        return spareRow;
    }

    long[] words(int count) {
        words = words.length >= count ? words : new long[count];
        return words;
    }

    int[] zeroCounts(int count) {
        counts = counts.length >= count ? counts : new int[count];
        Arrays.fill(counts, 0, count, 0);
        return counts;
    }

    Gram incoming(int term) {
        while (incoming.size() <= term) {
            incoming.add(new Gram());
        }
        return incoming.get(term);
    }
}
