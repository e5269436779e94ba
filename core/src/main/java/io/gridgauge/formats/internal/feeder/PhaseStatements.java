package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Require;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Reads the statements of a multi-phase feeder file, other than its buses. */
final class PhaseStatements {
    private final Network.Builder buses;
    private final MultiPhaseBuilder network;

    /** Adds to {@code network}, and looks up in {@code buses} what the file has declared. */
    PhaseStatements(Network.Builder buses, MultiPhaseBuilder network) {
        this.buses = buses;
        this.network = network;
    }

    void add(String keyword, Statement s) {
        switch (keyword) {
            case "line", "switch" -> network.add(new PhaseBranchStatement(buses, s).line(keyword.equals("switch")));
            case "transformer" -> network.add(new PhaseBranchStatement(buses, s).transformer());
            case "symmetric" -> network.add(symmetric(s));
            case "disconnector" -> network.add(FeederReader.disconnector(s));
            case "source" -> network.add(source(s));
            case "load", "generator" -> network.add(appliance(keyword, s));
            case "shunt" -> network.add(shunt(s));
            case "grounding" -> network.add(grounding(s));
            case "regulator" -> network.add(regulator(s));
            case "capacitor_control" -> network.add(capacitorControl(s));
            default ->
                throw new InputException(quote(keyword)
                        + " is not one of bus, code, line, switch, transformer, symmetric, disconnector, source, load, "
                        + "generator, shunt, grounding, regulator, capacitor_control");
        }
    }

    private SequenceBranch symmetric(Statement s) {
        String kind = s.word("the kind of branch").toLowerCase(Locale.ROOT);
        return new SequenceBranch(
                new BranchStatement(buses, s).branch(kind),
                s.complex("g0_pu", "b0_pu", Complex.ZERO),
                s.complex("g0_from_pu", "b0_from_pu", Complex.ZERO),
                s.complex("g0_to_pu", "b0_to_pu", Complex.ZERO));
    }

    private PhaseSource source(Statement s) {
        Port port = PhaseNotation.port(bus(s), s.text("conductors", "abc"));
        return new PhaseSource(
                s.text("id", "source"),
                port,
                s.has("phase_kv") ? s.number("phase_kv") : s.number("vm_pu", 1) * nominalKv(port) / Math.sqrt(3),
                s.number("va_deg", 0),
                PhaseBranchStatement.matrix(s, "r", "x", "_ohm", port.size()));
    }

    private PhaseAppliance appliance(String keyword, Statement s) {
        Port port = port(s);
        Wiring wiring = wiring(s, port);
        boolean generator = keyword.equals("generator");
        return new PhaseAppliance(
                s.text("id", keyword),
                generator,
                port,
                wiring,
                kilo(s, "p_kw", "p_mw"),
                kilo(s, "q_kvar", "q_mvar"),
                legKv(s, port, wiring),
                new VoltageResponse(
                        PhaseNotation.terms("p_terms", s.text("p_terms", "1:0")),
                        PhaseNotation.terms("q_terms", s.text("q_terms", "1:0")),
                        s.number("min_pu", 0),
                        s.number("max_pu", VoltageResponse.UNLIMITED),
                        s.number("low_pu", 0),
                        s.number("cutoff_pu", 0)),
                (generator && s.has("vm_pu"))
                        ? new PhaseAppliance.VoltageHold(s.number("vm_pu"), s.number("min_kvar"), s.number("max_kvar"))
                        : null);
    }

    private PhaseShunt shunt(Statement s) {
        Port port = port(s);
        List<ComplexMatrix> steps = s.has("g_s", "b_s") ? matrices(s, port.size()) : List.of(rated(s, port));
        if (steps.size() == 1) {
            int count = s.whole("steps", 1);
            Require.within("steps", count, 1, ShuntBank.MAX_STEPS);
            steps = Collections.nCopies(count, steps.get(0));
        }
        return new PhaseShunt(s.text("id"), port, steps, s.whole("steps_on", steps.size()), s.flag("switchable", true));
    }

