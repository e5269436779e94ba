package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator.Listener;
import io.gridgauge.estimation.Learning;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Note;
import io.gridgauge.readings.internal.Retention;
import io.gridgauge.readings.internal.Timeline;
import io.gridgauge.readings.internal.Window;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Estimates a feeder in whole windows that do not overlap, as the paper does. Unlike in a stream, a slice's estimate
 * draws on the later slices of its window.
 */
public final class BatchEstimator {
    private static final int MOST_NOTES = 8;

    private final Timeline timeline;
    private final StepSolver solver;
    private final Window block;

    /** What was amiss in the block's readings, which its last step warns of. */
    private final Set<Note> notes = new LinkedHashSet<>();

    public BatchEstimator(Feeder feeder) {
        this(feeder, Learning.DEFAULTS);
    }

    public BatchEstimator(Feeder feeder, Learning learning) {
        Retention retention = new Retention(learning.lateSteps(feeder.settings().step()), false);
        timeline = new Timeline(feeder.network(), feeder.points(), StepSolver.cadence(feeder.settings()), retention);
        solver = new StepSolver(feeder, learning);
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
            if (notes.size() < MOST_NOTES) {
                notes.addAll(rolling.notes());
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
            block.setNotes(List.copyOf(notes));
            notes.clear();
            solver.solveAll(block).forEach(result -> result.publish(listener));
            block.clear();
        }
    }
}
