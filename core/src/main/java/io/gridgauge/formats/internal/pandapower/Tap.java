package io.gridgauge.formats.internal.pandapower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.TapChanger;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** The columns of one tap changer, which start with {@code tap_} or, for a transformer's second one, {@code tap2_}. */
record Tap(JsonRow row, String prefix) {
    /** Whether it acts on this side. pandapower ignores a tap changer with no type, no neutral or no step. */
    boolean actsOn(String side) {
        return row.text(prefix + "side").equals(side)
                && !type().isEmpty()
                && row.has(prefix + "neutral")
                && (percent() != 0 || (type().equals("Ideal") && degrees() != 0));
    }

    /** Why pandapower passes over a position that is off neutral, if it does. */
    Optional<String> whyIgnored() {
        if (position() == neutral()
                || (row.has(prefix + "side") && actsOn(row.text(prefix + "side")))
                || (percent() == 0 && degrees() == 0)) {
            return Optional.empty();
        }
        String lacking = type().isEmpty() ? "changer_type" : row.has(prefix + "neutral") ? "step_percent" : "neutral";
        return Optional.of(
                prefix + "pos " + row.text(prefix + "pos") + " is ignored, as in pandapower, since it has no " + prefix
                        + (row.has(prefix + "side") ? lacking : "side")
                        + (type().isEmpty() ? "; set that to 'Ratio' to apply it" : ""));
    }

    double neutral() {
        return row.number(prefix + "neutral", 0);
    }

    double position() {
        return row.number(prefix + "pos", neutral());
    }

    /** The winding's voltage at its present position, over that at neutral. */
    Complex factor() {
        return changer(End.FROM, Complex.ZERO).factor(position());
    }

    TapChanger changer(End end, Complex series) {
        if (type().equals("Ideal") && percent() != 0) {
            if (degrees() != 0) {
                throw new InputException("an ideal phase shifter has a step in percent or in degrees, not both");
            }
            // The percentage is the chord of the angle.
            return tabulate(
                    end,
                    tap -> series,
                    tap -> Complex.polar(1, 2 * StrictMath.asin((tap - neutral()) * percent() / 200)));
        }
        double reach = TapChanger.DEFAULT_REACH;
        return new TapChanger(end, position(), neutral(), min(reach), max(reach), percent(), degrees(), List.of());
    }

    /** The same tap changer at the winding's star point, where raising the tap lowers the voltage. */
    TapChanger atStarPoint(End starEnd, Complex series) {
        TapChanger atTerminal = changer(starEnd, series);
        return tabulate(starEnd, tap -> series, tap -> atTerminal.factor(tap).inverse());
    }

    /** The same tap changer, with an impedance for each position. */
    TapChanger withImpedances(TapChanger changer, DoubleFunction<Complex> series) {
        return tabulate(changer.end(), series, changer::factor);
    }

    private TapChanger tabulate(End end, DoubleFunction<Complex> series, DoubleFunction<Complex> factor) {
        DoubleStream whole = DoubleStream.iterate(min(0), tap -> tap <= max(0), tap -> tap + 1);
        List<TapChanger.Step> table = DoubleStream.concat(
                        whole.limit(TapChanger.MAX_TABLE_ROWS + 1), DoubleStream.of(position()))
                .sorted()
                .distinct()
                .mapToObj(tap -> new TapChanger.Step(tap, factor.apply(tap), series.apply(tap)))
                .toList();
        return TapChanger.tabulated(end, position(), neutral(), table);
    }

    /** pandapower does not hold a position to its range, so the range is widened to take it in. */
    private double min(double reach) {
        return Math.min(position(), row.number(prefix + "min", neutral() - reach));
    }

    private double max(double reach) {
        return Math.max(position(), row.number(prefix + "max", neutral() + reach));
    }

    private double percent() {
        return row.number(prefix + "step_percent", 0);
    }

    private double degrees() {
        return row.number(prefix + "step_degree", 0);
    }

    /** Before version 3 there was only a flag for phase shifters. */
    private String type() {
        if (!row.hasColumn(prefix + "changer_type")) {
            return row.flag(prefix + "phase_shifter", false) ? "Ideal" : "Ratio";
        }
        String type = row.text(prefix + "changer_type");
        return switch (type) {
            case "Ratio", "Symmetrical", "Ideal" -> type;
            case "", "Tabular", "nan", "None" -> "";
            default -> throw new InputException("a tap changer of type " + quote(type) + " is not supported");
        };
    }
}
