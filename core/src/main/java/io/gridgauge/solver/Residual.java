package io.gridgauge.solver;

import io.gridgauge.solver.internal.objective.SparseRow;
import java.util.ArrayList;
import java.util.List;

/**
 * One affine equation that the tensor should nearly satisfy: constant + Σ coefficient · ψ(time, quantity, site) ≈ 0.
 * It may tie any entries together, across time as well.
 */
public final class Residual {
    private record Summand(double coefficient, int time, int quantity, int site) {}

    private final double constant;
    private final List<Summand> summands = new ArrayList<>();

    /** Starts a residual at its constant. */
    public Residual(double constant) {
        this.constant = Completion.finite(constant, "A residual's constant");
    }

    /** Adds a multiple of one entry, and returns this residual. */
    public Residual plus(double coefficient, int time, int quantity, int site) {
        summands.add(new Summand(Completion.finite(coefficient, "A coefficient"), time, quantity, site));
        return this;
    }

    SparseRow toRow(Shape shape) {
        return new SparseRow(
                summands.stream()
                        .mapToInt(s -> shape.index(s.time, s.quantity, s.site))
                        .toArray(),
                summands.stream().mapToDouble(Summand::coefficient).toArray(),
                constant);
    }
}
