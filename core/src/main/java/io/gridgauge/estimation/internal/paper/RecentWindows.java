package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.internal.StepSolver;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Timeline;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Cuts the last steps of a feeder's history, however long, into windows that do not overlap. */
public final class RecentWindows {
    private final Timeline timeline;
    private final ReadingListener listener;
    private final int length;
    private final long mostSlices;
    private final Deque<Slice> slices = new ArrayDeque<>();

    /** Keeps as many steps as fill {@code count} windows. The listener hears each reading's fate. */
    public RecentWindows(Feeder feeder, int count, ReadingListener listener) {
        timeline = new Timeline(feeder.network(), feeder.points(), StepSolver.cadence(feeder.settings()));
        this.listener = listener;
        length = feeder.settings().window();
        mostSlices = (long) count * length;
    }

    /** Takes the next reading, in time order. */
    public void accept(Reading reading) {
        timeline.offer(reading, listener);
        collect();
    }

    /** The windows, oldest first. One that ends at a long silence, or at the end of a short history, is not full. */
    public List<Window> finish() {
        timeline.offerIdle(listener);
        collect();
        List<Window> windows = new ArrayList<>();
        Window window = new Window(length);
        for (Slice slice : slices) {
            if (window.size() == length || (window.size() > 0 && window.newest().step() + 1 != slice.step())) {
                window = new Window(length);
            }
            if (window.size() == 0) {
                windows.add(window);
            }
            window.push(slice);
        }
        return windows;
    }

    private void collect() {
        while (timeline.hasDueStep()) {
            slices.addLast(timeline.closeDueStep().newest());
            if (slices.size() > mostSlices) {
                slices.removeFirst();
            }
        }
    }
}
