package io.gridgauge.readings.internal.history;

import static io.gridgauge.readings.Rejection.Reason.TOO_MANY;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Retention;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.readings.internal.combining.Combiner;
import io.gridgauge.readings.internal.combining.Notes;
import io.gridgauge.readings.internal.samples.Refusal;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Sigmas;
import io.gridgauge.readings.internal.samples.TagTable;
import io.gridgauge.readings.internal.samples.Translation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.LongStream;

/**
 * The closed steps that still take late readings. Their slices are derived from them and from the values that stood
 * before the oldest, so a late switch state reaches every slice up to the next change.
 *
 * <p>Only the window's steps are kept until a reading comes more than half a window late. One for a step that was let
 * go brings that step back, empty but for its switching.
 */
public final class ClosedSteps {
    private static final long NONE = Long.MIN_VALUE;
    private static final int LEAST_FINGERPRINTS = 2048;
    private static final int FINGERPRINTS_PER_BUS = 16;

    private final Network network;
    private final Retention retention;
    private final Switching initial;
    private final Notes notes = new Notes();
    private final SampleMerger merger;
    private final Combiner combiner;
    private final int mostFingerprints;
    private final Window window;
    private final List<ClosedStep> steps = new ArrayList<>();
    private final PastSwitching pastSwitching = new PastSwitching();

    /** The first step since the window last started again. */
    private long firstStep = NONE;

    /** The first step that was never let go, and what stood before it. */
    private long baseStep = NONE;

    private StandingValues beforeBase;
    private StandingValues afterNewest;

    /** Up to this step, those before the window are kept too. */
    private long keepLateUntil = NONE;

    public ClosedSteps(Network network, TagTable tags, Sigmas sigmas, int capacity, Retention retention) {
        this.network = network;
        this.retention = retention;
        initial = Switching.of(network);
        merger = new SampleMerger(tags, sigmas, notes);
        combiner = new Combiner(network, tags, sigmas, this::values, notes);
        mostFingerprints = Math.max(
                LEAST_FINGERPRINTS, FINGERPRINTS_PER_BUS * network.buses().size());
        window = new Window(capacity);
        beforeBase = new StandingValues(network, initial);
        afterNewest = new StandingValues(network, initial);
    }

    public Window window() {
        return window;
    }

    /** How many steps have closed since the window last started again. */
    public long runLength() {
        return steps.isEmpty() ? 0 : newestStep() - firstStep + 1;
    }

    /** How many closed steps take late readings, once as many have closed. */
    public int lateSteps() {
        return Math.max(window.capacity(), retention.lateSteps());
    }

    /** The oldest step that takes late readings; the greatest long if none does. */
    public long firstCovered() {
        return steps.isEmpty() ? Long.MAX_VALUE : Math.max(firstStep, newestStep() - lateSteps() + 1);
    }

    public boolean covers(long step) {
        return step >= firstCovered() && step <= newestStep();
    }

    /** Whether a key was read in the newest step. */
    public boolean wasRead(int key) {
        return !steps.isEmpty() && closed(newestStep()).meters().find(key) >= 0;
    }

    /**
     * Whether a step that is covered has already taken in this sample.
     *
     * @throws Refusal if the step had too many readings to tell
     */
    public boolean contains(long step, Sample sample) throws Refusal {
        if (step < oldestStep()) {
            return false;
        }
        ClosedStep closed = closed(step);
        if (closed.contains(sample)) {
            return true;
        }
        if (closed.fingerprintCount() >= mostFingerprints && closed.meters().find(sample.key()) >= 0) {
            throw new Refusal(
                    TOO_MANY, "its step closed with over " + mostFingerprints + " readings, among them this point's");
        }
        return false;
    }

    /** Closes the next step with its sorted samples, and slides the window. */
    public void append(long step, List<Sample> sorted) {
        if (steps.isEmpty()) {
            beforeBase = new StandingValues(afterNewest);
        }
        long switchedMillis = afterNewest.lastChangeMillis(sorted);
        ClosedStep closed = ClosedStep.of(step, sorted, switchedMillis, afterNewest.switching(), merger);
        roundNewest();
        afterNewest.apply(closed.standing());
        push(closed, combiner.combine(afterNewest.complete(closed.meters(), merger)));
        window.setNotes(notes.drain());
    }

