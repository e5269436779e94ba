package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;
import java.util.List;
import java.util.function.Function;

/**
 * A transformer's tap changer. Each step from neutral adds {@code stepPercent} of the winding's voltage, at the angle
 * {@code stepDeg}. With no {@code stepPercent} it is an ideal phase shifter, which turns by {@code stepDeg} a step.
 *
 * @param end the winding that it acts on
 * @param position where it stands until a reading says otherwise
 * @param table by rising position, and interpolated between them; unless it is empty, it replaces the rule above
 */
public record TapChanger(
        End end,
        double position,
        double neutral,
        double min,
        double max,
        double stepPercent,
        double stepDeg,
        List<Step> table) {

    /** How far from neutral a tap changer of unknown range is taken to reach. */
    public static final double DEFAULT_REACH = 50;

    public static final int MAX_TABLE_ROWS = 256;

    private static final double LEAST_FACTOR = 0.01;

    /**
     * One row of a table.
     *
     * @param factor the winding's voltage over its voltage at neutral
     * @param series the transformer's series impedance, per unit
     */
    public record Step(double position, Complex factor, Complex series) {
        public Step {
            Require.finite("the tap position", position);
            Require.within("the tap's voltage ratio", factor.abs(), LEAST_FACTOR, 1 / LEAST_FACTOR);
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
        Require.that(table.size() <= MAX_TABLE_ROWS, "a tap table has at most " + MAX_TABLE_ROWS + " rows");
        table = List.copyOf(table);
        for (int i = 1; i < table.size(); i++) {
            Require.that(table.get(i - 1).position() < table.get(i).position(), "a tap table's positions must rise");
        }
    }

    /** A tap changer that reaches from the first row of a table to its last. */
    public static TapChanger tabulated(End end, double position, double neutral, List<Step> table) {
        Require.that(!table.isEmpty(), "the tap table is empty");
        double last = table.get(table.size() - 1).position();
        return new TapChanger(end, position, neutral, table.get(0).position(), last, 0, 0, table);
    }

    /** Whether the tap changer can stand at {@code tap}. */
    public boolean reaches(double tap) {
        return tap >= min && tap <= max && keepsWinding(tap - neutral, stepPercent, stepDeg);
    }

    /** The winding's voltage at {@code tap} over its voltage at neutral. */
    public Complex factor(double tap) {
        return table.isEmpty() ? factor(tap - neutral, stepPercent, stepDeg) : lookUp(tap, Step::factor);
    }

    /** The transformer's section at {@code tap}. */
    public PiSection adjust(PiSection section, double tap) {
        if (table.isEmpty()) {
            return section;
        }
        Complex series = lookUp(tap, Step::series);
        return new PiSection(series, series, section.fromShunt(), section.toShunt());
    }

    private Complex lookUp(double tap, Function<Step, Complex> column) {
        Step below = table.get(0);
        for (Step above : table) {
            if (below.position() < tap && tap < above.position()) {
                double share = (tap - below.position()) / (above.position() - below.position());
                return column.apply(below)
                        .times(1 - share)
                        .plus(column.apply(above).times(share));
            }
            below = above.position() <= tap ? above : below;
        }
        return column.apply(below);
    }

    private static Complex factor(double steps, double stepPercent, double stepDeg) {
        return stepPercent == 0
                ? Complex.polar(1, Math.toRadians(steps * stepDeg))
                : Complex.ONE.plus(Complex.polar(steps * stepPercent / 100, Math.toRadians(stepDeg)));
    }

    private static boolean keepsWinding(double steps, double stepPercent, double stepDeg) {
        return stepPercent == 0 || factor(steps, stepPercent, stepDeg).re() > LEAST_FACTOR;
    }
}
