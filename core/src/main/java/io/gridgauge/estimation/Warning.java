package io.gridgauge.estimation;

/** Something wrong with the feeder as a whole, with its likely cause in words. */
public record Warning(Kind kind, String message) {

    /** The likely cause. */
    public enum Kind {
        /** Loads seem to arrive as positive injections. */
        WRONG_SIGN,
        /** Readings seem to be in another unit than their quantity names. */
        WRONG_UNIT,
        /** The readings keep disagreeing with the network model, as with a wrong tap or switch state. */
        MODEL_MISMATCH,
        /** The method broke down in this step. */
        SOLVER_FAILURE
    }
}
