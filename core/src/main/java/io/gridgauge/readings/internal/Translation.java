package io.gridgauge.readings.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.internal.Sample.Span;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Carries samples from a feeder's old network and point map to its new ones, by ids and physical values. */
final class Translation {
    private final Locator from;
    private final Locator to;
    private final Network network;
    private final Set<Integer> heldKeys = new HashSet<>();

    Translation(Network oldNetwork, Network newNetwork, PointMap newPoints) {
        from = new Locator(oldNetwork);
        to = new Locator(newNetwork);
        network = newNetwork;
        for (PointMap.Entry entry : newPoints.entries()) {
            if (entry.hold()) {
                to.find(entry.point()).ifPresent(place -> heldKeys.add(place.key()));
            }
        }
    }

    /** Those of the samples that still have a place, sorted. A value is held on only if its point still says so. */
    List<Sample> of(Collection<Sample> samples) {
        return samples.stream().map(this::of).flatMap(Optional::stream).sorted().toList();
    }

    private Optional<Sample> of(Sample sample) {
        return to.find(from.pointOf(sample.key()))
                .filter(place -> fits(place.key(), sample))
                .map(place -> {
                    double scale = from.unitOf(sample.key()) / place.unit();
                    return new Sample(
                            place.key(),
                            sample.timeMillis(),
                            sample.fingerprint(),
                            scale * sample.value(),
                            scale * sample.sigma(),
                            stands(place.key()) ? sample.span() : Span.STEP);
                });
    }

    private boolean stands(int key) {
        return Keys.isTopology(key) || heldKeys.contains(key);
    }

    private boolean fits(int key, Sample sample) {
        if (Keys.isTopology(key) && Keys.isTap(key)) {
            TapChanger changer = Switching.tapChanger(network, Keys.device(key));
            return changer != null && changer.reaches(sample.value());
        }
        return sample.span() != Span.NONE || stands(key);
    }
}
