package io.gridgauge.estimation;

/**
 * The flows in a line, transformer or switch. Each end's power counts from its bus into the branch.
 *
 * @param closed whether the branch conducts from end to end in this step
 * @param loadingPercent the more loaded end's current over its rating; NaN for a branch without a rating
 */
public record BranchEstimate(
        String id,
        String fromBus,
        String toBus,
        boolean closed,
        double pFromMw,
        double qFromMvar,
        double pToMw,
        double qToMvar,
        double iFromA,
        double iToA,
        double loadingPercent) {

    public double lossMw() {
        return pFromMw + pToMw;
    }

    /** Negative where the line's charging outweighs what its reactance consumes. */
    public double lossMvar() {
        return qFromMvar + qToMvar;
    }
}
