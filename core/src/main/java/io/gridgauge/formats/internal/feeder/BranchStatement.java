package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A line, switch or transformer statement, whose figures are either per unit or those of a data sheet. */
final class BranchStatement {
    private final Network.Builder network;
    private final Statement s;
    private final String id;
    private final String from;
    private final String to;

    BranchStatement(Network.Builder network, Statement statement) {
        this.network = network;
        s = statement;
        id = s.word("the branch's id");
        from = network.bus(s.word("the from bus")).id();
        to = network.bus(s.word("the to bus")).id();
    }

    static End end(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "from" -> End.FROM;
            case "to" -> End.TO;
            default -> throw new InputException("a branch's end is from or to, not " + quote(word));
        };
    }

    Branch branch(String keyword) {
        return switch (keyword) {
            case "line" -> line();
            case "switch" -> busSwitch();
            case "transformer" -> transformer();
            default -> throw new InputException("a branch is a line, a switch or a transformer, not " + quote(keyword));
        };
    }

    private Branch line() {
        if (!s.has("r_pu", "x_pu", "r_ohm", "x_ohm", "r_ohm_per_km", "x_ohm_per_km")) {
            throw new InputException(
                    "a line needs r_ohm and x_ohm, r_ohm_per_km and x_ohm_per_km with km, or r_pu and x_pu");
        }
        return new Branch.Line(id, from, to, lineSection(), rating(0), s.flag("closed", true));
    }

    private Branch busSwitch() {
        return new Branch.Switch(id, from, to, lineSection(), rating(0), s.flag("closed", true));
    }

    private Branch transformer() {
        if (!s.has("uk_percent", "r_pu", "x_pu")) {
            throw new InputException("a transformer needs mva and uk_percent, or r_pu and x_pu");
        }
        boolean dataSheet = s.has("uk_percent");
        return new Branch.Transformer(
                id,
                from,
                to,
                dataSheet ? dataSheetSection() : perUnitSection(),
                rating(dataSheet ? s.number("mva") : 0),
                s.flag("closed", true),
                ratio("from_kv", "from_ratio", from),
                ratio("to_kv", "to_ratio", to),
                s.number("shift_deg", 0),
                tapChanger());
    }

    private PiSection lineSection() {
        if (s.has("r_ohm_per_km", "x_ohm_per_km")) {
            return ohmicSection("_per_km", s.number("km"));
        }
        return s.has("r_ohm", "x_ohm") ? ohmicSection("", 1) : perUnitSection();
    }

    private PiSection ohmicSection(String suffix, double length) {
        if (PerUnit.nominalKv(network, from) != PerUnit.nominalKv(network, to)) {
            throw new InputException("its buses have different nominal voltages, so it should be a transformer");
        }
        if (length < 0) {
            throw new InputException("km must not be negative");
        }
        double base = PerUnit.baseOhms(network, from);
        return PiSection.of(
                s.complex("r_ohm" + suffix, "x_ohm" + suffix, Complex.ZERO).times(length / base),
                s.complex("g_us" + suffix, "b_us" + suffix, Complex.ZERO).times(1e-6 * length * base));
    }

    private PiSection perUnitSection() {
        Complex series = s.complex("r_pu", "x_pu", Complex.ZERO);
        Complex half = s.complex("g_pu", "b_pu", Complex.ZERO).times(0.5);
        return new PiSection(
                series,
                s.complex("r_reverse_pu", "x_reverse_pu", series),
                s.complex("g_from_pu", "b_from_pu", half),
                s.complex("g_to_pu", "b_to_pu", half));
    }

    private PiSection dataSheetSection() {
        double mva = s.number("mva");
        double base = network.baseMva();
        Complex arm = PerUnit.leakage(s.number("uk_percent") / 100, s.number("ur_percent", 0) / 100, mva, base)
                .times(0.5);
        double noLoadMva = s.number("i0_percent", 0) / 100 * mva;
        return PerUnit.ofTee(arm, arm, PerUnit.magnetising(noLoadMva, s.number("no_load_kw", 0) / 1000, base));
    }

    private double ratio(String kvKey, String ratioKey, String bus) {
        return s.has(kvKey) ? s.number(kvKey) / PerUnit.nominalKv(network, bus) : s.number(ratioKey, 1);
    }

    private Rating rating(double mva) {
        double amperes = s.number("rated_a", 0);
        return new Rating(
                s.number("rated_from_a", amperes), s.number("rated_to_a", amperes), s.number("rated_mva", mva));
    }

    private @Nullable TapChanger tapChanger() {
        if (!s.has("tap_step_percent", "tap_step_deg", "tap_table")) {
            if (s.has("tap", "tap_neutral", "tap_min", "tap_max", "tap_end")) {
                throw new InputException("a tap changer needs tap_step_percent or tap_step_deg");
            }
            return null;
        }
        double neutral = s.number("tap_neutral", 0);
        return new TapChanger(
                end(s.text("tap_end", "from")),
                s.number("tap", neutral),
                neutral,
                s.number("tap_min", neutral - TapChanger.DEFAULT_REACH),
                s.number("tap_max", neutral + TapChanger.DEFAULT_REACH),
                s.number("tap_step_percent", 0),
                s.number("tap_step_deg", 0),
                table("tap_table"));
    }

    private List<TapChanger.Step> table(String key) {
        List<TapChanger.Step> table = new ArrayList<>();
        String rows = s.text(key, "");
        for (String row : rows.isEmpty() ? new String[0] : rows.split(";", -1)) {
            double[] cells = Arrays.stream(row.split(":", -1))
                    .mapToDouble(cell -> Statement.parseNumber(key, cell))
                    .toArray();
            if (cells.length != 5) {
                throw new InputException("a row of " + key + " reads TAP:RE:IM:R:X, not " + quote(row));
            }
            table.add(new TapChanger.Step(cells[0], new Complex(cells[1], cells[2]), new Complex(cells[3], cells[4])));
        }
        return table;
    }
}
