package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Remembers enough of each step in the window to learn from readings that reach it late, and from each only once. */
final class Past {
    private record Step(double demand, double sun, BitSet seen) {}

    private final int capacity;
    private final int words;
    private final List<Step> steps = new ArrayList<>();
    private long newest;

    Past(int capacity, int buses) {
        this.capacity = capacity;
        words = (2 * buses + 63) / 64;
    }

    /** How many steps lie between the last one and this; 1 if there was none. */
    long stepsUntil(long step) {
        return steps.isEmpty() ? 1 : Math.max(1, step - newest);
    }

    void add(Slice slice, Activity activity) {
        if (slice.step() != newest + 1) {
            steps.clear();
        } else if (steps.size() == capacity) {
            steps.remove(0);
        }
        BitSet seen = new BitSet();
        for (int i = 0; i < slice.size(); i++) {
            if (series(slice.channel(i)) >= 0) {
                seen.set(series(slice.channel(i)));
            }
        }
        steps.add(new Step(activity.value(Activity.DEMAND), activity.value(Activity.SUN), seen));
        newest = slice.step();
    }

    /** The injections in a revised slice that were not there before. */
    List<LateReading> news(Slice slice) {
        long age = newest - slice.step();
        List<LateReading> news = new ArrayList<>();
        if (age >= 0 && age < steps.size()) {
            Step then = steps.get(steps.size() - 1 - (int) age);
            for (int i = 0; i < slice.size(); i++) {
                int series = series(slice.channel(i));
                if (series >= 0 && !then.seen.get(series)) {
                    then.seen.set(series);
                    news.add(new LateReading(
                            slice.step(), age, series, slice.value(i), slice.sigma(i), then.demand, then.sun));
                }
            }
        }
        return news;
    }

    private static int series(int channel) {
        Kind kind = Channel.kind(channel);
        return kind == Kind.P || kind == Kind.Q ? 2 * Channel.index(channel) + (kind == Kind.P ? 0 : 1) : -1;
    }

    void save(Checkpoint checkpoint) {
        long[] seen = new long[words * steps.size()];
        for (int i = 0; i < steps.size(); i++) {
            long[] own = steps.get(i).seen.toLongArray();
            System.arraycopy(own, 0, seen, words * i, own.length);
        }
        checkpoint.putLongs("newest", newest);
        checkpoint.putLongs("seen", seen);
        checkpoint.putDoubles("demand", steps.stream().mapToDouble(Step::demand).toArray());
        checkpoint.putDoubles("sun", steps.stream().mapToDouble(Step::sun).toArray());
    }

    void restore(Checkpoint checkpoint) {
        newest = checkpoint.getLong("newest");
        long[] seen = checkpoint.getLongs("seen");
        double[] demand = checkpoint.getDoubles("demand");
        double[] sun = checkpoint.getDoubles("sun");
        for (int i = 0; i < demand.length; i++) {
            steps.add(
                    new Step(demand[i], sun[i], BitSet.valueOf(Arrays.copyOfRange(seen, words * i, words * (i + 1)))));
        }
    }
}
