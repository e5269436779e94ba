package io.gridgauge.estimation.internal.calibration;

/**
 * One slow unknown, whose value is 0 if the file and the meter are right.
 *
 * @param index of a stretch, a branch, a channel or a zone, by its kind
 */
record Parameter(Kind kind, int index) {
    /** Checkpoints hold the ordinals, so a new kind goes last. */
    enum Kind {
        /** The logarithm of a factor on the impedance of all lines. */
        ALL_LINES,
        /** The same for one stretch, on top of that. */
        STRETCH,
        /** The logarithm of a factor on a transformer's ratio. */
        RATIO,
        /** Further magnetising power of all transformers, as a share of each one's size. */
        ALL_CORES,
        /** The same for their iron losses. */
        IRON,
        /** The magnetising power of one transformer, on top of that of all. */
        CORE,
        /** A meter's steady offset, in its stated sigmas. */
        OFFSET,
        /** An error in the nameplates of a {@linkplain LoadZones zone}, in its sigmas. It is never applied. */
        LOAD_BIAS,
        /** A lasting error in the forecast of the sources' voltage, which is never applied either. */
        SOURCE_BIAS,
        /**
         * The same for an error that all voltmeters share. Only a capacitor's power could tell of it, and far too
         * roughly. Allowing for it leaves the mean of their offsets to their classes.
         */
        SHARED_BIAS
    }

    /** Whether it is part of the network, as opposed to a meter or a forecast. */
    boolean ofNetwork() {
        return kind.compareTo(Kind.CORE) <= 0;
    }
}
