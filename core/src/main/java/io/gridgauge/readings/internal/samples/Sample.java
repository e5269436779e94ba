package io.gridgauge.readings.internal.samples;

import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A reading that fits the network, per unit. Samples are ordered by key, time and fingerprint, so sorting removes
 * every trace of the order in which they arrived.
 *
 * @param key see {@link Keys}
 * @param fingerprint equal for a reading and its repetitions, whatever the network
 * @param sigma NaN if none was stated
 * @param steps how many steps it is of, from that of its time on: more than one for the mean of a longer interval
 * @param inferred whether its sigma allows for a step's value straying from such a mean
 */
public record Sample(
        int key, long timeMillis, long fingerprint, double value, double sigma, Span span, int steps, boolean inferred)
        implements Comparable<Sample> {

    /** A span is saved as its position here. */
    private static final List<Span> SAVED_SPANS = List.of(Span.STEP, Span.UNTIL_CHANGED, Span.NONE);

    /** For how long a sample speaks. */
    public enum Span {
        /** For its own step. */
        STEP,
        /** Until a later sample of its key: a switch state, a tap, or a point that reports by exception. */
        UNTIL_CHANGED,
        /** Not at all: such a point has gone bad, which ends the value that it held. */
        NONE
    }

    @Override
    public int compareTo(Sample other) {
        if (key != other.key) {
            return Integer.compare(key, other.key);
        }
        return timeMillis != other.timeMillis
                ? Long.compare(timeMillis, other.timeMillis)
                : Long.compare(fingerprint, other.fingerprint);
    }

    /** A sample of one step, as it was read. */
    public Sample(int key, long timeMillis, long fingerprint, double value, double sigma, Span span) {
        this(key, timeMillis, fingerprint, value, sigma, span, 1, false);
    }

    /** The same interval's sample for fewer steps, of which the first starts at this time. */
    public Sample cut(long startMillis, int fewerSteps) {
        return new Sample(key, startMillis, fingerprint, value, sigma, span, fewerSteps, inferred);
    }

    /** Folds a number into a hash, with the finaliser of SplitMix64. */
    public static long mix(long hash, long number) {
        long bits = hash * 0x9e3779b97f4a7c15L + number;
        bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }

    public static Sample later(Sample one, Sample other) {
        return one.compareTo(other) >= 0 ? one : other;
    }

    public static void save(Collection<Sample> samples, Checkpoint checkpoint) {
        if (samples.isEmpty()) {
            return;
        }
        List<Sample> sorted = samples.stream().sorted().toList();
        checkpoint.putInts("keys", sorted.stream().mapToInt(Sample::key).toArray());
        checkpoint.putLongs(
                "times", sorted.stream().mapToLong(Sample::timeMillis).toArray());
        checkpoint.putLongs(
                "fingerprints", sorted.stream().mapToLong(Sample::fingerprint).toArray());
        checkpoint.putDoubles(
                "values", sorted.stream().mapToDouble(Sample::value).toArray());
        checkpoint.putDoubles(
                "sigmas", sorted.stream().mapToDouble(Sample::sigma).toArray());
        checkpoint.putInts(
                "spans",
                sorted.stream().mapToInt(each -> SAVED_SPANS.indexOf(each.span)).toArray());
        if (sorted.stream().anyMatch(each -> each.steps > 1 || each.inferred)) {
            checkpoint.putInts(
                    "inferred",
                    sorted.stream().mapToInt(each -> each.inferred ? 1 : 0).toArray());
            checkpoint.putInts("steps", sorted.stream().mapToInt(Sample::steps).toArray());
        }
    }

    public static List<Sample> restore(Checkpoint checkpoint) {
        if (!checkpoint.has("keys")) {
            return List.of();
        }
        int[] keys = checkpoint.getInts("keys");
        long[] times = checkpoint.getLongs("times");
        long[] fingerprints = checkpoint.getLongs("fingerprints");
        double[] values = checkpoint.getDoubles("values");
        double[] sigmas = checkpoint.getDoubles("sigmas");
        int[] spans = checkpoint.getInts("spans");
        int[] steps = checkpoint.has("steps") ? checkpoint.getInts("steps") : null;
        int[] inferred = steps == null ? new int[keys.length] : checkpoint.getInts("inferred");
        List<Sample> samples = new ArrayList<>(keys.length);
        for (int i = 0; i < keys.length; i++) {
            samples.add(new Sample(
                    keys[i],
                    times[i],
                    fingerprints[i],
                    values[i],
                    sigmas[i],
                    SAVED_SPANS.get(spans[i]),
                    steps == null ? 1 : steps[i],
                    inferred[i] != 0));
        }
        return samples;
    }
}
