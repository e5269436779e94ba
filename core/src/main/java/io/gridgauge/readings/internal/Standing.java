package io.gridgauge.readings.internal;

import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Sample.Span;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The values that hold until they change: switch states, taps and points that report by exception. */
final class Standing {
    private final NavigableMap<Integer, Sample> latest;
    private Switching switching;

    Standing(Switching switching) {
        this.latest = new TreeMap<>();
        this.switching = switching;
    }

    Standing(Standing original) {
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
    Slice complete(Slice fresh, Merger merger) {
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
                slice.add(hold.key(), hold.value(), merger.sigma(hold, hold.value()), true);
            }
        }
        return slice.addAll(fresh, copied, fresh.size()).build();
    }

    private static Switching switched(Switching state, Sample sample) {
        int device = Keys.device(sample.key());
        return Keys.isTap(sample.key())
                ? state.withTap(device, sample.value())
                : state.withClosed(device, sample.value() != 0);
    }
}
