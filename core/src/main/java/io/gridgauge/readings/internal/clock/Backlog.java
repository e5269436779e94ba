package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Translation;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All samples that are not in the window yet, by step. */
public final class Backlog {
    public static final int MAX_SAMPLES = 500_000;

    /** The most steps beyond the clock's horizon. Each costs far more memory than a sample. */
    public static final int MAX_HELD_STEPS = 256;

    private final Cadence cadence;
    private final NavigableMap<Long, PendingStep> steps = new TreeMap<>();
    private int size;

    /** The step that was last looked up, which nearly every reading is of too. */
    private @Nullable PendingStep recent;

    private long recentStep;

    public Backlog(Cadence cadence) {
        this.cadence = cadence;
    }

    public NavigableMap<Long, PendingStep> steps() {
        return Collections.unmodifiableNavigableMap(steps);
    }

    @Nullable
    public PendingStep get(long step) {
        if (recent == null || recentStep != step) {
            recent = steps.get(step);
            recentStep = step;
        }
        return recent;
    }

    public boolean isFull() {
        return size >= MAX_SAMPLES;
    }

    public boolean contains(long step, Sample sample) {
        PendingStep pending = get(step);
        return pending != null && pending.contains(sample);
    }

    public PendingStep add(long step, Sample sample) {
        PendingStep pending = open(step);
        pending.add(sample);
        size++;
        return pending;
    }

    /** The first step from this one on in which something has been read, or the greatest long. */
    public long firstReadFrom(long step) {
        for (Map.Entry<Long, PendingStep> entry : steps.tailMap(step).entrySet()) {
            if (entry.getValue().pointCount() > 0) {
                return entry.getKey();
            }
        }
        return Long.MAX_VALUE;
    }

    public PendingStep remove(long step) {
        PendingStep pending = open(step);
        steps.remove(step);
        recent = null;
        size -= pending.size();
        return pending;
    }

    /** Removes the steps before this one, and gives their sorted samples. */
    public SortedMap<Long, List<Sample>> removeBefore(long step) {
        SortedMap<Long, List<Sample>> removed = new TreeMap<>();
        while (!steps.isEmpty() && steps.firstKey() < step) {
            long first = steps.firstKey();
            removed.put(first, remove(first).sorted());
        }
        return removed;
    }

    /**
     * Brings what holds until it changes back from the later steps to the eve of this one, for a clock that goes back.
     *
     * @param wrong whether those steps' times are known to be wrong, so that their other samples are dropped
     */
    public void bringBackTo(long step, boolean wrong) {
        SortedMap<Integer, Sample> standing = new TreeMap<>();
        for (long later : List.copyOf(steps.tailMap(step, false).keySet())) {
            if (open(later).held().isEmpty()) {
                for (Sample sample : remove(later).sorted()) {
                    if (sample.span() != Sample.Span.STEP) {
                        standing.put(sample.key(), sample);
                    } else if (!wrong) {
                        add(later, sample);
                    }
                }
            }
        }
        standing.values().forEach(sample -> add(step, sample.cut(step * cadence.stepMillis() - 1, 1)));
    }

    /** Reports the held readings of the steps up to this one as used. */
    public void release(long lastStep, ReadingListener listener) {
        for (PendingStep pending : steps.headMap(lastStep, true).values()) {
            pending.held().forEach(listener::onUsed);
            pending.held().clear();
        }
    }

    /** Removes the chosen steps from {@code first} to {@code last} whose readings are all held, and rejects those. */
    public void reject(long first, long last, Predicate<PendingStep> chosen, Rejection why, ReadingListener listener) {
        for (long step : List.copyOf(steps.subMap(first, true, last, true).keySet())) {
            PendingStep pending = open(step);
            if (chosen.test(pending)
                    && (pending.pointCount() == 0 || !pending.held().isEmpty())) {
                remove(step).held().forEach(reading -> listener.onRejected(reading, why));
            }
        }
    }

    /** Fills a new backlog from that of the feeder's previous network, whose steps may have had another length. */
    public void inherit(Backlog old, Translation translation) {
        for (PendingStep pending : old.steps.values()) {
            for (Sample sample : translation.of(pending.sorted())) {
                boolean sameStep = cadence.stepMillis() == old.cadence.stepMillis();
                add(cadence.stepOf(sample.timeMillis()), sameStep ? sample : sample.cut(sample.timeMillis(), 1));
            }
            for (PhaseReading reading : pending.held()) {
                open(cadence.stepOf(reading.reading().time().toEpochMilli()))
                        .held()
                        .add(reading);
            }
        }
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs(
                "steps", steps.keySet().stream().mapToLong(step -> step).toArray());
        steps.forEach((step, pending) -> pending.save(checkpoint.child(step.toString())));
    }

    public void restore(Checkpoint checkpoint) {
        for (long step : checkpoint.getLongs("steps")) {
            PendingStep pending = PendingStep.restore(checkpoint.child(Long.toString(step)));
            steps.put(step, pending);
            size += pending.size();
        }
    }

    private PendingStep open(long step) {
        PendingStep pending = get(step);
        if (pending == null) {
            PendingStep before = steps.get(step - 1);
            pending = new PendingStep(
                    steps.higherKey(step + cadence.horizon()) != null, before == null ? 0 : before.pointCount());
            steps.put(step, pending);
        }
        return pending;
    }
}
