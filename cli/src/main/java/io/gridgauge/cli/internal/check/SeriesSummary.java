package io.gridgauge.cli.internal.check;

import io.gridgauge.readings.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One series' raw values and times, summed up in constant memory from readings in time order. */
final class SeriesSummary {
    static final Duration SLOT = Duration.ofMinutes(15);
    static final int SLOTS = 96;

    /** Spacings within about an eighth of each other count as one cadence. */
    private static final double BINS_PER_LOG = 8;

    private static final double LEAST_GAP_IN_CADENCES = 1.5;

    private final DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    private final Map<Long, DoubleSummaryStatistics> spacings = new TreeMap<>();
    private final float[] sumBySlot = new float[SLOTS];
    private final int[] countBySlot = new int[SLOTS];
    private long notRead;
    private long zeros;
    private long negatives;
    private long rises;
    private long falls;
    private long clashes;
    private double lastValue;
    private Instant first = Instant.EPOCH;
    private Instant last = Instant.EPOCH;
    private Instant firstClash = Instant.EPOCH;
    private Instant longestSpacingFrom = Instant.EPOCH;
    private Duration longestSpacing = Duration.ZERO;

    void add(Reading reading) {
        double value = reading.value();
        if (!reading.good() || !Double.isFinite(value)) {
            notRead++;
            return;
        }
        if (values.getCount() == 0) {
            first = reading.time();
        } else if (reading.time().equals(last)) {
            firstClash = clashes == 0 ? last : firstClash;
            clashes += value == lastValue ? 0 : 1;
        } else {
            follow(Duration.between(last, reading.time()).abs(), value);
        }
        int slot = (int) Math.floorMod(Math.floorDiv(reading.time().getEpochSecond(), SLOT.toSeconds()), (long) SLOTS);
        sumBySlot[slot] += (float) value;
        countBySlot[slot]++;
        values.accept(value);
        zeros += value == 0 ? 1 : 0;
        negatives += value < 0 ? 1 : 0;
        last = reading.time();
        lastValue = value;
    }

    long count() {
        return values.getCount();
    }

    long notRead() {
        return notRead;
    }

    double min() {
        return values.getMin();
    }

    double max() {
        return values.getMax();
    }

    /** The mean of the values other than zero, which an outage therefore leaves as it is. */
    double typical() {
        return count() == zeros ? 0 : values.getSum() / (count() - zeros);
    }

    double negativeShare() {
        return (double) negatives / Math.max(1, count() - zeros);
    }

    Instant first() {
        return first;
    }

    Instant last() {
        return last;
    }

    /** How often a time came again with another value. */
    long clashes() {
        return clashes;
    }

    Instant firstClash() {
        return firstClash;
    }

    /** Whether it moves as a register does: up, but for the odd roll-over or reset. */
    boolean keepsRising() {
        return rises >= 4 && falls <= rises / 20;
    }

    boolean oftenFalls() {
        return falls >= 4 && falls > rises / 4;
    }

    /** The commonest spacing, to the second where it is longer than that. */
    Optional<Duration> cadence() {
        return spacings.values().stream()
                .max(Comparator.comparingLong(DoubleSummaryStatistics::getCount))
                .map(DoubleSummaryStatistics::getAverage)
                .map(millis ->
                        Duration.ofMillis(millis < 1000 ? Math.round(millis) : 1000 * Math.round(millis / 1000)));
    }

    long gaps() {
        double least = LEAST_GAP_IN_CADENCES * cadence().orElse(Duration.ZERO).toMillis();
        return spacings.values().stream()
                .filter(bin -> bin.getAverage() > least)
                .mapToLong(DoubleSummaryStatistics::getCount)
                .sum();
    }

    Duration longestSpacing() {
        return longestSpacing;
    }

    Instant longestSpacingFrom() {
        return longestSpacingFrom;
    }

    /** The mean in each quarter of an hour of the UTC day, held over those that have no value. */
    double[] dailyProfile() {
        double[] profile = new double[SLOTS];
        double held = 0;
        for (int turn = 0; turn < 2 * SLOTS; turn++) {
            int slot = turn % SLOTS;
            held = countBySlot[slot] == 0 ? held : sumBySlot[slot] / countBySlot[slot];
            profile[slot] = held;
        }
        return profile;
    }

    private void follow(Duration spacing, double value) {
        double millis = (double) spacing.toMillis();
        spacings.computeIfAbsent(
                        Math.round(BINS_PER_LOG * StrictMath.log(millis)), bin -> new DoubleSummaryStatistics())
                .accept(millis);
        if (spacing.compareTo(longestSpacing) > 0) {
            longestSpacing = spacing;
            longestSpacingFrom = last;
        }
        rises += value > lastValue ? 1 : 0;
        falls += value < lastValue ? 1 : 0;
    }
}
