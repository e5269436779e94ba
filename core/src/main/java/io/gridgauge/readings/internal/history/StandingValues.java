package io.gridgauge.readings.internal.history;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.samples.Devices;
import io.gridgauge.readings.internal.samples.Keys;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Sample.Span;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The values that hold until they change: switch states, taps and points that report by exception. */
final class StandingValues {
    private final Network network;
    private final NavigableMap<Integer, Sample> latest;
    private Switching switching;

    StandingValues(Network network, Switching switching) {
        this.network = network;
        this.latest = new TreeMap<>();
        this.switching = switching;
    }

    StandingValues(StandingValues original) {
        network = original.network;
        latest = new TreeMap<>(original.latest);
        switching = original.switching;
    }

    Switching switching() {
        return switching;
    }

    Collection<Sample> samples() {
        return latest.values();
    }

    /** Keeps the latest standing sample of each key, so the order of calls does not matter. */
    void apply(Collection<Sample> samples) {
        for (Sample sample : samples) {
            if (sample.span() != Span.STEP) {
                Sample newest = latest.merge(sample.key(), sample, Sample::later);
                switching = Keys.isTopology(sample.key()) ? switched(switching, newest) : switching;
            }
        }
    }

    /** Moves what is dated at or after this time to just before it. */
    void dateBefore(long millis) {
        latest.replaceAll((key, sample) -> sample.timeMillis() < millis ? sample : sample.cut(millis - 1, 1));
    }

    /** The time of the last of these sorted samples that would move a switch or a tap; the least long if none would. */
    long lastChangeMillis(Collection<Sample> sorted) {
        long changed = Long.MIN_VALUE;
        Switching state = switching;
        for (Sample sample : sorted) {
            if (!Keys.isTopology(sample.key())) {
                break;
            }
            Switching next = switched(state, sample);
            changed = next.equals(state) ? changed : Math.max(changed, sample.timeMillis());
            state = next;
        }
        return changed;
    }

    /** A step's own values, with the switching and the held values that stand at its end. */
    Slice complete(Slice fresh, SampleMerger merger) {
        Collection<Sample> holds = latest.tailMap(0).values();
        if (holds.isEmpty()) {
            return fresh.withSwitching(switching);
        }
        Slice.Builder slice = Slice.builder(fresh.step(), switching);
        int copied = 0;
        for (Sample hold : holds) {
            int position = fresh.find(hold.key());
            if (position < 0 && hold.span() == Span.UNTIL_CHANGED) {
                slice.addAll(fresh, copied, ~position);
                copied = ~position;
                slice.add(hold.key(), hold.value(), merger.sigma(hold, hold.value()), Slice.Origin.HELD);
            }
        }
        return slice.addAll(fresh, copied, fresh.size()).build();
    }

    /** A capacitor bank has no step in while it is open, and all of them while it is closed and none is reported. */
    private Switching switched(Switching state, Sample sample) {
        int device = Keys.device(sample.key());
        int shunt = Devices.shunt(network, device);
        if (shunt >= 0) {
            Sample closed = Keys.isTap(sample.key()) ? latest.get(Keys.closed(device)) : sample;
            Sample steps = Keys.isTap(sample.key()) ? sample : latest.get(Keys.tap(device));
            int in = steps == null ? Switching.shuntSteps(network, shunt) : (int) steps.value();
            return state.withSteps(shunt, closed != null && closed.value() == 0 ? 0 : in);
        }
        return Keys.isTap(sample.key())
                ? state.withTap(device, sample.value())
                : state.withClosed(device, sample.value() != 0);
    }
}
