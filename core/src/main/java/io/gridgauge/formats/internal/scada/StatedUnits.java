package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Quantity.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Holds the unit that a source states for a value against the unit in which the value would be taken. */
public final class StatedUnits {
    private static final Set<String> NONE = Set.of("", "none", "na", "null", "1");
    private static final Map<String, Quantity> SPELT_OUT = Map.ofEntries(
            Map.entry("pu", Quantity.VM_PU),
            Map.entry("perunit", Quantity.VM_PU),
            Map.entry("volt", Quantity.VM_V),
            Map.entry("vac", Quantity.VM_V),
            Map.entry("vrms", Quantity.VM_V),
            Map.entry("kilovolt", Quantity.VM_KV),
            Map.entry("amp", Quantity.I_A),
            Map.entry("ampere", Quantity.I_A),
            Map.entry("degree", Quantity.VA_DEG),
            Map.entry("watt", Quantity.P_W),
            Map.entry("kilowatt", Quantity.P_KW),
            Map.entry("megawatt", Quantity.P_MW),
            Map.entry("kilowatthour", Quantity.P_KWH));

    private StatedUnits() {}

    /** A quantity that is measured in this unit, such as {@code p_kwh} for "kWh". */
    public static Optional<Quantity> quantityIn(String unit) {
        String keyword = unit.equals("°") ? "deg" : Cells.keyword(unit);
        return Quantity.ofUnit(keyword).or(() -> Optional.ofNullable(SPELT_OUT.get(keyword.replaceFirst("s$", ""))));
    }

    public static boolean isUnit(String text) {
        return text.length() < 20 && quantityIn(text).isPresent();
    }

    /**
     * The factor that brings a value and its sigma from a stated unit into the one that the point takes. It is 1 for
     * a tag that the map lacks, and for one whose scale converts it.
     *
     * @throws InputException if the unit contradicts the quantity or the map, saying what would settle it
     */
    public static double factor(String unit, Point point, PointMap points) {
        if (NONE.contains(Cells.keyword(unit)) && !unit.contains("%") && !unit.contains("°")) {
            return 1;
        }
        if (point instanceof Point.Located at) {
            return factor(unit, at.quantity(), 1, at.toString());
        }
        return points.find(((Point.Tag) point).name())
                .map(entry -> factor(
                        unit, entry.point().quantity(), Math.abs(entry.scale()), "tag " + Cells.quoted(entry.tag())))
                .orElse(1.0);
    }

    private static double factor(String unit, Quantity taken, double scale, String what) {
        Optional<Quantity> known = quantityIn(unit);
        String complaint = what + " is stated in " + Cells.quoted(unit) + ", but would be read as " + taken.label()
                + (scale == 1 ? "" : " with the scale " + plain(scale));
        if (known.isEmpty()) {
            boolean plainNumber = taken.isTopology() || (taken == Quantity.PF && !unit.contains("%"));
            if (plainNumber || scale != 1) {
                return 1;
            }
            throw new InputException(complaint + "; convert it with a scale in the point map");
        }
        Quantity stated = known.get();
        // A scale such as 4 or 40 is a conversion or an instrument's ratio, of which the map knows more than we do.
        boolean prefixOnly = isPowerOfThousand(scale);
        if (stated.dimension() == taken.dimension()) {
            double needed = stated.factor() / taken.factor();
            if (scale == 1) {
                return needed;
            }
            if (!prefixOnly || Math.abs(scale / needed - 1) < 1e-9) {
                return 1;
            }
            throw new InputException(complaint + "; the scale for that unit is " + plain(needed));
        }
        if (!prefixOnly && isReactive(stated) == isReactive(taken)) {
            return 1;
        }
        throw new InputException(complaint + "; give it the quantity " + stated.label()
                + (stated.isEnergy() ? " (and a register or an interval, in a point map)" : ""));
    }

    private static boolean isReactive(Quantity quantity) {
        return quantity.dimension() == Dimension.REACTIVE_POWER || quantity.dimension() == Dimension.REACTIVE_ENERGY;
    }

    private static boolean isPowerOfThousand(double scale) {
        double thousands = StrictMath.log10(scale) / 3;
        return Math.abs(thousands - Math.rint(thousands)) < 1e-9;
    }

    private static String plain(double number) {
        return new BigDecimal(number, new MathContext(6)).stripTrailingZeros().toPlainString();
    }
}