    /**
     * Takes in the sorted samples of steps that have closed or been skipped, and revises the slices that change.
     *
     * @param closing the step that closes next, with which a method first sees them
     */
    public void amend(SortedMap<Long, List<Sample>> samplesByStep, long closing) {
        long standingFrom = Long.MAX_VALUE;
        for (Map.Entry<Long, List<Sample>> late : samplesByStep.entrySet()) {
            long step = late.getKey();
            afterNewest.apply(late.getValue());
            if (covers(step)) {
                takeIn(step, late.getValue(), closing);
                boolean stands = late.getValue().stream().anyMatch(sample -> sample.span() != Sample.Span.STEP);
                standingFrom = stands ? Math.min(standingFrom, step) : standingFrom;
            }
        }
        StandingValues standing = new StandingValues(beforeBase);
        for (int index = 0; index < steps.size(); index++) {
            ClosedStep closed = steps.get(index);
            boolean amended = samplesByStep.containsKey(closed.step());
            if (closed.step() < baseStep) {
                if (amended) {
                    revise(closed.meters().withSwitching(slice(closed.step()).switching()), closing);
                }
            } else {
                standing.apply(closed.standing());
                if (amended || closed.step() >= standingFrom) {
                    revise(standing.complete(closed.meters(), merger), closing);
                }
            }
        }
    }

    /** Empties the window. What stands goes on standing, since nothing has reported a change. */
    public void clear() {
        steps.clear();
        window.clear();
        pastSwitching.clear();
    }

    /** Empties the window for a clock that goes back, and dates what stands before that time, so that it can change. */
    public void goBack(long millis) {
        clear();
        afterNewest.dateBefore(millis);
        beforeBase = new StandingValues(afterNewest);
        keepLateUntil = NONE;
    }

    /** Fills a new history from that of the feeder's previous network; its steps too, if they are as long. */
    public void inherit(ClosedSteps old, Translation translation, boolean withSteps) {
        if (withSteps) {
            keepLateUntil = old.keepLateUntil;
            beforeBase.apply(translation.of(old.beforeBase.samples()));
            afterNewest = new StandingValues(beforeBase);
            for (ClosedStep step : old.steps) {
                if (step.step() >= old.baseStep) {
                    ClosedStep closed = step.translated(translation, initial, merger);
                    roundNewest();
                    afterNewest.apply(closed.standing());
                    push(closed, combiner.combine(afterNewest.complete(closed.meters(), merger)));
                }
            }
            notes.drain();
        }
        afterNewest.apply(translation.of(old.afterNewest.samples()));
    }

    public void save(Checkpoint checkpoint) {
        Sample.save(beforeBase.samples(), checkpoint.child("before"));
        Sample.save(afterNewest.samples(), checkpoint.child("after"));
        checkpoint.putLongs("steps", steps.stream().mapToLong(ClosedStep::step).toArray());
        checkpoint.putLongs("marks", firstStep, baseStep, keepLateUntil);
        pastSwitching.save(checkpoint.child("switching"));
        for (ClosedStep closed : steps) {
            Checkpoint child = checkpoint.child(Long.toString(closed.step()));
            closed.save(child);
            Slice slice = slice(closed.step());
            if (!isAsRead(slice, closed.meters())) {
                slice.save(child.child("slice"));
            }
        }
    }

    /** Version 1 kept the window alone, and derived each slice from its meters and the held values. */
    public void restore(Checkpoint checkpoint) {
        long[] saved = checkpoint.getLongs("steps");
        boolean first = checkpoint.version() == 1;
        long oldest = saved.length == 0 ? NONE : saved[0];
        long[] marks = first ? new long[] {oldest, oldest, NONE} : checkpoint.getLongs("marks");
        firstStep = marks[0];
        baseStep = marks[1];
        keepLateUntil = marks[2];
        if (!first) {
            pastSwitching.restore(network, checkpoint.child("switching"));
        }
        beforeBase.apply(Sample.restore(checkpoint.child("before")));
        afterNewest = new StandingValues(beforeBase);
        for (long step : saved) {
            Checkpoint child = checkpoint.child(Long.toString(step));
            ClosedStep closed = ClosedStep.restore(step, initial, child);
            afterNewest.apply(closed.standing());
            Switching switching = step < baseStep ? pastSwitching.at(step, initial) : afterNewest.switching();
            Slice meters = closed.meters().withSwitching(switching);
            Slice slice = child.has("slice/channels") ? Slice.restore(step, switching, child.child("slice")) : meters;
            if (first) {
                roundNewest();
                slice = afterNewest.complete(meters, merger);
            }
            steps.add(closed.withMeters(meters));
            window.push(slice, Integer.MAX_VALUE);
        }
        afterNewest.apply(Sample.restore(checkpoint.child("after")));
    }

