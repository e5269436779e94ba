package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How a tag is metered, beyond what its {@link PointMap.Entry} says. Immutable. Start from {@link #PLAIN}.
 *
 * @param part whether the tag is one of several that add up to the point's power, as a customer or an import channel is
 * @param interval the time that a value is the energy or the mean of, from 1 s to 1 day; for energy, a step by default
 * @param stampedAtEnd whether a reading's time is the end of its interval
 * @param rollover the raw value at which a register starts again from zero, such as 100000 for five digits
 */
public record Metering(
        Phase phase,
        boolean part,
        Optional<Duration> interval,
        boolean stampedAtEnd,
        Register register,
        OptionalDouble rollover,
        Codes codes) {

    /** All phases, the whole quantity, at the time of the reading. */
    public static final Metering PLAIN =
            new Metering(Phase.ALL, false, Optional.empty(), false, Register.NO, OptionalDouble.empty(), Codes.USUAL);

    /** Whether an energy is cumulative, so that only the difference between two readings counts. */
    public enum Register {
        NO,
        /** It only counts up, so a fall is a roll-over or a reset. */
        YES,
        /** It counts both ways, as behind a customer who also exports. */
        NET
    }

    public Metering {
        if (interval.filter(time -> time.toSeconds() < 1 || time.toSeconds() > 86_400 || time.toNanosPart() != 0)
                .isPresent()) {
            throw new InputException("an interval must be a whole number of seconds from 1s to 1d");
        }
        if (rollover.isPresent() && !(rollover.getAsDouble() > 0 && Double.isFinite(rollover.getAsDouble()))) {
            throw new InputException("rollover must be above 0, not " + rollover.getAsDouble());
        }
        if (rollover.isPresent() && register == Register.NO) {
            throw new InputException("rollover is for a register; set register to yes");
        }
    }

    public boolean isRegister() {
        return register != Register.NO;
    }

    public Metering withPhase(Phase newPhase) {
        return new Metering(newPhase, part, interval, stampedAtEnd, register, rollover, codes);
    }

    public Metering asPart() {
        return new Metering(phase, true, interval, stampedAtEnd, register, rollover, codes);
    }

    public Metering withInterval(Duration newInterval) {
        return new Metering(phase, part, Optional.of(newInterval), stampedAtEnd, register, rollover, codes);
    }

    public Metering withStampAtEnd() {
        return new Metering(phase, part, interval, true, register, rollover, codes);
    }

    public Metering withRegister(Register newRegister) {
        return new Metering(phase, part, interval, stampedAtEnd, newRegister, rollover, codes);
    }

    /** The same register, which starts again from zero at this raw value. */
    public Metering withRollover(double value) {
        return new Metering(phase, part, interval, stampedAtEnd, register, OptionalDouble.of(value), codes);
    }

    public Metering withCodes(Codes newCodes) {
        return new Metering(phase, part, interval, stampedAtEnd, register, rollover, newCodes);
    }
}
