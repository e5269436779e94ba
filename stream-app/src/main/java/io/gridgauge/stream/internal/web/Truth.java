package io.gridgauge.stream.internal.web;

/** A bus's true state, which only a simulation knows. */
public record Truth(double vmPu, double pMw, double qMvar) {
    static final Truth UNKNOWN = new Truth(Double.NaN, Double.NaN, Double.NaN);
}
