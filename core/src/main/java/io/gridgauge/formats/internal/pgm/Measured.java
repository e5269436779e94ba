package io.gridgauge.formats.internal.pgm;

/** A value with the variance of its error. */
record Measured(double value, double variance) {
    /** Whether it says anything: power-grid-model switches a sensor off with an infinite sigma. */
    boolean informs() {
        return Double.isFinite(value) && Double.isFinite(variance);
    }

    Measured times(double factor) {
        return new Measured(value * factor, variance * factor * factor);
    }

    /** The sum of two quantities with independent errors. */
    Measured plus(Measured other) {
        return new Measured(value + other.value, variance + other.variance);
    }

    /** Two measurements of one quantity, weighted by inverse variance. */
    Measured merge(Measured other) {
        double total = variance + other.variance;
        double share = total == 0 ? 0.5 : variance / total;
        return new Measured(value + share * (other.value - value), other.variance * share);
    }
}
