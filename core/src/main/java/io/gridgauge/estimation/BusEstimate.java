package io.gridgauge.estimation;

/**
 * A bus's voltage and injection, with their standard deviations. Generation is positive and load negative; modelled
 * shunts are not included. A dead bus has zero values and no sigmas.
 */
public record BusEstimate(
        String id,
        double vmPu,
        double vaDeg,
        double pMw,
        double qMvar,
        double vmSigmaPu,
        double vaSigmaDeg,
        double pSigmaMw,
        double qSigmaMvar,
        Basis basis) {

    /** What the values rest on. */
    public enum Basis {
        /** The step has a trusted reading of the bus's voltage or injection. */
        MEASURED,
        /** The values follow from other buses, earlier steps and the physics. */
        INFERRED,
        /** No closed path leads to a source. */
        DEAD
    }
}
