package io.gridgauge.stream.internal.solving;

import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.stream.internal.store.Input;
import java.util.Optional;

/**
 * Where a feeder's open steps lie, in epoch milliseconds.
 *
 * @param earliestEndMs the end of the earliest one's grace period
 * @param newestStartMs the newest one's start, less what the sender's clock may be ahead
 */
public record OpenSteps(long earliestEndMs, long newestStartMs) {
    /** Empty if going idle would close nothing. */
    static Optional<OpenSteps> of(FeederEstimator estimator) {
        Settings settings = estimator.feeder().settings();
        long spanMs = settings.step().toMillis() + 2 * settings.grace().toMillis();
        return estimator
                .openUntil()
                .map(newestEnd -> new OpenSteps(
                        estimator.nextClosing().orElseThrow().toEpochMilli(), newestEnd.toEpochMilli() - spanMs));
    }

    /**
     * What a silence at this wall-clock time closes: the steps that are over. For a replay those are all, and for a live
     * feeder all but the one in progress, whose silence is the pause between two scans. A simulation that has run ahead
     * of the wall clock does not wait for it.
     */
    public Optional<Input> onSilenceAt(long nowMs) {
        if (nowMs < newestStartMs) {
            return Optional.of(Input.IDLE);
        }
        return nowMs >= earliestEndMs ? Optional.of(Input.elapsed(nowMs)) : Optional.empty();
    }
}
