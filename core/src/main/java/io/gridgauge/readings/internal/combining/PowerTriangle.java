package io.gridgauge.readings.internal.combining;

import io.gridgauge.readings.internal.Slice.Origin;
import org.jspecify.annotations.Nullable;

/** What was read of one complex power, from which its active and reactive parts follow. Any side may be missing. */
record PowerTriangle(
        @Nullable MeterValue p,
        @Nullable MeterValue q,
        @Nullable MeterValue apparent,
        @Nullable MeterValue angle) {

    /** For an apparent power that is read alone: a power factor of 0.95 lagging, and from 0.7 to leading in its band. */
    private static final MeterValue USUAL_ANGLE = new MeterValue(StrictMath.acos(0.95), 0.25, Origin.INFERRED);

    /** The error of taking a reactive power as lagging, as a share of its size, if one in ten is leading. */
    private static final double SIGN_ERROR = 0.6;

    /** Below this power factor the active power says nothing of the reactive. */
    private static final double LEAST_COSINE = 0.05;

    @Nullable
    MeterValue active() {
        if (p != null || apparent == null) {
            return p;
        }
        if (angle == null && q != null) {
            return otherSide(apparent, q, apparent.value());
        }
        MeterValue phi = angle == null ? USUAL_ANGLE : angle;
        return side(apparent, StrictMath.cos(phi.value()), StrictMath.sin(phi.value()), phi);
    }

    @Nullable
    MeterValue reactive() {
        if (q != null) {
            return q;
        }
        if (apparent != null && angle == null && p != null) {
            MeterValue lagging = otherSide(apparent, p, p.value());
            return lagging.widened(SIGN_ERROR * lagging.value());
        }
        MeterValue phi = angle == null ? USUAL_ANGLE : angle;
        double cosine = StrictMath.cos(phi.value());
        if (apparent != null) {
            double signed = p == null ? apparent.value() : Math.copySign(apparent.value(), p.value());
            return side(
                    new MeterValue(signed, apparent.sigma(), apparent.origin()),
                    StrictMath.sin(phi.value()),
                    cosine,
                    phi);
        }
        return p == null || angle == null || cosine < LEAST_COSINE
                ? null
                : side(p, StrictMath.tan(phi.value()), 1 / (cosine * cosine), phi);
    }

    /** A power times a function of the angle, which has this value and slope. The angle's error counts to second order. */
    private static MeterValue side(MeterValue power, double factor, double slope, MeterValue phi) {
        double ofAngle = phi.sigma() * StrictMath.hypot(slope, factor * phi.sigma());
        double size = StrictMath.hypot(power.value(), power.sigma());
        return new MeterValue(
                        power.value() * factor,
                        power.sigma() * factor,
                        power.origin().and(phi.origin()))
                .widened(size * ofAngle);
    }

    /** The side that makes up an apparent power with a known one. Its sigma stays finite where that side vanishes. */
    private static MeterValue otherSide(MeterValue apparent, MeterValue known, double sign) {
        double square = Math.max(0, apparent.value() * apparent.value() - known.value() * known.value());
        double error = 2 * StrictMath.hypot(apparent.value() * apparent.sigma(), known.value() * known.sigma())
                + apparent.sigma() * apparent.sigma();
        return new MeterValue(
                Math.copySign(Math.sqrt(square), sign),
                Math.sqrt(square + error) - Math.sqrt(square),
                apparent.origin().and(known.origin()));
    }
}
