package io.gridgauge.solver;

import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Options;
import io.gridgauge.solver.internal.Penalty;
import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.activeset.LocalDescent;
import io.gridgauge.solver.internal.objective.Equations;
import io.gridgauge.solver.internal.objective.ObservationTerm;
import io.gridgauge.solver.internal.objective.Observations;
import io.gridgauge.solver.internal.objective.SingularValues;
import io.gridgauge.solver.internal.objective.SliceTerm;
import io.gridgauge.solver.internal.objective.SparseRow;
import io.gridgauge.solver.internal.oracle.Prover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tensor completion problem: minimise αR(ψ) + (1 − α)P(ψ) subject to ‖ψ‖± ≤ λ.
 *
 * <p>R is the mean squared error on the observed entries and P the mean of the squared {@link Residual}s. The gauge norm
 * ‖·‖± is a convex stand-in for rank, whose unit ball is the hull of the rank-one tensors of signs. All entries weigh
 * the same, so scale the quantities to similar sizes.
 *
 * <p>Each method that sets something returns this problem. A problem is not thread-safe, and gives the same result on
 * every run.
 */
public final class Completion {
    private static final Options OPTIONS = new Options(LocalDescent.SIMPLEX, 0.25, 2_000, 2, 1);
    private static final int LOCAL_STEPS = 200;
    private static final double ENUMERATION_ADDITIONS = 1 << 24;

    private final Shape shape;
    private final double radius;
    private final double[] observed;
    private final List<SparseRow> residuals = new ArrayList<>();
    private double alpha = 0.5;
    private boolean dynamic;
    private double gap = 1e-6;
    private int oracleCalls = 2_000;
    private int milpNodes;

    /**
     * Starts a problem with nothing observed.
     *
     * @param radius λ. A rank-one tensor's gauge norm is its largest absolute entry, and no tensor's is less than that;
     *     one to two times the largest entry is a good start
     */
    public Completion(Shape shape, double radius) {
        require(finite(radius, "The radius") > 0, "The radius must be positive");
        this.shape = shape;
        this.radius = radius;
        observed = new double[shape.size()];
        Arrays.fill(observed, Double.NaN);
    }

    /** Observes an entry. A later observation of the same entry replaces the earlier. */
    public Completion observe(int time, int quantity, int site, double value) {
        observed[shape.index(time, quantity, site)] = finite(value, "An observation");
        return this;
    }

    /** Adds a residual, as it stands now, to the physics. */
    public Completion penalise(Residual residual) {
        residuals.add(residual.toRow(shape));
        return this;
    }

    /** Fixes α, the weight of the observations against the physics, from 0 to 1. The default is 0.5. */
    public Completion alpha(double weight) {
        require(weight >= 0 && weight <= 1, "Alpha must lie from 0 to 1");
        alpha = weight;
        dynamic = false;
        return this;
    }

    /** Starts α at 0.5 and sets it to R/(R + P) after each oracle call. This is a heuristic, and α need not settle. */
    public Completion dynamicAlpha() {
        alpha = 0.5;
        dynamic = true;
        return this;
    }

    /** Stops at this gap or after this many oracle calls, whichever comes first. The defaults are 1e-6 and 2,000. */
    public Completion stopAt(double enoughGap, int maxOracleCalls) {
        require(enoughGap >= 0 && maxOracleCalls >= 0, "The gap and the oracle calls must not be negative");
        gap = enoughGap;
        oracleCalls = maxOracleCalls;
        return this;
    }

    /**
     * Turns to integer programming, in place of enumeration, when the heuristic oracle falls short. Each program gets
     * this many branch-and-bound nodes. It is slow, and is passed over on tensors of more than about 600 entries.
     */
    public Completion integerProgramming(int nodes) {
        require(nodes > 0, "The nodes must be positive");
        milpNodes = nodes;
        return this;
    }

    public CompletedTensor solve() {
        SliceTerm data = new ObservationTerm(shape);
        Equations physics = new Equations(shape, residuals);
        Prover prover = Prover.chain(shape, milpNodes > 0 ? 0 : ENUMERATION_ADDITIONS, milpNodes);
        Bcg solver = new Bcg(shape, List.of(data, physics), OPTIONS, prover);
        solver.setRadius(radius);
        solver.replaceNewest(
                data, IntStream.range(0, shape.times()).mapToObj(this::slice).toList());
        Penalty penalty = new Penalty(solver, data, physics, alpha, dynamic);
        penalty.setCounts(observedEntries().length, residuals.size());
        SolveResult outcome = penalty.solve(Budget.of(oracleCalls, LOCAL_STEPS).untilGap(gap), unused -> {});
        return new CompletedTensor(shape, solver, solver.certify(outcome, gap), penalty.alpha());
    }

    private Observations slice(int time) {
        return new Observations(Arrays.copyOfRange(observed, time * shape.sliceSize(), (time + 1) * shape.sliceSize()));
    }

    /**
     * The stability constant κ of {@link ErrorBound}. It depends on which entries are observed, not on their values. With
     * a dynamic α it is that of α = 0.5.
     *
     * @throws IllegalArgumentException if it would take the SVD of more than 3,000 entries that the residuals tie together
     */
    public double kappa() {
        int[] seen = observedEntries();
        List<SparseRow> rows = new ArrayList<>();
        double[] weight = {Math.sqrt(alpha / seen.length)};
        for (int entry : seen) {
            rows.add(new SparseRow(new int[] {entry}, weight, 0));
        }
        double scale = Math.sqrt((1 - alpha) / residuals.size());
        for (SparseRow row : residuals) {
            rows.add(new SparseRow(
                    row.entries(),
                    Arrays.stream(row.coefficients()).map(c -> scale * c).toArray(),
                    0));
        }
        return SingularValues.smallest(rows, shape.size());
    }

    /**
     * How far from the truth an exact solution can lie, in a study where the truth is known.
     *
     * @param truth all the entries, in the order of {@link Shape#index}
     */
    public ErrorBound errorBound(double[] truth) {
        require(truth.length == shape.size(), "The truth needs " + shape.size() + " entries, not " + truth.length);
        double noise = Arrays.stream(observedEntries())
                .mapToDouble(entry -> Math.pow(observed[entry] - truth[entry], 2))
                .average()
                .orElse(0);
        double mismatch = residuals.stream()
                .mapToDouble(row -> Math.pow(row.dot(entry -> truth[entry]) + row.constant(), 2))
                .average()
                .orElse(0);
        return new ErrorBound(kappa(), alpha * noise, (1 - alpha) * mismatch);
    }

    private int[] observedEntries() {
        return IntStream.range(0, observed.length)
                .filter(entry -> !Double.isNaN(observed[entry]))
                .toArray();
    }

    static double finite(double value, String what) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(what + " must be finite, not " + value);
        }
        return value;
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }
}
