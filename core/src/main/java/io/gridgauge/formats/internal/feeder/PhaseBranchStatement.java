package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Require;
import io.gridgauge.grid.internal.model.Winding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A line, switch or transformer statement of a multi-phase feeder file. */
final class PhaseBranchStatement {
    private final Network.Builder buses;
    private final Statement s;
    private final String id;

    PhaseBranchStatement(Network.Builder buses, Statement statement) {
        this.buses = buses;
        s = statement;
        id = s.word("the branch's id");
    }

    /**
     * A matrix from the settings of its two parts, such as {@code r_ohm} and {@code x_ohm}. With the zero sequence beside
     * them, as {@code r0_ohm} and {@code x0_ohm}, they are the positive sequence of three phases.
     */
    static ComplexMatrix matrix(Statement s, String re, String im, String unit, int size) {
        if (s.has(re + 0 + unit, im + 0 + unit)) {
            if (size > 3) {
                throw new InputException("sequence values describe at most three conductors; give a matrix instead");
            }
            Complex positive = s.complex(re + unit, im + unit, Complex.ZERO);
            return ComplexMatrix.ofSequences(size, positive, s.complex(re + 0 + unit, im + 0 + unit, positive));
        }
        double[][] real = PhaseNotation.matrix(re + unit, s.text(re + unit, "0"), size);
        double[][] imaginary = PhaseNotation.matrix(im + unit, s.text(im + unit, "0"), size);
        return ComplexMatrix.of(size, (row, column) -> new Complex(real[row][column], imaginary[row][column]));
    }

    PhaseLine line(boolean isSwitch) {
        String conductors = s.text("conductors");
        Port from = PhaseNotation.port(buses.bus(s.word("the from bus")).id(), conductors);
        Port to = PhaseNotation.port(buses.bus(s.word("the to bus")).id(), s.text("to_conductors", conductors));
        boolean perKm = s.has("r_ohm_per_km", "x_ohm_per_km");
        if (!isSwitch && !perKm && !s.has("r_ohm", "x_ohm")) {
            throw new InputException("a line needs r_ohm and x_ohm, or r_ohm_per_km and x_ohm_per_km with km");
        }
        double length = perKm ? s.number("km") : 1;
        Require.notNegative("km", length);
        String suffix = perKm ? "_per_km" : "";
        return new PhaseLine(
                id,
                from,
                to,
                matrix(s, "r", "x", "_ohm" + suffix, from.size()).times(length),
                s.has("g_s", "b_s")
                        ? matrix(s, "g", "b", "_s", from.size())
                        : matrix(s, "g", "b", "_us" + suffix, from.size()).times(1e-6 * length),
                s.number("rated_a", 0),
                isSwitch,
                s.flag("closed", true),
                parted());
    }

    PhaseTransformer transformer() {
        List<String> at = new ArrayList<>();
        while (at.size() < 2 || s.hasWord()) {
            at.add(buses.bus(s.word("the bus of winding " + (at.size() + 1))).id());
        }
        List<Winding> windings =
                IntStream.range(0, at.size()).mapToObj(i -> winding(at, i)).toList();
        PhaseTransformer.TapRange taps = s.has("tap_winding")
                ? new PhaseTransformer.TapRange(
                        s.whole("tap_winding", 0) - 1,
                        s.number("tap_min_ratio", 0.9),
                        s.number("tap_max_ratio", 1.1),
                        s.whole("tap_steps", 32))
                : null;
        return new PhaseTransformer(
                id,
                windings,
                Arrays.stream(PhaseNotation.numbers("x_percent", s.text("x_percent"), ";"))
                        .boxed()
                        .toList(),
                s.complex("no_load_percent", "magnetising_percent", Complex.ZERO),
                s.number("anti_float_ppm", 1),
                s.flag("leading", false),
                taps,
                s.flag("closed", true),
                parted());
    }

    private Winding winding(List<String> at, int index) {
        Function<String, String> given = key -> item(key, s.text(key), index, at.size());
        Port port = PhaseNotation.port(at.get(index), given.apply("conductors"));
        String ohms = item("grounding_ohm", s.text("grounding_ohm", ""), index, at.size());
        double[] grounding = ohms.isEmpty() ? new double[0] : PhaseNotation.numbers("grounding_ohm", ohms, ":");
        if (grounding.length > 2) {
            throw new InputException("grounding_ohm reads R or R:X for each winding, not " + quote(ohms));
        }
        return new Winding(
                port,
                PhaseNotation.wiring(
                        item("wiring", s.text("wiring", PhaseNotation.usualWiring(port)), index, at.size())),
                Statement.parseNumber("kv", given.apply("kv")),
                Statement.parseNumber("kva", given.apply("kva")),
                Statement.parseNumber("r_percent", item("r_percent", s.text("r_percent", "0"), index, at.size())),
                Statement.parseNumber("ratio", item("ratio", s.text("ratio", "1"), index, at.size())),
                ohms.isEmpty() ? null : new Complex(grounding[0], grounding.length == 2 ? grounding[1] : 0));
    }

    /** One winding's part of a list; a single value stands for all. */
    private static String item(String key, String list, int index, int count) {
        String[] items = list.split(";", -1);
        if (items.length != 1 && items.length != count) {
            throw new InputException(key + " needs one value, or one for each of the " + count + " windings");
        }
        return items[items.length == 1 ? 0 : index].strip();
    }

    private List<Integer> parted() {
        return s.has("opens")
                ? Arrays.stream(PhaseNotation.numbers("opens", s.text("opens"), ","))
                        .mapToObj(wire -> Statement.whole("opens", wire) - 1)
                        .toList()
                : List.of();
    }
}
