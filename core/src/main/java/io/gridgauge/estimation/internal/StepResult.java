package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is published of one step.
 *
 * @param phases null for a balanced feeder
 * @param findings those that were raised, updated or cleared in this step
 */
public record StepResult(Estimate estimate, @Nullable PhaseEstimate phases, List<Finding> findings) {
    public void publish(FeederEstimator.Listener listener) {
        listener.onEstimate(estimate);
        if (phases != null) {
            listener.onPhases(phases);
        }
        findings.forEach(listener::onFinding);
    }
}
