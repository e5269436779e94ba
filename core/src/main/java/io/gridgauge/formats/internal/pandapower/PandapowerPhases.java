package io.gridgauge.formats.internal.pandapower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.internal.model.Require;
import io.gridgauge.grid.internal.model.SequenceBranch;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives a network's branches and sources what pandapower's {@code runpp_3ph} adds to them. */
final class PandapowerPhases {
    private static final Pattern VECTOR_GROUP = Pattern.compile("(yn|y|d|zn|z)(yn|y|d|zn|z)\\d{0,2}");

    /** IEC 60909's voltage factor, with which pandapower turns a short-circuit power into an impedance. */
    private static final double VOLTAGE_FACTOR = 1.1;

    /** The positive sequence of an external grid is ideal. This much, per unit, keeps its matrix regular. */
    private static final double STIFF_PU = 1e-8;

    /** A zigzag winding has this many times the turns of a wye. */
    private static final double ZIGZAG_TURNS = 2 / Math.sqrt(3);

    private final PhaseExpansion phases;
    private final double radiansPerSecond;
    private final Consumer<String> notices;

    PandapowerPhases(PhaseExpansion phases, double radiansPerSecond, Consumer<String> notices) {
        this.phases = phases;
        this.radiansPerSecond = radiansPerSecond;
        this.notices = notices;
    }

    void readFrom(DataFrames tables) {
        tables.each("line", this::line);
        tables.each("impedance", this::impedance);
        tables.each("trafo", this::transformer);
        tables.each(
                "trafo3w",
                (index, row) -> Require.that(
                        !row.flag("in_service", true),
                        "pandapower has no three-phase model of it, so the file can be read only as balanced"));
        tables.each("ext_grid", this::externalGrid);
        tables.each("gen", (index, row) -> {
            if (row.flag("in_service", true) && row.flag("slack", false)) {
                phases.source(
                        "gen:" + index,
                        row.id("bus"),
                        row.number("vm_pu"),
                        0,
                        Complex.ZERO,
                        Complex.ZERO,
                        Complex.ZERO);
            }
        });
    }

    private void line(String index, JsonRow row) {
        Branch line = phases.branch("line:" + index);
        if (line != null) {
            require(row, "r0_ohm_per_km", "x0_ohm_per_km", "c0_nf_per_km");
            double km = row.number("length_km");
            double parallel = row.positive("parallel", 1);
            Complex perKm = new Complex(
                    row.number("g0_us_per_km", 0) * 1e-6, radiansPerSecond * row.number("c0_nf_per_km") * 1e-9);
            phases.zeroSequence(
                    line,
                    row.complex("r0_ohm_per_km", "x0_ohm_per_km").times(km / parallel),
                    perKm.times(km * parallel));
        }
    }

    private void impedance(String index, JsonRow row) {
        Branch branch = phases.branch("impedance:" + index);
        if (branch != null) {
            require(row, "rft0_pu", "xft0_pu");
            Complex forward = row.complex("rft0_pu", "xft0_pu");
            Require.that(
                    forward.equals(
                            new Complex(row.number("rtf0_pu", forward.re()), row.number("xtf0_pu", forward.im()))),
                    "a zero-sequence impedance that differs between its two directions is not supported");
            double scale = phases.baseMva() / row.positive("sn_mva");
            phases.replace(new SequenceBranch(
                    branch,
                    SequenceBranch.of(branch, forward.times(scale), Complex.ZERO)
                            .zeroSeries(),
                    row.complexOrZero("gf0_pu", "bf0_pu").times(1 / scale),
                    row.complexOrZero("gt0_pu", "bt0_pu").times(1 / scale)));
        }
    }

