package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_MANY;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * The closed steps that are still in the window. The window's slices are derived from them and from the values that
 * stood before the oldest, so a late switch state reaches every slice up to the next change.
 */
final class History {
    private static final int LEAST_FINGERPRINTS = 2048;
    private static final int FINGERPRINTS_PER_BUS = 16;

    private final Switching initial;
    private final Merger merger;
    private final int mostFingerprints;
    private final Window window;
    private final List<ClosedStep> steps = new ArrayList<>();
    private Standing beforeOldest;
    private Standing afterNewest;

    History(Network network, int capacity) {
        initial = Switching.of(network);
        merger = new Merger(network);
        mostFingerprints = Math.max(
                LEAST_FINGERPRINTS, FINGERPRINTS_PER_BUS * network.buses().size());
        window = new Window(capacity);
        beforeOldest = new Standing(initial);
        afterNewest = new Standing(initial);
    }

    Window window() {
        return window;
    }

    boolean covers(long step) {
        return !steps.isEmpty() && step >= oldestStep() && step < oldestStep() + steps.size();
    }

    /**
     * Whether a step that is covered has already taken in this sample.
     *
     * @throws Refusal if the step had too many readings to tell
     */
    boolean contains(long step, Sample sample) throws Refusal {
        ClosedStep closed = steps.get((int) (step - oldestStep()));
        if (closed.contains(sample)) {
            return true;
        }
        if (closed.fingerprintCount() >= mostFingerprints && closed.fresh().find(sample.key()) >= 0) {
            throw new Refusal(
                    TOO_MANY, "its step closed with over " + mostFingerprints + " readings, among them this point's");
        }
        return false;
    }

    /** Closes the next step with its sorted samples, and slides the window. */
    void append(long step, List<Sample> sorted) {
        if (steps.isEmpty()) {
            beforeOldest = new Standing(afterNewest);
        }
        long switchedMillis = afterNewest.lastChangeMillis(sorted);
        push(ClosedStep.of(step, sorted, switchedMillis, afterNewest.switching(), merger));
    }

    /** Takes in the sorted samples of steps that have closed or been skipped, and revises the slices that change. */
    void amend(SortedMap<Long, List<Sample>> samplesByStep) {
        for (Map.Entry<Long, List<Sample>> late : samplesByStep.entrySet()) {
            afterNewest.apply(late.getValue());
            if (covers(late.getKey())) {
                int position = (int) (late.getKey() - oldestStep());
                steps.set(
                        position,
                        steps.get(position).with(late.getValue(), merger).keepingFingerprints(mostFingerprints));
            }
        }
        Standing standing = new Standing(beforeOldest);
        for (int position = 0; position < steps.size(); position++) {
            ClosedStep closed = steps.get(position);
            standing.apply(closed.standing());
            if (closed.fresh().step() >= samplesByStep.firstKey()) {
                Slice slice = standing.complete(closed.fresh(), merger);
                if (!slice.equals(window.slice(position))) {
                    window.revise(position, slice);
                }
            }
        }
    }

    /** Empties the window. What stands goes on standing, since nothing has reported a change. */
    void clear() {
        steps.clear();
        window.clear();
    }

    /** Fills a new history from that of the feeder's previous network; its steps too, if they are as long. */
    void inherit(History old, Translation translation, boolean withSteps) {
        if (withSteps) {
            beforeOldest.apply(translation.of(old.beforeOldest.samples()));
            afterNewest = new Standing(beforeOldest);
            old.steps.forEach(step -> push(step.translated(translation, initial)));
        }
        afterNewest.apply(translation.of(old.afterNewest.samples()));
    }

    void save(Checkpoint checkpoint) {
        Sample.save(beforeOldest.samples(), checkpoint.child("before"));
        Sample.save(afterNewest.samples(), checkpoint.child("after"));
        checkpoint.putLongs(
                "steps", steps.stream().mapToLong(step -> step.fresh().step()).toArray());
        steps.forEach(
                step -> step.save(checkpoint.child(Long.toString(step.fresh().step()))));
    }

    void restore(Checkpoint checkpoint) {
        beforeOldest.apply(Sample.restore(checkpoint.child("before")));
        afterNewest = new Standing(beforeOldest);
        for (long step : checkpoint.getLongs("steps")) {
            push(ClosedStep.restore(step, initial, checkpoint.child(Long.toString(step))));
        }
        afterNewest.apply(Sample.restore(checkpoint.child("after")));
    }

    private void push(ClosedStep closed) {
        if (steps.size() == window.capacity()) {
            beforeOldest.apply(steps.remove(0).standing());
        }
        steps.add(closed.keepingFingerprints(mostFingerprints));
        afterNewest.apply(closed.standing());
        window.push(afterNewest.complete(closed.fresh(), merger));
    }

    private long oldestStep() {
        return steps.get(0).fresh().step();
    }
}
