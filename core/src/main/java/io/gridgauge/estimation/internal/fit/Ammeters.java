package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.measurement.FlowEquation;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.List;

/**
 * Makes readings of current fit for least squares.
 *
 * <p>A magnitude puts the current on a circle, which gives the fit two answers and a kink at zero. So each ammeter reads
 * the component along a direction, which is linear in the voltages. That is the angle read with it, if there is one.
 * Otherwise it is the direction in a fit without the ammeters, and any doubt about it is added to the reading's variance.
 */
final class Ammeters {
    private Ammeters() {}

    /** Aims the equation of a magnitude or an angle of which the other was read too. Returns whether it was. */
    static boolean aimAtPhasor(Meter meter, FlowEquation equation, List<Meter> meters) {
        boolean isAngle = meter.kind().isAngle();
        for (Meter other : meters) {
            if (other.equation() instanceof FlowEquation its
                    && its.isCurrent()
                    && other.kind().isAngle() != isAngle
                    && samePlace(meter, other)) {
                Meter angle = isAngle ? meter : other, size = isAngle ? other : meter;
                boolean lag = angle.kind() == Kind.PHI_FROM || angle.kind() == Kind.PHI_TO;
                equation.direct(lag ? -angle.value : angle.value, lag);
                if (isAngle) {
                    equation.turn(lag ? 1 : -1);
                    equation.aim(0, angle.noise * (size.value * size.value + size.noise));
                } else {
                    equation.aim(size.value, size.noise);
                }
                return isAngle || other.fault == null;
            }
        }
        return false;
    }

    private static boolean samePlace(Meter one, Meter other) {
        return Channel.index(one.channel) == Channel.index(other.channel)
                && Channel.phase(one.channel) == Channel.phase(other.channel)
                && one.kind().atToEnd() == other.kind().atToEnd();
    }

    /** Aims the equation of a magnitude, from a fit that left it out. */
    static void aim(Meter meter, FlowEquation equation, Phasors voltages, Posterior posterior) {
        double size = equation.alignWithCurrents(voltages);
        double along = posterior.variance(equation);
        equation.turn(1);
        double across = posterior.variance(equation);
        equation.turn(-1);

        double reading = Math.abs(meter.value);
        // The chance that the current flows the other way, and the share of it that may lie across the direction.
        double reversed = 1 / (1 + StrictMath.exp(2 * reading * size / (along + meter.noise)));
        double sideways = across / (across + reading * reading + meter.noise);
        double doubt = 4 * reversed * (1 - reversed) + sideways * sideways / 2;
        meter.reversal = reversed;
        equation.aim(reading * (1 - 2 * reversed) * Math.sqrt(1 - sideways), meter.noise + doubt * reading * reading);
    }
}
