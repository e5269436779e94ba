package io.gridgauge.readings.internal.combining;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.combining.Notes.Problem;
import io.gridgauge.readings.internal.samples.Keys;
import io.gridgauge.readings.internal.samples.Sigmas;
import io.gridgauge.readings.internal.samples.TagTable;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises the mistakes in a unit that a fit could take for a state of the feeder. */
final class UnitCheck {
    private static final double ROOT_THREE = Math.sqrt(3);

    /** How far a working feeder's voltage may be from nominal, per unit. */
    private static final double NORMAL_BAND = 0.13;

    /** A power may be a register's count from so many times its rating, once it has not fallen in so many readings. */
    private static final double TIMES_RATING = 10;

    private static final int RISING_READINGS = 4;

    /** How many steps back a meter's values are looked at. */
    private static final int LOOK_BACK = 96;

    private final TagTable tags;
    private final Sigmas sigmas;
    private final MeterHistory history;

    UnitCheck(TagTable tags, Sigmas sigmas, MeterHistory history) {
        this.tags = tags;
        this.sigmas = sigmas;
        this.history = history;
    }

    /** What is wrong with one of the meters' values, if anything. */
    @Nullable
    Problem problem(Slice meters, int i) {
        int channel = tags.channelOf(meters.channel(i));
        Kind kind = Channel.kind(channel);
        double value = meters.value(i);
        if (kind == Kind.VM && Channel.phase(channel) != Phase.N) {
            boolean low = isNormal(value * ROOT_THREE);
            if ((low || isNormal(value / ROOT_THREE)) && !isFaultOfOnePhase(meters, meters.channel(i), channel)) {
                return low ? Problem.ROOT_THREE_LOW : Problem.ROOT_THREE_HIGH;
            }
        } else if (kind.isPower() && !Keys.isPolar(channel)) {
            double rating = sigmas.rating(channel);
            if (rating > 0 && Math.abs(value) > TIMES_RATING * rating && onlyRises(meters, i)) {
                return Problem.REGISTER;
            }
        }
        return null;
    }

    /** An open fuse or a ground fault gives one phase such a voltage, but that phase or another has read normally. */
    private boolean isFaultOfOnePhase(Slice meters, int key, int channel) {
        if (Channel.phase(channel) == Phase.ALL) {
            return false;
        }
        Stream<Phase> siblings = Channel.isBetweenPhases(channel)
                ? Stream.of(Phase.AB, Phase.BC, Phase.CA)
                : Stream.of(Phase.A, Phase.B, Phase.C);
        return siblings.mapToInt(phase -> meters.find(Channel.withPhase(channel, phase)))
                        .anyMatch(i -> i >= 0 && isNormal(meters.value(i)))
                || Arrays.stream(earlier(meters, key)).anyMatch(UnitCheck::isNormal);
    }

    private boolean onlyRises(Slice meters, int i) {
        double[] earlier = earlier(meters, meters.channel(i));
        double later = Math.abs(meters.value(i));
        for (int at = earlier.length - 1; at >= 0; at--) {
            if (Math.abs(earlier[at]) > later * (1 + 1e-6)) {
                return false;
            }
            later = Math.abs(earlier[at]);
        }
        return earlier.length + 1 >= RISING_READINGS && later * (1 + 1e-6) < Math.abs(meters.value(i));
    }

    private double[] earlier(Slice meters, int key) {
        return Arrays.stream(history.values(key, meters.step() - LOOK_BACK, meters.step() - 1))
                .filter(value -> !Double.isNaN(value))
                .toArray();
    }

    private static boolean isNormal(double voltage) {
        return Math.abs(voltage - 1) <= NORMAL_BAND;
    }
}
