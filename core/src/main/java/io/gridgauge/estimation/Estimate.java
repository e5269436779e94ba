package io.gridgauge.estimation;

import java.time.Instant;
import java.util.List;

/**
 * One feeder's state in one step, in physical units. A number that is not known is NaN. Nothing here depends on the
 * wall clock, so the same readings always give an equal estimate.
 *
 * @param time the step's start
 * @param buses in the network file's order
 * @param branches in the network file's order
 * @param violations the limits that are exceeded with a probability of at least 5%
 * @param suspects the readings that the method distrusted
 * @param measurements the step's readings after merging
 * @param dataAvailable the number of measurements over three per live bus (|v|, p and q), at most 1
 * @param unobservableBuses the ids of the live buses that the readings do not determine
 */
public record Estimate(
        String feeder,
        Instant time,
        List<BusEstimate> buses,
        List<BranchEstimate> branches,
        List<Violation> violations,
        List<Suspect> suspects,
        SolverReport solver,
        List<Measurement> measurements,
        double dataAvailable,
        List<String> unobservableBuses,
        List<Warning> warnings) {

    public Estimate {
        buses = List.copyOf(buses);
        branches = List.copyOf(branches);
        violations = List.copyOf(violations);
        suspects = List.copyOf(suspects);
        measurements = List.copyOf(measurements);
        unobservableBuses = List.copyOf(unobservableBuses);
        warnings = List.copyOf(warnings);
    }

    /**
     * The bus with this id, found by a linear search.
     *
     * @throws IllegalArgumentException if there is none
     */
    public BusEstimate bus(String id) {
        return buses.stream()
                .filter(bus -> bus.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no bus '" + id + "'"));
    }

    /**
     * The branch with this id, found by a linear search.
     *
     * @throws IllegalArgumentException if there is none
     */
    public BranchEstimate branch(String id) {
        return branches.stream()
                .filter(branch -> branch.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no branch '" + id + "'"));
    }

    /** The active losses of all branches; NaN if any is not known. */
    public double lossMw() {
        return branches.stream().mapToDouble(BranchEstimate::lossMw).sum();
    }
}
