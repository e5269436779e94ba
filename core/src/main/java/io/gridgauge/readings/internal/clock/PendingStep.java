package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.internal.samples.Sample;
import java.util.ArrayList;
import java.util.List;

/** The samples that wait for their step to close or, if it has, to be merged in late. */
public final class PendingStep {
    private final List<Sample> samples;
    private final FingerprintSet fingerprints;
    private final FingerprintSet keys;
    private final List<PhaseReading> held = new ArrayList<>();
    private final boolean straggler;
    private long latestMillis = Long.MIN_VALUE;

    /**
     * @param straggler whether readings more than a window later had already arrived
     * @param expected how many samples to make room for
     */
    PendingStep(boolean straggler, int expected) {
        samples = new ArrayList<>(expected);
        fingerprints = new FingerprintSet(expected);
        keys = new FingerprintSet(expected);
        this.straggler = straggler;
    }

    public boolean isStraggler() {
        return straggler;
    }

    boolean contains(Sample sample) {
        return fingerprints.contains(sample.fingerprint());
    }

    void add(Sample sample) {
        samples.add(sample);
        fingerprints.add(sample.fingerprint());
        if (sample.span() != Sample.Span.NONE) {
            keys.add(Sample.mix(0, sample.key()));
            latestMillis = Math.max(latestMillis, sample.timeMillis());
        }
    }

    boolean hasKey(int key) {
        return keys.contains(Sample.mix(0, key));
    }

    /** For how many steps, from this one on, more than half of the samples last. */
    int commonSteps() {
        return samples.stream()
                .mapToInt(Sample::steps)
                .sorted()
                .skip(Math.max(0, samples.size() - 1) / 2)
                .findFirst()
                .orElse(1);
    }

    public int size() {
        return samples.size();
    }

    /** How many different points have been read. */
    public int pointCount() {
        return keys.size();
    }

    /** The time of the latest reading; the least long if there is none. */
    long latestMillis() {
        return latestMillis;
    }

    public List<Sample> sorted() {
        samples.sort(null);
        return samples;
    }

    /** The readings whose fate is still open, in order of arrival. The caller may change the list. */
    public List<PhaseReading> held() {
        return held;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putBoolean("straggler", straggler);
        Sample.save(samples, checkpoint);
        SavedReadings.save(held, checkpoint.child("held"));
    }

    static PendingStep restore(Checkpoint checkpoint) {
        PendingStep step = new PendingStep(checkpoint.getBoolean("straggler"), 0);
        Sample.restore(checkpoint).forEach(step::add);
        step.held.addAll(SavedReadings.restore(checkpoint.child("held")));
        return step;
    }
}