    /** The zero sequence is a T. A grounded wye joins its arm to the bus, a delta shorts it, and a wye leaves it open. */
    private void transformer(String index, JsonRow row) {
        Branch unit = phases.branch("trafo:" + index);
        if (unit == null) {
            return;
        }
        require(row, "vector_group");
        Matcher group = VECTOR_GROUP.matcher(row.text("vector_group").toLowerCase(Locale.ROOT));
        Require.that(group.matches(), "the vector_group " + quote(row.text("vector_group")) + " is unknown");
        String hv = group.group(1);
        String lv = group.group(2);
        if (!hv.endsWith("n") && !lv.endsWith("n")) {
            phases.replace(new SequenceBranch(unit, Complex.ZERO, Complex.ZERO, Complex.ZERO));
            return;
        }
        require(row, "vk0_percent", "vkr0_percent", "mag0_percent", "mag0_rx", "si0_hv_partial");
        if (row.number("xn_ohm", 0) != 0) {
            notices.accept("trafo " + index + ": xn_ohm is ignored, as in pandapower's runpp_3ph");
        }
        Complex leakage = PerUnit.leakage(
                orPositive(row, "vk"),
                orPositive(row, "vkr"),
                row.positive("sn_mva") * row.positive("parallel", 1),
                phases.baseMva());
        Complex hvArm = leakage.times(row.number("si0_hv_partial"));
        Complex lvArm = leakage.minus(hvArm);
        // Despite its name, pandapower takes mag0_percent as a plain ratio.
        Complex middle = withRatio(leakage.abs() * row.positive("mag0_percent"), row.number("mag0_rx"))
                .inverse();
        PiSection pi = PerUnit.ofTee(hvArm, lvArm, middle);
        phases.replace(
                (hv.equals("yn") && lv.equals("yn"))
                        ? new SequenceBranch(unit, pi.series().inverse(), pi.fromShunt(), pi.toShunt())
                        : new SequenceBranch(
                                unit,
                                Complex.ZERO,
                                toGround(hv, hvArm, middle, lv, lvArm),
                                toGround(lv, lvArm, middle, hv, hvArm)));
    }

    private static Complex toGround(String winding, Complex arm, Complex middle, String other, Complex otherArm) {
        if (!winding.endsWith("n")) {
            return Complex.ZERO;
        }
        Complex beyond = other.equals("d") ? otherArm.over(Complex.ONE.plus(otherArm.times(middle))) : middle.inverse();
        return arm.plus(beyond).inverse().times(winding.equals("zn") ? ZIGZAG_TURNS : 1);
    }

    private void externalGrid(String index, JsonRow row) {
        if (!row.flag("in_service", true)) {
            return;
        }
        String bus = row.id("bus");
        Complex positive = Complex.ZERO;
        Complex negative = Complex.ZERO;
        Complex zero = Complex.ZERO;
        if (row.has("s_sc_max_mva")) {
            require(row, "rx_max", "x0x_max", "r0x0_max");
            double kv = phases.nominalKv(bus);
            negative = withRatio(VOLTAGE_FACTOR * kv * kv / row.positive("s_sc_max_mva"), row.number("rx_max"));
            zero = new Complex(row.number("r0x0_max"), 1).times(negative.im() * row.number("x0x_max"));
            positive = new Complex(0, Math.min(negative.abs(), STIFF_PU * phases.baseOhms(bus)));
        } else {
            notices.accept("ext_grid " + index + " has no s_sc_max_mva, so its voltages stay balanced under any load");
        }
        phases.source(
                "ext_grid:" + index, bus, row.number("vm_pu"), row.number("va_degree", 0), positive, negative, zero);
    }

    /** A zero-sequence short-circuit voltage as a share; 0 stands for that of the positive sequence. */
    private static double orPositive(JsonRow row, String name) {
        double percent = row.number(name + "0_percent");
        return (percent != 0 ? percent : row.number(name + "_percent")) / 100;
    }

    private static Complex withRatio(double magnitude, double rOverX) {
        return new Complex(rOverX, 1).times(magnitude / Math.sqrt(1 + rOverX * rOverX));
    }

    private static void require(JsonRow row, String... columns) {
        for (String column : columns) {
            Require.that(
                    row.has(column),
                    column + " is missing, and three phases need it: add the zero-sequence data in pandapower, "
                            + "or read the file as balanced, without --phases");
        }
    }
}
