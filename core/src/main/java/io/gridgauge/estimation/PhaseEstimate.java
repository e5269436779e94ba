package io.gridgauge.estimation;

import io.gridgauge.grid.Phase;
import java.time.Instant;
import java.util.List;

/**
 * A multi-phase feeder's state in one step, by conductor. The {@link Estimate} of the same step has the mean voltages
 * and the total powers. A conductor's label is {@code a}, {@code b}, {@code c}, {@code n} or its number.
 *
 * @param nodes by bus, then by conductor
 * @param currents by branch, then by conductor at its from end
 * @param unbalances of the live buses that have all three phases
 * @param suspectPhases the phase of each of the estimate's suspects, in their order
 * @param measurementPhases the phase of each of the estimate's measurements, in their order
 */
public record PhaseEstimate(
        String feeder,
        Instant time,
        List<Node> nodes,
        List<Current> currents,
        List<Unbalance> unbalances,
        List<Phase> suspectPhases,
        List<Phase> measurementPhases) {

    public PhaseEstimate {
        nodes = List.copyOf(nodes);
        currents = List.copyOf(currents);
        unbalances = List.copyOf(unbalances);
        suspectPhases = List.copyOf(suspectPhases);
        measurementPhases = List.copyOf(measurementPhases);
    }

    /**
     * One conductor of a bus. The voltage is to ground, per unit of the line-to-line base over √3. The power is that of
     * the conductor against ground, so a bus's nodes add up to its injection.
     */
    public record Node(String phase, BusEstimate bus) {}

    /** What flows into one conductor of a branch at its from end. The neutral's label is {@code n}. */
    public record Current(String branch, String phase, double pMw, double qMvar, double iA) {}

    /** A bus's negative-sequence voltage over its positive-sequence voltage. */
    public record Unbalance(String bus, double percent) {}
}
