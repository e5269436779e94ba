package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.Complex;

/**
 * Makes readings of current magnitude fit for least squares.
 *
 * <p>A magnitude puts the current on a circle, which gives the fit two answers and a kink at zero. So the current's
 * direction is taken from a fit without the ammeters, and each then reads the component along that direction, which is
 * linear in the voltages. Whatever doubt there is about the direction is added to the reading's variance.
 */
final class Ammeters {
    private Ammeters() {}

    /** Aims a meter's row, from a fit that left it out. */
    static void aim(Meter meter, Row row, Phasors voltages, Posterior posterior) {
        double size = row.alignWithCurrent(voltages);
        Complex direction = row.direction;
        row.direction = new Complex(-direction.im(), direction.re());
        double across = posterior.variance(row);
        row.direction = direction;
        double along = posterior.variance(row);

        double reading = Math.abs(meter.value);
        double noise = meter.sigma * meter.sigma;
        // The chance that the current flows the other way, and the share of it that may lie across the direction.
        double reversed = 1 / (1 + StrictMath.exp(2 * reading * size / (along + noise)));
        double sideways = across / (across + reading * reading + noise);
        double doubt = 4 * reversed * (1 - reversed) + sideways * sideways / 2;
        row.aim(reading * (1 - 2 * reversed) * Math.sqrt(1 - sideways), noise + doubt * reading * reading);
    }
}
