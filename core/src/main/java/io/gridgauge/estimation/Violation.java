package io.gridgauge.estimation;

/**
 * A limit that may be exceeded.
 *
 * @param element the id of the bus or, for an overload, of the branch
 * @param value the estimate: per unit for a voltage, percent for an overload
 * @param probability that the true value is beyond the limit; 1 where the method gives no sigma
 */
public record Violation(Kind kind, String element, double value, double limit, double probability) {

    /** Which limit. */
    public enum Kind {
        UNDERVOLTAGE,
        OVERVOLTAGE,
        OVERLOAD
    }
}
