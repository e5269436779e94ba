package io.gridgauge.readings.internal.history;

import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.combining.Notes;
import io.gridgauge.readings.internal.combining.WeightedMean;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Sigmas;
import io.gridgauge.readings.internal.samples.TagTable;
import java.util.List;

/**
 * Merges the samples that one key has in one step. They are one meter's, and their mean is no better than the best of
 * them, unless they have no tag and the same time: those come from different meters.
 */
final class SampleMerger {
    private final TagTable tags;
    private final Sigmas sigmas;
    private final Notes notes;

    SampleMerger(TagTable tags, Sigmas sigmas, Notes notes) {
        this.tags = tags;
        this.sigmas = sigmas;
        this.notes = notes;
    }

    /**
     * Adds the merged value of sorted samples. Those with no sigma share one, taken from their mean: were it 1% of
     * each, the smallest values would outweigh the others. If all disagree, the key gets an infinite sigma, so that the
     * step still knows that it was read.
     */
    void merge(List<Sample> samples, Slice.Builder into) {
        Sample first = samples.get(0);
        if (samples.size() == 1) {
            into.add(first.key(), first.value(), sigma(first, first.value()), origin(first.inferred()));
            return;
        }
        double meanSize = 0;
        boolean inferred = true;
        for (Sample sample : samples) {
            inferred &= sample.inferred();
            meanSize += Math.abs(sample.value()) / samples.size();
        }
        boolean angles = Channel.kind(tags.channelOf(first.key())).isAngle();
        boolean tagged = tags.ofKey(first.key()) != null;
        WeightedMean overTime = new WeightedMean(angles);
        for (int at = 0; at < samples.size(); ) {
            long time = samples.get(at).timeMillis();
            WeightedMean atOnce = new WeightedMean(angles);
            do {
                Sample sample = samples.get(at++);
                atOnce.add(sample.value(), sigma(sample, meanSize));
            } while (!tagged && at < samples.size() && samples.get(at).timeMillis() == time);
            if (atOnce.agrees()) {
                overTime.add(atOnce.value(), atOnce.sigma());
            } else {
                notes.add(Notes.Problem.DISAGREEMENT, first.key(), tags.describe(first.key()));
            }
        }
        if (overTime.count() == 0 || Double.isInfinite(overTime.sigmaOfOneMeter())) {
            into.add(first.key(), first.value(), Double.POSITIVE_INFINITY);
        } else {
            into.add(first.key(), overTime.value(), overTime.sigmaOfOneMeter(), origin(inferred));
        }
    }

    /** The sample's sigma, raised to its floor, or the default for a value of this size. */
    double sigma(Sample sample, double value) {
        return sigmas.of(tags.channelOf(sample.key()), value, sample.sigma());
    }

    private static Slice.Origin origin(boolean inferred) {
        return inferred ? Slice.Origin.INFERRED : Slice.Origin.READ;
    }
}
