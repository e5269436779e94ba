package io.gridgauge.readings.internal;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Reading;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The samples that wait for their step to close or, if it has, to be merged in late. */
final class PendingStep {
    private final List<Sample> samples = new ArrayList<>();
    private final FingerprintSet fingerprints = new FingerprintSet();
    private final BitSet keys = new BitSet();
    private final List<Reading> held = new ArrayList<>();
    private final boolean straggler;
    private int pointCount;
    private long latestMillis = Long.MIN_VALUE;

    /** Starts a step; {@code straggler} says that readings more than a window later had already arrived. */
    PendingStep(boolean straggler) {
        this.straggler = straggler;
    }

    boolean isStraggler() {
        return straggler;
    }

    boolean contains(Sample sample) {
        return fingerprints.contains(sample.fingerprint());
    }

    void add(Sample sample) {
        samples.add(sample);
        fingerprints.add(sample.fingerprint());
        if (sample.span() != Sample.Span.NONE) {
            int key = Keys.dense(sample.key());
            pointCount += keys.get(key) ? 0 : 1;
            keys.set(key);
            latestMillis = Math.max(latestMillis, sample.timeMillis());
        }
    }

    int size() {
        return samples.size();
    }

    /** How many different points have been read. */
    int pointCount() {
        return pointCount;
    }

    /** The time of the latest reading; the least long if there is none. */
    long latestMillis() {
        return latestMillis;
    }

    List<Sample> sorted() {
        samples.sort(null);
        return samples;
    }

    /** The readings whose fate is still open, in order of arrival. The caller may change the list. */
    List<Reading> held() {
        return held;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putBoolean("straggler", straggler);
        Sample.save(samples, checkpoint);
        SavedReadings.save(held, checkpoint.child("held"));
    }

    static PendingStep restore(Checkpoint checkpoint) {
        PendingStep step = new PendingStep(checkpoint.getBoolean("straggler"));
        Sample.restore(checkpoint).forEach(step::add);
        step.held.addAll(SavedReadings.restore(checkpoint.child("held")));
        return step;
    }
}
