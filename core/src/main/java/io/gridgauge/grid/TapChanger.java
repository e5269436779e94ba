package io.gridgauge.grid;

import java.util.List;

/**
 * A transformer's tap changer. Each step from neutral adds {@code stepPercent} of the winding's voltage, at the angle
 * {@code stepDeg}. With no {@code stepPercent} it is an ideal phase shifter, which turns by {@code stepDeg} a step.
 *
 * @param end the winding that it acts on
 * @param position where it stands until a reading says otherwise
 * @param impedances the transformer's series impedance by rising position, interpolated; empty if that is constant
 */
public record TapChanger(
        End end,
        double position,
        double neutral,
        double min,
        double max,
        double stepPercent,
        double stepDeg,
        List<Impedance> impedances) {

    /** How far from neutral a tap changer of unknown range is taken to reach. */
    public static final double DEFAULT_REACH = 50;

    /** The series impedance at one position, per unit. */
    public record Impedance(double position, Complex series) {
        public Impedance {
            Require.finite("the tap position", position);
            Require.finite("the impedance", series);
        }
    }

    public TapChanger {
        Require.finite("the neutral tap", neutral);
        Require.finite("the lowest tap", min);
        Require.finite("the highest tap", max);
        Require.within("the tap position", position, min, max);
        Require.finite("the tap step", stepPercent);
        Require.finite("the tap step's angle", stepDeg);
        Require.that(keepsWinding(position - neutral, stepPercent, stepDeg), "the tap position leaves no winding");
        impedances = List.copyOf(impedances);
        for (int i = 1; i < impedances.size(); i++) {
            Require.that(
                    impedances.get(i - 1).position() < impedances.get(i).position(),
                    "the tap changer's impedances must be in rising order of position");
        }
    }

    /** Whether the tap changer can stand at {@code tap}. */
    public boolean reaches(double tap) {
        return tap >= min && tap <= max && keepsWinding(tap - neutral, stepPercent, stepDeg);
    }

    /** The winding's voltage at {@code tap} over its voltage at neutral. */
    public Complex factor(double tap) {
        return factor(tap - neutral, stepPercent, stepDeg);
    }

    /** The transformer's section at {@code tap}. */
    public PiSection adjust(PiSection section, double tap) {
        if (impedances.isEmpty()) {
            return section;
        }
        Complex series = seriesAt(tap);
        return new PiSection(series, series, section.fromShunt(), section.toShunt());
    }

    private Complex seriesAt(double tap) {
        Impedance below = impedances.get(0);
        for (Impedance above : impedances) {
            if (below.position() < tap && tap < above.position()) {
                double share = (tap - below.position()) / (above.position() - below.position());
                return below.series().times(1 - share).plus(above.series().times(share));
            }
            below = above.position() <= tap ? above : below;
        }
        return below.series();
    }

    private static Complex factor(double steps, double stepPercent, double stepDeg) {
        return stepPercent == 0
                ? Complex.polar(1, Math.toRadians(steps * stepDeg))
                : Complex.ONE.plus(Complex.polar(steps * stepPercent / 100, Math.toRadians(stepDeg)));
    }

    private static boolean keepsWinding(double steps, double stepPercent, double stepDeg) {
        return stepPercent == 0 || factor(steps, stepPercent, stepDeg).re() > 0.01;
    }
}
