package io.gridgauge.readings.internal.samples;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Locator;
import io.gridgauge.readings.internal.samples.Sample.Span;
import io.gridgauge.readings.internal.samples.TagTable.MappedTag;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Carries samples from a feeder's old network and point map to its new ones, by ids and physical values. */
public final class Translation {
    private final Locator from;
    private final Locator to;
    private final Network network;
    private final TagTable oldTags;
    private final TagTable newTags;

    public Translation(Network oldNetwork, TagTable oldTags, Network newNetwork, TagTable newTags) {
        from = new Locator(oldNetwork);
        to = new Locator(newNetwork);
        network = newNetwork;
        this.oldTags = oldTags;
        this.newTags = newTags;
    }

    /** Those of the samples that still have a place, sorted. A value is held on only if its point still says so. */
    public List<Sample> of(Collection<Sample> samples) {
        return samples.stream().map(this::of).flatMap(Optional::stream).sorted().toList();
    }

    private Optional<Sample> of(Sample sample) {
        int channel = oldTags.channelOf(sample.key());
        Phase phase = Keys.isTopology(channel) ? Phase.ALL : Channel.phase(channel);
        return to.find(from.pointOf(channel), phase)
                .flatMap(place -> key(sample.key(), place.key())
                        .filter(key -> fits(key, sample))
                        .map(key -> {
                            double scale = from.unitOf(channel) / place.unit();
                            return new Sample(
                                    key,
                                    sample.timeMillis(),
                                    sample.fingerprint(),
                                    scale * sample.value(),
                                    scale * sample.sigma(),
                                    stands(key) ? sample.span() : Span.STEP,
                                    sample.steps(),
                                    sample.inferred());
                        }));
    }

    /** A tag's values follow it while it stays at its place. Those of a tag that was one of several cannot do without it. */
    private Optional<Integer> key(int oldKey, int channel) {
        MappedTag old = oldTags.ofKey(oldKey);
        MappedTag tag = old == null ? null : newTags.named(old.name());
        if (tag != null && Channel.withPhase(tag.channel(), Phase.ALL) == Channel.withPhase(channel, Phase.ALL)) {
            return Optional.of(tag.key());
        }
        return Keys.isTag(oldKey) ? Optional.empty() : Optional.of(channel);
    }

    private boolean stands(int key) {
        MappedTag tag = newTags.ofKey(key);
        return Keys.isTopology(key) || (tag != null && tag.hold());
    }

    private boolean fits(int key, Sample sample) {
        if (Keys.isTopology(key) && Keys.isTap(key)) {
            return Devices.reaches(network, Keys.device(key), sample.value());
        }
        return sample.span() != Span.NONE || stands(key);
    }
}
