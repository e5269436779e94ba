package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;

/**
 * What follows when alternating maximisation falls short of a target: it finds a vertex that beats the target, or tries
 * to prove that none does. Every limit counts work, not time.
 */
public abstract class Prover {
    /** Takes the heuristic's word. Every gap is then an estimate. */
    public static final Prover NONE = new Prover() {
        @Override
        public Separation improve(double[][] direction, double target, Separation found) {
            return found;
        }
    };

    public Prover() {}

    /** Enumeration where it takes no more than the given additions, and otherwise {@link #NONE}. */
    public static Prover enumerationWithin(Shape shape, double additions) {
        return Enumeration.additions(shape) <= additions ? new Enumeration(shape) : NONE;
    }

    /**
     * The whole chain: enumeration where it takes no more than the given additions; otherwise the spectral bound, and
     * then, if that leaves the question open and the program is small enough to be worth a try, the MILP.
     *
     * @param milpNodes limits each branch-and-bound search; 0 leaves the MILP out
     */
    public static Prover chain(Shape shape, double additions, int milpNodes) {
        if (Enumeration.additions(shape) <= additions) {
            return new Enumeration(shape);
        }
        Prover bound = new SpectralBound();
        if (milpNodes == 0 || Milp.rows(shape) > Milp.MAX_ROWS) {
            return bound;
        }
        Prover milp = new Milp(shape, milpNodes);
        return new Prover() {
            @Override
            public Separation improve(double[][] direction, double target, Separation found) {
                Separation bounded = bound.improve(direction, target, found);
                return bounded.bound() <= target ? bounded : milp.improve(direction, target, bounded);
            }
        };
    }

    /** Returns an answer that is no worse than {@code found}, in its vertex and in its bound. */
    abstract Separation improve(double[][] direction, double target, Separation found);
}
