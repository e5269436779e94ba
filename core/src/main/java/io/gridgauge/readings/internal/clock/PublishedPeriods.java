package io.gridgauge.readings.internal.clock;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Cadence;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The stretches of time whose steps have been published, so that a clock that goes back publishes none twice. */
public final class PublishedPeriods {
    /** Beyond this many, the oldest two count as one, with the gap between them. */
    private static final int MOST_STRETCHES = 16;

    private final Cadence cadence;

    /** Each stretch's start and end, in epoch milliseconds, which hold for any length of step. */
    private final NavigableMap<Long, Long> stretches = new TreeMap<>();

    public PublishedPeriods(Cadence cadence) {
        this.cadence = cadence;
    }

    public boolean contains(long step) {
        Map.Entry<Long, Long> stretch = stretches.lowerEntry((step + 1) * cadence.stepMillis());
        return stretch != null && stretch.getValue() > step * cadence.stepMillis();
    }

    public boolean hasAnyBefore(long step) {
        return stretches.lowerKey(step * cadence.stepMillis()) != null;
    }

    /** Adds a step, and tells whether it is new. */
    public boolean add(long step) {
        if (contains(step)) {
            return false;
        }
        long start = step * cadence.stepMillis();
        long end = start + cadence.stepMillis();
        Map.Entry<Long, Long> before = stretches.lowerEntry(start);
        Long nextEnd = stretches.remove(end);
        stretches.put(
                before != null && before.getValue() == start ? before.getKey() : start,
                nextEnd == null ? end : nextEnd);
        if (stretches.size() > MOST_STRETCHES) {
            long oldest = stretches.pollFirstEntry().getKey();
            stretches.put(oldest, stretches.pollFirstEntry().getValue());
        }
        return true;
    }

    public void inherit(PublishedPeriods old) {
        stretches.putAll(old.stretches);
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs(
                "published",
                stretches.entrySet().stream()
                        .flatMapToLong(stretch -> LongStream.of(stretch.getKey(), stretch.getValue()))
                        .toArray());
    }

    public void restore(Checkpoint checkpoint) {
        long[] saved = checkpoint.getLongs("published");
        for (int at = 0; at < saved.length; at += 2) {
            stretches.put(saved[at], saved[at + 1]);
        }
    }
}
