package io.gridgauge.readings.internal.history;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The switch states and taps of the steps that are no longer kept, for which late readings may still come. */
final class PastSwitching {
    private final NavigableMap<Long, Switching> changes = new TreeMap<>();

    /** Notes the state of the next step, and forgets what ended before the step {@code oldest}. */
    void add(long step, Switching switching, long oldest) {
        if (changes.isEmpty() || !changes.lastEntry().getValue().equals(switching)) {
            changes.put(step, switching);
        }
        Long inForce = changes.floorKey(oldest);
        if (inForce != null) {
            changes.headMap(inForce).clear();
        }
    }

    Switching at(long step, Switching otherwise) {
        Map.Entry<Long, Switching> change = changes.floorEntry(step);
        return change == null ? otherwise : change.getValue();
    }

    void clear() {
        changes.clear();
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs(
                "steps", changes.keySet().stream().mapToLong(step -> step).toArray());
        changes.forEach((step, switching) -> checkpoint.putDoubles(step.toString(), switching.toArray()));
    }

    void restore(Network network, Checkpoint checkpoint) {
        for (long step : checkpoint.getLongs("steps")) {
            changes.put(step, Switching.fromArray(network, checkpoint.getDoubles(Long.toString(step))));
        }
    }
}
