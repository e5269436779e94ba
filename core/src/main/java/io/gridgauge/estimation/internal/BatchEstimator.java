package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator.Listener;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Timeline;
import io.gridgauge.readings.internal.Window;

/**
 * Estimates a feeder in whole windows that do not overlap, as the paper does. Unlike in a stream, a slice's estimate
 * draws on the later slices of its window.
 */
public final class BatchEstimator {
    private final Timeline timeline;
    private final StepSolver solver;
    private final Window block;

    public BatchEstimator(Feeder feeder) {
        timeline = new Timeline(feeder.network(), feeder.points(), StepSolver.cadence(feeder.settings()));
        solver = new StepSolver(feeder);
        block = new Window(feeder.settings().window());
    }

    /** Takes in a reading of this feeder, and publishes the window that it completes. */
    public void accept(PhaseReading reading, Listener listener) {
        timeline.offer(reading, listener);
        collect(listener);
    }

    public void accept(Reading reading, Listener listener) {
        accept(PhaseReading.of(reading), listener);
    }

    /** Publishes the last window, however short. */
    public void finish(Listener listener) {
        timeline.offerIdle(listener);
        collect(listener);
        solve(listener);
    }

    /** How many readings wait for their steps to close. */
    public int waitingReadings() {
        return timeline.waitingReadings();
    }

    private void collect(Listener listener) {
        while (timeline.hasDueStep()) {
            Window rolling = timeline.closeDueStep();
            if (rolling.size() == 1) {
                solve(listener); // The feeder has restarted after a silence.
            }
            int earlier = block.size();
            block.clear();
            for (int position = rolling.size() - 1 - earlier; position < rolling.size(); position++) {
                block.push(rolling.slice(position));
            }
            if (block.size() == block.capacity()) {
                solve(listener);
            }
        }
    }

    private void solve(Listener listener) {
        if (block.size() > 0) {
            solver.estimateAll(block).forEach(listener::onEstimate);
            block.clear();
        }
    }
}
