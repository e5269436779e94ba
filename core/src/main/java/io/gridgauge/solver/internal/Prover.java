package io.gridgauge.solver.internal;

/** What follows when alternating maximisation fails: it finds a vertex that reaches the target, or tries to prove that none does. */
public abstract class Prover {
    /** Takes the heuristic's word. Every gap is then an estimate. */
    public static final Prover NONE = new Prover() {
        @Override
        Separation improve(double[][] direction, double target, Separation found) {
            return found;
        }
    };

    Prover() {}

    /** Returns an answer that is no worse than {@code found}, in its vertex and in its bound. */
    abstract Separation improve(double[][] direction, double target, Separation found);
}
