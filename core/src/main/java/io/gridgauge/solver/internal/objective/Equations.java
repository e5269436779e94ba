package io.gridgauge.solver.internal.objective;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.SignProducts;
import java.util.Arrays;
import java.util.List;

/** ½‖Ax + b‖² for a sparse A over the whole flattened tensor. Its rows may span time slices, so it cannot slide. */
public final class Equations extends Term {
    private final Shape shape;
    private final List<SparseRow> rows;
    private final double[] ones;

    public Equations(Shape shape, List<SparseRow> rows) {
        this.shape = shape;
        this.rows = List.copyOf(rows);
        ones = new double[shape.times()];
        Arrays.fill(ones, 1);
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
    public void addDescent(double[][] x, double weight, SignProducts workspace) {
        int width = shape.sliceSize();
        for (SparseRow row : rows) {
            scatter(row, -weight * (row.dot(entry -> x[entry / width][entry % width]) + row.constant()), workspace);
        }
    }

    @Override
    void fillRow(List<Atom> atoms, int k, SignProducts workspace) {
        Atom atom = atoms.get(k);
        int width = shape.sliceSize();
        workspace.clearTensor();
        gram.pull[k] = 0;
        for (SparseRow row : rows) {
            double image = row.dot(entry -> atom.timeSign(entry / width) * atom.pattern()[entry % width]);
            gram.pull[k] -= image * row.constant();
            scatter(row, image, workspace);
        }
        workspace.contract(ones, atoms, gram.rows[k]);
    }

    private void scatter(SparseRow row, double scale, SignProducts workspace) {
        int width = shape.sliceSize();
        for (int j = 0; j < row.entries().length; j++) {
            workspace.tensor[row.entries()[j] / width][row.entries()[j] % width] += scale * row.coefficients()[j];
        }
    }
}
