package io.gridgauge.formats.internal.opendss.constants;

import io.gridgauge.grid.Complex;

/** How the return path through the earth is worked out. */
public enum EarthModel {
    /** The first terms of Carson's series, in which the heights cancel. */
    CARSON,
    /** Carson's series up to the fourth power. */
    FULL_CARSON,
    /** Deri's perfectly conducting plane at a complex depth. */
    DERI;

    /** Over √(ρ/f), the depth in metres of the conductor that stands for the earth. */
    public static final double RETURN_DEPTH = 658.5;

    /**
     * The earth's part in the mutual impedance of two conductors, as a multiple of jωμ/2π. It is about the logarithm of
     * the distance in metres from one to the image of the other.
     */
    Complex logDistance(PlacedConductor a, PlacedConductor b, double hertz, double ohmMetres) {
        double heights = Math.abs(a.height()) + Math.abs(b.height());
        double across = Math.abs(a.x() - b.x());
        double inverseDepth = Math.sqrt(2 * Math.PI * hertz * LineConstants.VACUUM_PERMEABILITY / ohmMetres);
        return switch (this) {
            case CARSON -> new Complex(StrictMath.log(RETURN_DEPTH * Math.sqrt(ohmMetres / hertz)), -Math.PI / 4);
            case FULL_CARSON -> {
                double toImage = a.distanceToImageOf(b);
                Complex pq = carsonSeries(inverseDepth * toImage, StrictMath.atan2(across, heights));
                yield new Complex(StrictMath.log(toImage) + 2 * pq.im(), -2 * pq.re());
            }
            case DERI -> {
                Complex down = Complex.polar(2 / inverseDepth, -Math.PI / 4).plus(new Complex(heights, 0));
                Complex square = down.times(down).plus(new Complex(across * across, 0));
                yield new Complex(StrictMath.log(square.abs()) / 2, square.angle() / 2);
            }
        };
    }

    /** Carson's P + jQ. */
    private static Complex carsonSeries(double k, double angle) {
        double odd1 = k * StrictMath.cos(angle) / (3 * Math.sqrt(2));
        double odd3 = k * k * k * StrictMath.cos(3 * angle) / (45 * Math.sqrt(2));
        double even2 = k * k / 16;
        double even4 = k * k * k * k / 384;
        double log = StrictMath.log(2 / k);
        double p = Math.PI / 8
                - odd1
                + even2 * ((0.6728 + log) * StrictMath.cos(2 * angle) + angle * StrictMath.sin(2 * angle))
                + odd3
                - even4 * Math.PI / 4 * StrictMath.cos(4 * angle);
        double q = -0.0386
                + log / 2
                + odd1
                - even2 * Math.PI / 4 * StrictMath.cos(2 * angle)
                + odd3
                - even4 * ((1.0895 + log) * StrictMath.cos(4 * angle) + angle * StrictMath.sin(4 * angle));
        return new Complex(p, q);
    }
}
