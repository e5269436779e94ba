package io.gridgauge.readings.internal.combining;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.samples.Sigmas;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a balanced network the sum of the phases' powers, and the mean of whatever else is read by phase. */
final class PhaseReduction {
    static final List<Phase> TO_NEUTRAL = List.of(Phase.A, Phase.B, Phase.C);
    static final List<Phase> BETWEEN = List.of(Phase.AB, Phase.BC, Phase.CA);

    /** How far one phase is from the mean of the three: per unit, in radians, and as a share of a current. */
    private static final double VOLTAGE_UNBALANCE = 0.015;

    private static final double POWER_ANGLE_UNBALANCE = 0.1;
    private static final double CURRENT_UNBALANCE = 0.3;

    private final PartSum sums;
    private final Sigmas sigmas;

    PhaseReduction(PartSum sums, Sigmas sigmas) {
        this.sums = sums;
        this.sigmas = sigmas;
    }

    /** The balanced value of a channel, from those of three phases that were read; null if none was. */
    @Nullable
    MeterValue of(int channel, List<Phase> phases, Map<Integer, MeterValue> values, long step) {
        Kind kind = Channel.kind(channel);
        List<PartSum.Part> parts = new ArrayList<>();
        List<MeterValue> read = new ArrayList<>();
        for (Phase phase : phases) {
            int key = Channel.withPhase(channel, phase);
            MeterValue value = values.get(key);
            parts.add(new PartSum.Part(key, 1, value));
            if (value != null && kind.isAngle()) {
                MeterValue ofA = new MeterValue(value.value() - shift(kind, phase), value.sigma(), value.origin());
                read.add(ofA.turnedTo(read.isEmpty() ? 0 : read.get(0).value()));
            } else if (value != null) {
                read.add(value);
            }
        }
        if (read.isEmpty()) {
            return null;
        }
        if (kind.isPower()) {
            return sums.of(parts, step, sigmas.rating(channel));
        }
        MeterValue mean = MeterValue.mean(read);
        double unbalance = switch (kind) {
            case VM, VA -> VOLTAGE_UNBALANCE;
            case I_FROM, I_TO -> CURRENT_UNBALANCE * mean.value();
            default -> POWER_ANGLE_UNBALANCE;
        };
        // The deviations add up to zero, so the mean of two phases is off by half the deviation of the third.
        return mean.widened(unbalance * (phases.size() - read.size()) / 2);
    }

    /** By how much a balanced phasor leads that of phase a. */
    private static double shift(Kind kind, Phase phase) {
        if (kind == Kind.PHI_FROM || kind == Kind.PHI_TO) {
            return 0;
        }
        return Math.toRadians(
                switch (phase) {
                    case B -> -120;
                    case C -> 120;
                    case AB -> 30;
                    case BC -> -90;
                    case CA -> 150;
                    default -> 0;
                });
    }
}
