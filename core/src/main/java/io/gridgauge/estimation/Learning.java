package io.gridgauge.estimation;

import io.gridgauge.grid.InputException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;

/**
 * What an estimator may learn, and from what. Immutable, and validated on creation. Start from {@link #DEFAULTS}.
 *
 * @param trustNetwork takes the network file as right: nothing is calibrated, and no finding is raised against it
 * @param late how old a reading may be and still teach, at most {@link #MAX_LATE}; when empty, see {@link #lateSteps}
 * @param zone the customers' time zone, in which their habits follow the clock and the week
 */
public record Learning(boolean trustNetwork, Optional<Duration> late, ZoneId zone) {
    public static final Duration MAX_LATE = Duration.ofDays(31);

    /** The network file is doubted, late readings teach for the default time, and habits follow UTC. */
    public static final Learning DEFAULTS = new Learning(false, Optional.empty(), ZoneOffset.UTC);

    private static final Duration DEFAULT_LATE = Duration.ofDays(3);
    private static final int MOST_DEFAULT_STEPS = 288;
    private static final int MOST_STEPS = 10_080;

    public Learning {
        if (late.isPresent() && (late.get().isNegative() || late.get().compareTo(MAX_LATE) > 0)) {
            throw new InputException("late readings can be kept for 0 to " + MAX_LATE.toDays() + " days");
        }
    }

    public Learning withTrustNetwork(boolean trust) {
        return new Learning(trust, late, zone);
    }

    public Learning withLate(Duration newLate) {
        return new Learning(trustNetwork, Optional.of(newLate), zone);
    }

    public Learning withZone(ZoneId newZone) {
        return new Learning(trustNetwork, late, newZone);
    }

    /**
     * How many closed steps still take readings. By default that is 72 hours, or 288 steps where those are fewer.
     *
     * @throws InputException if {@code late} is more than 10,080 such steps
     */
    public int lateSteps(Duration step) {
        long steps = (late.orElse(DEFAULT_LATE).toSeconds() + step.toSeconds() - 1) / step.toSeconds();
        if (late.isPresent() && steps > MOST_STEPS) {
            throw new InputException("late readings can be kept for at most " + MOST_STEPS + " steps, not " + steps);
        }
        return (int) (late.isPresent() ? steps : Math.min(steps, MOST_DEFAULT_STEPS));
    }
}
