package io.gridgauge.stream.internal.web;

/** A bus's true state, which only a simulation knows. */
public record Truth(double vmPu, double pMw, double qMvar) {

    double of(String quantity) {
        return switch (quantity) {
            case "vm_pu" -> vmPu;
            case "p_mw" -> pMw;
            case "q_mvar" -> qMvar;
            default -> Double.NaN;
        };
    }
}
