package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import io.gridgauge.solver.internal.atoms.Signs;
import java.util.List;

/** ½‖Ax + b‖² for a sparse A over the whole flattened tensor. Its rows may span time slices, so it cannot slide. */
public final class Equations extends Term {
    private final Shape shape;
    private final List<SparseRow> rows;

    public Equations(Shape shape, List<SparseRow> rows) {
        this.shape = shape;
        this.rows = List.copyOf(rows);
    }

    @Override
    public Term copy(Shape same) {
        return new Equations(same, rows);
    }

    @Override
    public double constant() {
        double sum = 0;
        for (SparseRow row : rows) {
            sum += 0.5 * row.constant() * row.constant();
        }
        return sum;
    }

    @Override
    void addDescent(double[][] x, double weight, SolverScratch scratch) {
        int width = shape.sliceSize();
        double[][] descent = scratch.products().tensor();
        for (SparseRow row : rows) {
            scatter(row, -weight * (row.dot(entry -> x[entry / width][entry % width]) + row.constant()), descent);
        }
    }

    @Override
    double computeRow(List<Atom> atoms, int k, SolverScratch scratch, double[] out) {
        Atom atom = atoms.get(k);
        int width = shape.sliceSize();
        SignProducts products = scratch.products();
        products.clearTensor();
        double pull = 0;
        for (SparseRow row : rows) {
            double image = row.dot(entry -> atom.timeSign(entry / width) * atom.patternSign(entry % width));
            pull -= image * row.constant();
            scatter(row, image, products.tensor());
        }
        products.contract(new long[Signs.words(shape.times())], atoms, out);
        return pull;
    }

    private void scatter(SparseRow row, double scale, double[][] tensor) {
        int width = shape.sliceSize();
        for (int j = 0; j < row.entries().length; j++) {
            tensor[row.entries()[j] / width][row.entries()[j] % width] += scale * row.coefficients()[j];
        }
    }
}
