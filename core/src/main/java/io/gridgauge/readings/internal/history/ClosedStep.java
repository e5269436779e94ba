package io.gridgauge.readings.internal.history;

import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.samples.Keys;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Sample.Span;
import io.gridgauge.readings.internal.samples.Translation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is kept of a step's readings once it has closed: enough to take in late ones and to tell duplicates, without
 * growing with the rate at which the points are polled. Immutable.
 *
 * <p>A meter that was read once, at the time of the step's scan, needs no fingerprint: its value tells a repetition.
 */
final class ClosedStep {
    private static final long NO_SCAN = Long.MIN_VALUE;
    private static final int[] NO_FINGERPRINTS = {};

    private final Slice meters;
    private final List<Sample> standing;
    private final long scanMillis;
    private final int[] fingerprints;

    private ClosedStep(Slice meters, List<Sample> standing, long scanMillis, int[] fingerprints) {
        this.meters = meters;
        this.standing = List.copyOf(standing);
        this.scanMillis = scanMillis;
        this.fingerprints = fingerprints.length == 0 ? NO_FINGERPRINTS : fingerprints;
    }

    static ClosedStep empty(long step, Switching switching) {
        return new ClosedStep(Slice.builder(step, switching).build(), List.of(), NO_SCAN, NO_FINGERPRINTS);
    }

    /**
     * Merges a step's sorted samples.
     *
     * @param switchedMillis a key that was read both before and since this time counts only the readings since
     */
    static ClosedStep of(
            long step, List<Sample> sorted, long switchedMillis, Switching switching, SampleMerger merger) {
        Slice.Builder meters = Slice.builder(step, switching);
        List<Sample> standing = new ArrayList<>();
        List<Sample> ofKey = new ArrayList<>();
        long scanMillis =
                sorted.isEmpty() ? NO_SCAN : sorted.get(sorted.size() - 1).timeMillis();
        int[] fingerprints = new int[sorted.size()];
        int count = 0;
        for (int start = 0, end = 0; start < sorted.size(); start = end) {
            Sample first = sorted.get(start);
            Sample lastStanding = null;
            ofKey.clear();
            for (; end < sorted.size() && sorted.get(end).key() == first.key(); end++) {
                Sample sample = sorted.get(end);
                lastStanding = sample.span() == Span.STEP ? lastStanding : sample;
                if (sample.span() != Span.NONE && !Keys.isTopology(first.key())) {
                    addSince(switchedMillis, sample, ofKey);
                }
                fingerprints[count++] = (int) sample.fingerprint();
            }
            if (lastStanding != null) {
                standing.add(lastStanding);
            }
            if (!ofKey.isEmpty()) {
                merger.merge(ofKey, meters);
                count -= end - start == 1 && first.timeMillis() == scanMillis ? 1 : 0;
            }
        }
        Arrays.sort(fingerprints, 0, count);
        return new ClosedStep(meters.build(), standing, scanMillis, Arrays.copyOf(fingerprints, count));
    }

    private static void addSince(long switchedMillis, Sample sample, List<Sample> ofKey) {
        if (sample.timeMillis() >= switchedMillis
                && !ofKey.isEmpty()
                && ofKey.get(0).timeMillis() < switchedMillis) {
            ofKey.clear();
        }
        ofKey.add(sample);
    }

    long step() {
        return meters.step();
    }

    /** The value of each key that was read in this step, without held ones. Its switching is not kept up to date. */
    Slice meters() {
        return meters;
    }

    /** The step's last sample of each key that holds until it changes. */
    List<Sample> standing() {
        return standing;
    }

    boolean contains(Sample sample) {
        int position = meters.find(sample.key());
        if (position < 0) {
            return Keys.isTopology(sample.key()) && has((int) sample.fingerprint());
        }
        float value = (float) sample.value();
        return has((int) sample.fingerprint())
                || (sample.timeMillis() == scanMillis
                        && (Math.abs(value - (float) meters.value(position)) <= Math.ulp(value)
                                || has(fingerprint(sample.key(), value))));
    }

    int fingerprintCount() {
        return fingerprints.length;
    }

    ClosedStep keepingFingerprints(int most) {
        return fingerprints.length <= most
                ? this
                : new ClosedStep(meters, standing, scanMillis, Arrays.copyOf(fingerprints, most));
    }

    /** This step with its values in another form. */
    ClosedStep withMeters(Slice same) {
        return new ClosedStep(same, standing, scanMillis, fingerprints);
    }

    /** This step with sorted late samples merged in. */
    ClosedStep with(List<Sample> late, SampleMerger merger) {
        List<Sample> all = Stream.concat(late.stream(), metersAsSamples().stream())
                .sorted()
                .toList();
        ClosedStep merged = of(step(), all, Long.MIN_VALUE, meters.switching(), merger);
        SortedMap<Integer, Sample> latest = new TreeMap<>();
        Stream.concat(standing.stream(), merged.standing.stream())
                .forEach(sample -> latest.merge(sample.key(), sample, Sample::later));
        long scan = scanMillis == NO_SCAN ? late.get(late.size() - 1).timeMillis() : scanMillis;
        IntStream.Builder known = IntStream.builder();
        Arrays.stream(fingerprints).forEach(known);
        for (Sample sample : late) {
            int before = meters.find(sample.key());
            if (before >= 0) {
                known.add(fingerprint(sample.key(), (float) meters.value(before)));
            }
            int after = merged.meters.find(sample.key());
            if (after < 0 || sample.timeMillis() != scan || merged.meters.value(after) != sample.value()) {
                known.add((int) sample.fingerprint());
            }
        }
        return new ClosedStep(
                merged.meters,
                List.copyOf(latest.values()),
                scan,
                known.build().sorted().toArray());
    }

    /** This step in another network. */
    ClosedStep translated(Translation translation, Switching switching, SampleMerger merger) {
        Slice moved = of(step(), translation.of(metersAsSamples()), Long.MIN_VALUE, switching, merger).meters;
        return new ClosedStep(moved, translation.of(standing), scanMillis, fingerprints);
    }

    void save(Checkpoint checkpoint) {
        meters.save(checkpoint);
        checkpoint.putLongs("scan", scanMillis);
        checkpoint.putInts("fingerprints", fingerprints);
        Sample.save(standing, checkpoint.child("standing"));
    }

    /** Version 1 kept every fingerprint, with all its 64 bits. */
    static ClosedStep restore(long step, Switching switching, Checkpoint checkpoint) {
        return new ClosedStep(
                Slice.restore(step, switching, checkpoint),
                Sample.restore(checkpoint.child("standing")),
                checkpoint.version() == 1 ? NO_SCAN : checkpoint.getLong("scan"),
                Arrays.stream(checkpoint.getLongs("fingerprints"))
                        .mapToInt(bits -> (int) bits)
                        .sorted()
                        .toArray());
    }

    private boolean has(int fingerprint) {
        return Arrays.binarySearch(fingerprints, fingerprint) >= 0;
    }

    /** Stands in for the fingerprint of a meter's one reading, once a late one has changed the value that told it. */
    private static int fingerprint(int key, float value) {
        return (int) Sample.mix(key, Float.floatToIntBits(value));
    }

    private List<Sample> metersAsSamples() {
        return IntStream.range(0, meters.size())
                .mapToObj(i -> new Sample(
                        meters.channel(i),
                        NO_SCAN,
                        0,
                        meters.value(i),
                        meters.sigma(i),
                        Span.STEP,
                        1,
                        meters.origin(i) == Slice.Origin.INFERRED))
                .toList();
    }
}
