package io.gridgauge.readings.internal;

import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Sample.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is kept of a step's readings while it is in the window: enough to take in late ones and to tell duplicates,
 * without growing with the rate at which the points are polled. Immutable.
 */
final class ClosedStep {
    private final Slice fresh;
    private final List<Sample> standing;
    private final long[] fingerprints;

    private ClosedStep(Slice fresh, List<Sample> standing, long[] fingerprints) {
        this.fresh = fresh;
        this.standing = standing;
        this.fingerprints = fingerprints;
    }

    /**
     * Merges a step's sorted samples.
     *
     * @param switchedMillis a channel that was read both before and since this time counts only the readings since
     */
    static ClosedStep of(long step, List<Sample> sorted, long switchedMillis, Switching switching, Merger merger) {
        Slice.Builder fresh = Slice.builder(step, switching);
        List<Sample> standing = new ArrayList<>();
        List<Sample> ofKey = new ArrayList<>();
        for (int start = 0, end = 0; start < sorted.size(); start = end) {
            int key = sorted.get(start).key();
            Sample lastStanding = null;
            ofKey.clear();
            for (; end < sorted.size() && sorted.get(end).key() == key; end++) {
                Sample sample = sorted.get(end);
                lastStanding = sample.span() == Span.STEP ? lastStanding : sample;
                if (sample.span() != Span.NONE && !Keys.isTopology(key)) {
                    addSince(switchedMillis, sample, ofKey);
                }
            }
            if (lastStanding != null) {
                standing.add(lastStanding);
            }
            if (!ofKey.isEmpty()) {
                merger.merge(ofKey, fresh);
            }
        }
        long[] fingerprints = new long[sorted.size()];
        Arrays.setAll(fingerprints, i -> sorted.get(i).fingerprint());
        Arrays.sort(fingerprints);
        return new ClosedStep(fresh.build(), standing, fingerprints);
    }

    private static void addSince(long switchedMillis, Sample sample, List<Sample> ofKey) {
        if (sample.timeMillis() >= switchedMillis
                && !ofKey.isEmpty()
                && ofKey.get(0).timeMillis() < switchedMillis) {
            ofKey.clear();
        }
        ofKey.add(sample);
    }

    /** The values read in this step, without held ones. Its switching is not kept up to date. */
    Slice fresh() {
        return fresh;
    }

    /** The step's last sample of each key that holds until it changes. */
    List<Sample> standing() {
        return standing;
    }

    boolean contains(Sample sample) {
        return Arrays.binarySearch(fingerprints, sample.fingerprint()) >= 0;
    }

    int fingerprintCount() {
        return fingerprints.length;
    }

    ClosedStep keepingFingerprints(int most) {
        return fingerprints.length <= most ? this : new ClosedStep(fresh, standing, Arrays.copyOf(fingerprints, most));
    }

    /** This step with sorted late samples merged in. */
    ClosedStep with(List<Sample> late, Merger merger) {
        List<Sample> all = new ArrayList<>(late);
        all.addAll(freshAsSamples());
        all.sort(null);
        ClosedStep merged = of(fresh.step(), all, Long.MIN_VALUE, fresh.switching(), merger);
        Standing latest = new Standing(fresh.switching());
        latest.apply(standing);
        latest.apply(merged.standing);
        long[] known = Arrays.copyOf(fingerprints, fingerprints.length + late.size());
        for (int i = 0; i < late.size(); i++) {
            known[fingerprints.length + i] = late.get(i).fingerprint();
        }
        Arrays.sort(known);
        return new ClosedStep(merged.fresh, List.copyOf(latest.samples()), known);
    }

    /** This step in another network. */
    ClosedStep translated(Translation translation, Switching switching) {
        Slice.Builder slice = Slice.builder(fresh.step(), switching);
        translation.of(freshAsSamples()).forEach(each -> slice.add(each.key(), each.value(), each.sigma()));
        return new ClosedStep(slice.build(), translation.of(standing), fingerprints);
    }

    private List<Sample> freshAsSamples() {
        return IntStream.range(0, fresh.size())
                .mapToObj(
                        i -> new Sample(fresh.channel(i), Long.MIN_VALUE, 0, fresh.value(i), fresh.sigma(i), Span.STEP))
                .toList();
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "channels", IntStream.range(0, fresh.size()).map(fresh::channel).toArray());
        checkpoint.putDoubles(
                "values",
                IntStream.range(0, fresh.size()).mapToDouble(fresh::value).toArray());
        checkpoint.putDoubles(
                "sigmas",
                IntStream.range(0, fresh.size()).mapToDouble(fresh::sigma).toArray());
        checkpoint.putLongs("fingerprints", fingerprints);
        Sample.save(standing, checkpoint.child("standing"));
    }

    static ClosedStep restore(long step, Switching switching, Checkpoint checkpoint) {
        int[] channels = checkpoint.getInts("channels");
        double[] values = checkpoint.getDoubles("values");
        double[] sigmas = checkpoint.getDoubles("sigmas");
        Slice.Builder fresh = Slice.builder(step, switching);
        for (int i = 0; i < channels.length; i++) {
            fresh.add(channels[i], values[i], sigmas[i]);
        }
        return new ClosedStep(
                fresh.build(), Sample.restore(checkpoint.child("standing")), checkpoint.getLongs("fingerprints"));
    }
}