    private void takeIn(long step, List<Sample> late, long closing) {
        if (step < oldestStep()) {
            List<ClosedStep> earlier = LongStream.range(step, oldestStep())
                    .mapToObj(each -> ClosedStep.empty(each, pastSwitching.at(each, initial)))
                    .toList();
            steps.addAll(0, earlier);
            window.prepend(earlier.stream().map(ClosedStep::meters).toList());
        }
        if (step < baseStep) {
            beforeBase.apply(late);
        }
        if (2 * (closing - step) > window.capacity() && retention.lateSteps() > 0) {
            keepLateUntil = closing + 2L * lateSteps();
        }
        ClosedStep amended = closed(step).with(late, merger).keepingFingerprints(mostFingerprints);
        set(amended.withMeters(rounded(amended.meters())));
    }

    private void revise(Slice meters, long closing) {
        Slice before = slice(meters.step());
        Slice slice = rounded(combiner.combine(meters));
        if (!slice.equals(rounded(before))) {
            window.replace(slice.revising(before, (int) Math.min(closing - slice.step(), Character.MAX_VALUE)), true);
        }
    }

    private void push(ClosedStep closed, Slice slice) {
        if (steps.isEmpty()) {
            firstStep = closed.step();
            baseStep = closed.step();
        }
        // A late reading is seen with the next step, so its own has to outlast the horizon by one.
        int kept = closed.step() <= keepLateUntil ? lateSteps() + 1 : window.capacity();
        steps.add(closed.keepingFingerprints(mostFingerprints));
        while (steps.size() > kept) {
            ClosedStep oldest = steps.remove(0);
            if (oldest.step() >= baseStep) {
                beforeBase.apply(oldest.standing());
                baseStep = oldest.step() + 1;
                pastSwitching.add(oldest.step(), slice(oldest.step()).switching(), closed.step() - lateSteps());
            }
        }
        window.push(slice, kept);
    }

    private void roundNewest() {
        if (retention.rounded() && !steps.isEmpty()) {
            ClosedStep closed = closed(newestStep());
            Slice slice = slice(closed.step());
            Slice rounded = rounded(slice);
            set(closed.withMeters(isAsRead(slice, closed.meters()) ? rounded : rounded(closed.meters())));
            window.replace(rounded, false);
        }
    }

    private Slice rounded(Slice slice) {
        if (!retention.rounded()) {
            return slice;
        }
        return slice.rounded(
                slice.step() > oldestStep() ? closed(slice.step() - 1).meters() : slice);
    }

    /** Whether a slice holds just the values of its step's meters, all on time, so that one copy serves for both. */
    private static boolean isAsRead(Slice slice, Slice meters) {
        return !slice.hasLateValues() && slice.equals(meters.withSwitching(slice.switching()));
    }

    private double[] values(int key, long first, long last) {
        double[] values = new double[(int) (last - first + 1)];
        Arrays.fill(values, Double.NaN);
        if (!steps.isEmpty()) {
            for (long step = Math.max(first, oldestStep()); step <= Math.min(last, newestStep()); step++) {
                Slice meters = closed(step).meters();
                int position = meters.find(key);
                if (position >= 0 && Double.isFinite(meters.sigma(position))) {
                    values[(int) (step - first)] = meters.value(position);
                }
            }
        }
        return values;
    }

    private ClosedStep closed(long step) {
        return steps.get((int) (step - oldestStep()));
    }

    private void set(ClosedStep closed) {
        steps.set((int) (closed.step() - oldestStep()), closed);
    }

    private Slice slice(long step) {
        return Objects.requireNonNull(window.sliceAt(step));
    }

    private long oldestStep() {
        return steps.get(0).step();
    }

    private long newestStep() {
        return steps.get(steps.size() - 1).step();
    }
}
