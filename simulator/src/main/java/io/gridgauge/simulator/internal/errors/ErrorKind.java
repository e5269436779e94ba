package io.gridgauge.simulator.internal.errors;

import java.util.Locale;

/** The kinds of steady error in a network file or in the meters, each with the meaning of its size. */
public enum ErrorKind {
    /** The share by which every line's impedance is above the file's. */
    IMPEDANCE(0.25, 3),
    /** The log-normal sigma of each line's own error. */
    LENGTHS(0.3, 1),
    /** The share of transformers without a tap changer that stand one or two taps of 2.5% from the file's ratio. */
    RATIOS(0.5, 1),
    /** The share of the transformers' magnetising power that the file leaves out. */
    MAGNETISING(1, 1),
    /** How many laterals the file hangs on the wrong bus. */
    WIRING(1, 100),
    /** How many buses' loads the file leaves out. */
    MISSING_LOAD(1, 100),
    /** How much of each meter's sigma is a steady offset. The rest is noise, so the meter keeps its class. */
    OFFSETS(0.85, 1),
    /** How many voltmeters are steadily off by five sigma. */
    BIASED_METER(1, 100),
    /** How many single-phase customers the file, and the labels of their meters, have on another phase. */
    WRONG_PHASE(2, 100);

    final double usualSize;
    final double largestSize;

    ErrorKind(double usualSize, double largestSize) {
        this.usualSize = usualSize;
        this.largestSize = largestSize;
    }

    /** The spelling in flags. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isCount() {
        return this == WIRING || this == MISSING_LOAD || this == BIASED_METER || this == WRONG_PHASE;
    }
}
