package io.gridgauge.formats.internal.pandapower;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** pandapower's transformers, in its T model. One with three windings becomes three branches at a star point. */
final class PandapowerTransformers {
    private static final List<String> SIDES = List.of("hv", "mv", "lv");

    private final Network.Builder network;
    private final Consumer<String> notices;
    private final Characteristics curves;
    private final Map<String, List<JsonRow>> characteristics = new HashMap<>();

    PandapowerTransformers(Network.Builder network, DataFrames tables, Consumer<String> notices) {
        this.notices = notices;
        curves = new Characteristics(tables);
        this.network = network;
        tables.each(
                "trafo_characteristic_table",
                (index, row) -> characteristics
                        .computeIfAbsent(row.id("id_characteristic"), id -> new ArrayList<>())
                        .add(row));
    }

    /** The branches of a three-winding transformer, from high voltage to low. */
    static List<String> windingIds(String index) {
        String id = "trafo3w:" + index;
        return List.of(id, id + ":mv", id + ":lv");
    }

    void twoWinding(String index, JsonRow row) {
        Bus hv = network.bus(row.id("hv_bus"));
        Bus lv = network.bus(row.id("lv_bus"));
        double hvKv = row.positive("vn_hv_kv");
        double lvKv = row.positive("vn_lv_kv");
        double mva = row.positive("sn_mva") * row.positive("parallel", 1) * row.number("df", 1);
        PiSection section = section(row, row);
        TapChanger changer;
        if (row.flag("tap_dependency_table", false)) {
            End end = switch (row.text("tap_side")) {
                case "hv" -> End.FROM;
                case "lv" -> End.TO;
                default -> throw new InputException("a tap_dependency_table needs a tap_side of hv or lv");
            };
            changer = tabulated(row, end, false, step -> section(row, step).series());
            section = section(row, characteristicAt(row, changer.position()));
        } else {
            Tap tap = new Tap(row, "tap_");
            End end = tap.actsOn("hv") ? End.FROM : End.TO;
            changer = tap.actsOn("hv") || tap.actsOn("lv") ? tap.changer(end, section.series()) : null;
            note("trafo " + index, tap);
            if (row.flag("tap_dependent_impedance", false)) {
                section = section(row, curves.at(row, tap.position()));
                changer = changer == null
                        ? null
                        : tap.withImpedances(
                                changer,
                                position ->
                                        section(row, curves.at(row, position)).series());
            }
        }
        // A second tap changer stays where the file has it.
        Tap second = new Tap(row, "tap2_");
        note("trafo " + index, second);
        Complex hvFactor = second.actsOn("hv") ? second.factor() : Complex.ONE;
        Complex lvFactor = second.actsOn("lv") ? second.factor() : Complex.ONE;
        network.add(new Branch.Transformer(
                "trafo:" + index,
                hv.id(),
                lv.id(),
                section,
                new Rating(PerUnit.ratedAmperes(mva, hvKv), PerUnit.ratedAmperes(mva, lvKv), 0),
                row.flag("in_service", true) && hv.inService() && lv.inService(),
                hvKv * hvFactor.abs() / hv.nominalKv(),
                lvKv * lvFactor.abs() / lv.nominalKv(),
                row.number("shift_degree", 0) + Math.toDegrees(hvFactor.angle() - lvFactor.angle()),
                changer));
    }

    /** Its impedances are those at the file's tap position, wherever the tap moves later. */
    void threeWinding(String index, JsonRow row) {
        Tap tap = new Tap(row, "tap_");
        JsonRow test = row;
        if (row.flag("tap_dependency_table", false)) {
            test = characteristicAt(row, tap.position());
        } else {
            note("trafo3w " + index, tap);
            test = row.flag("tap_dependent_impedance", false) ? curves.at(row, tap.position()) : test;
        }
        String lossSide = row.has("loss_side") ? row.text("loss_side") : "hv";
        if (!SIDES.contains(lossSide)) {
            throw new InputException("only a loss_side of hv, mv or lv is supported");
        }
        Bus star = Bus.starPoint("trafo3w:" + index + ":star", row.positive("vn_hv_kv"));
        network.add(star);
        // Each vk is between a side and the next one, so an arm is half of its two loops less the third.
        List<Complex> loops = List.of(loop(row, test, 0), loop(row, test, 1), loop(row, test, 2));
        for (int i = 0; i < SIDES.size(); i++) {
            Complex half = loops.get(i)
                    .plus(loops.get((i + 2) % 3))
                    .minus(loops.get((i + 1) % 3))
                    .times(0.25);
            String side = SIDES.get(i);
            Complex middle = side.equals(lossSide) ? magnetising(row, ratedMva(row, side)) : Complex.ZERO;
            winding(windingIds(index).get(i), row, side, star, PerUnit.ofTee(half, half, middle));
        }
    }