    /** The matrices of unequal steps stand between bars. */
    private static List<ComplexMatrix> matrices(Statement s, int size) {
        String[] real = s.text("g_s", "0").split("\\|", -1);
        String[] imaginary = s.text("b_s", "0").split("\\|", -1);
        int steps = Math.max(real.length, imaginary.length);
        Require.within("the number of steps", steps, 1, ShuntBank.MAX_STEPS);
        if (real.length != imaginary.length && Math.min(real.length, imaginary.length) > 1) {
            throw new InputException("g_s and b_s have different numbers of steps");
        }
        return IntStream.range(0, steps)
                .mapToObj(step -> {
                    double[][] g = PhaseNotation.matrix("g_s", real[step % real.length], size);
                    double[][] b = PhaseNotation.matrix("b_s", imaginary[step % imaginary.length], size);
                    return ComplexMatrix.of(size, (row, column) -> new Complex(g[row][column], b[row][column]));
                })
                .toList();
    }

    private ComplexMatrix rated(Statement s, Port port) {
        Wiring wiring = wiring(s, port);
        double kv = legKv(s, port, wiring);
        Complex kva = new Complex(kilo(s, "p_kw", "p_mw"), kilo(s, "q_kvar", "q_mvar"));
        return ComplexMatrix.ofLegs(
                port.size(), wiring, kva.conjugate().times(1 / (1000 * kv * kv * wiring.legs(port.size()))));
    }

    private PhaseLine grounding(Statement s) {
        String bus = bus(s);
        return PhaseLine.of(
                s.text("id", "grounding:" + bus),
                Port.of(bus, Port.NEUTRAL),
                Port.of(bus, Port.GROUND),
                ComplexMatrix.diagonal(1, s.complex("r_ohm", "x_ohm", Complex.ZERO)));
    }

    private static Control regulator(Statement s) {
        return new Control.Regulator(
                s.word("the transformer"),
                s.whole("winding", 2) - 1,
                PhaseNotation.watched(s.text("phase", "1")),
                s.number("volts"),
                s.number("band"),
                s.number("pt_ratio", 1),
                s.has("r_volts", "x_volts") ? s.number("ct_a") : s.number("ct_a", 1),
                s.complex("r_volts", "x_volts", Complex.ZERO),
                s.has("bus") ? PhaseNotation.port(s.text("bus"), s.text("conductors")) : null,
                s.number("limit_volts", 0),
                s.whole("max_steps", 16),
                s.number("delay_s", 15));
    }

    private static Control capacitorControl(Statement s) {
        String measure = s.text("measure");
        return new Control.Capacitor(
                s.word("the shunt"),
                s.word("the watched branch"),
                s.whole("end", 1) - 1,
                PhaseNotation.watched(s.text("phase", "1")),
                Arrays.stream(Control.Measure.values())
                        .filter(each -> each.name().equalsIgnoreCase(measure))
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "measure is volts, amperes, kvar or power_factor, not " + quote(measure))),
                s.number("on"),
                s.number("off"),
                s.number("min_volts", 0),
                s.number("max_volts", 0),
                s.number("delay_s", 15));
    }

    private String bus(Statement s) {
        return buses.bus(s.word("the bus")).id();
    }

    private Port port(Statement s) {
        return PhaseNotation.port(bus(s), s.text("conductors"));
    }

    private static Wiring wiring(Statement s, Port port) {
        if (port.size() < 2) {
            throw new InputException(
                    "conductors must name both ends: an for phase a to the neutral, ag to ground, ab between phases");
        }
        Require.that(
                new HashSet<>(port.conductors()).size() == port.size(), "nothing can lie from a conductor to itself");
        return PhaseNotation.wiring(s.text("wiring", PhaseNotation.usualWiring(port)));
    }

    private double legKv(Statement s, Port port, Wiring wiring) {
        return s.number("leg_kv", PhaseNotation.legKv(port, wiring, nominalKv(port)));
    }

    private double nominalKv(Port port) {
        return buses.bus(port.bus()).nominalKv();
    }

    private static double kilo(Statement s, String kiloKey, String megaKey) {
        double mega = s.megaOrKilo(megaKey, kiloKey);
        return s.number(kiloKey, 1000 * mega);
    }
}