    /** The high-voltage winding leads to the star point, and the others lead away from it. */
    private void winding(String id, JsonRow row, String side, Bus star, PiSection section) {
        Bus bus = network.bus(row.id(side + "_bus"));
        double kv = row.positive("vn_" + side + "_kv");
        double amperes = PerUnit.ratedAmperes(ratedMva(row, side), kv);
        double ratio = kv / bus.nominalKv();
        boolean inward = side.equals("hv");
        network.add(new Branch.Transformer(
                id,
                inward ? bus.id() : star.id(),
                inward ? star.id() : bus.id(),
                section,
                new Rating(inward ? amperes : 0, inward ? 0 : amperes, 0),
                row.flag("in_service", true) && bus.inService(),
                inward ? ratio : 1,
                inward ? 1 : ratio,
                inward ? 0 : row.number("shift_" + side + "_degree", 0),
                windingTap(row, side, section.series())));
    }

    private @Nullable TapChanger windingTap(JsonRow row, String side, Complex series) {
        Tap tap = new Tap(row, "tap_");
        boolean atStar = row.flag("tap_at_star_point", false);
        End end = side.equals("hv") != atStar ? End.FROM : End.TO;
        if (row.flag("tap_dependency_table", false)) {
            return row.text("tap_side").equals(side) ? tabulated(row, end, atStar, step -> series) : null;
        }
        if (!tap.actsOn(side)) {
            return null;
        }
        return atStar ? tap.atStarPoint(end, series) : tap.changer(end, series);
    }

    private Complex loop(JsonRow row, JsonRow test, int first) {
        String side = SIDES.get(first);
        double mva = Math.min(ratedMva(row, side), ratedMva(row, SIDES.get((first + 1) % 3)));
        double vk = test.number("vk_" + side + "_percent");
        return PerUnit.leakage(vk / 100, test.number("vkr_" + side + "_percent") / 100, mva, network.baseMva());
    }

    /** A two-winding transformer's section, with the short-circuit voltages of {@code test}. */
    private PiSection section(JsonRow row, JsonRow test) {
        double mva = row.positive("sn_mva");
        double parallel = row.positive("parallel", 1);
        Complex series = PerUnit.leakage(
                test.number("vk_percent") / 100, test.number("vkr_percent") / 100, mva * parallel, network.baseMva());
        Complex hvArm = new Complex(
                series.re() * row.number("leakage_resistance_ratio_hv", 0.5),
                series.im() * row.number("leakage_reactance_ratio_hv", 0.5));
        return PerUnit.ofTee(hvArm, series.minus(hvArm), magnetising(row, mva).times(parallel));
    }

    private Complex magnetising(JsonRow row, double ratedMva) {
        double noLoadMva = row.number("i0_percent", 0) / 100 * ratedMva;
        return PerUnit.magnetising(noLoadMva, row.number("pfe_kw", 0) / 1000, network.baseMva());
    }

    /** At the star point, raising the tap lowers the voltage. */
    private TapChanger tabulated(JsonRow row, End end, boolean atStar, Function<JsonRow, Complex> series) {
        List<TapChanger.Step> table = characteristic(row).stream()
                .map(step -> {
                    Complex factor =
                            Complex.polar(step.number("voltage_ratio"), Math.toRadians(step.number("angle_deg", 0)));
                    return new TapChanger.Step(
                            step.number("step"), atStar ? factor.inverse() : factor, series.apply(step));
                })
                .sorted(Comparator.comparingDouble(TapChanger.Step::position))
                .toList();
        Tap tap = new Tap(row, "tap_");
        return TapChanger.tabulated(end, tap.position(), tap.neutral(), table);
    }

    private JsonRow characteristicAt(JsonRow row, double position) {
        return characteristic(row).stream()
                .filter(step -> step.number("step") == position)
                .findFirst()
                .orElseThrow(() -> new InputException("its characteristic has no step " + position));
    }

    private List<JsonRow> characteristic(JsonRow row) {
        return characteristics.getOrDefault(row.id("id_characteristic_table"), List.of());
    }

    private static double ratedMva(JsonRow row, String side) {
        return row.positive("sn_" + side + "_mva");
    }

    private void note(String transformer, Tap tap) {
        tap.whyIgnored().ifPresent(why -> notices.accept(transformer + ": " + why));
    }
}
