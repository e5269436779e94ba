package io.gridgauge.formats.internal.feeder;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.Winding;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the equipment of a multi-phase network, so that reading it back changes no bit. */
final class PhaseWriter {
    private final StatementWriter out;

    PhaseWriter(StatementWriter out) {
        this.out = out;
    }

    void line(PhaseLine line) {
        out.start(
                line.isSwitch() ? "switch" : "line",
                line.id(),
                line.from().bus(),
                line.to().bus());
        out.set("conductors", PhaseNotation.text(line.from()));
        out.set("to_conductors", PhaseNotation.text(line.to()), PhaseNotation.text(line.from()));
        out.set("r_ohm", PhaseNotation.text(line.ohms(), Complex::re));
        out.set("x_ohm", PhaseNotation.text(line.ohms(), Complex::im), "0");
        out.set("g_s", PhaseNotation.text(line.siemens(), Complex::re), "0");
        out.set("b_s", PhaseNotation.text(line.siemens(), Complex::im), "0");
        out.set("rated_a", line.amperes(), 0);
        state(line);
    }

    void transformer(PhaseTransformer unit) {
        List<Winding> windings = unit.windings();
        out.start(
                "transformer",
                Stream.concat(Stream.of(unit.id()), unit.ports().stream().map(Port::bus))
                        .toArray(String[]::new));
        out.set("conductors", list(windings, ";", each -> PhaseNotation.text(each.port())));
        out.set(
                "wiring",
                list(windings, ";", each -> PhaseNotation.text(each.wiring())),
                list(windings, ";", each -> PhaseNotation.usualWiring(each.port())));
        out.set("kv", numbers(windings, Winding::kv));
        out.set("kva", numbers(windings, Winding::kva));
        out.set("r_percent", numbers(windings, Winding::resistancePercent), "0");
        out.set(
                "x_percent",
                unit.reactancesPercent().stream().map(StatementWriter::number).collect(Collectors.joining(";")));
        out.set("ratio", numbers(windings, Winding::tap), "1");
        out.set("grounding_ohm", list(windings, ";", PhaseWriter::grounding), "");
        out.set("no_load_percent", "magnetising_percent", unit.magnetisingPercent(), Complex.ZERO);
        out.set("anti_float_ppm", unit.antiFloatPpm(), 1);
        out.set("leading", unit.leading(), false);
        PhaseTransformer.TapRange taps = unit.taps();
        if (taps != null) {
            out.set("tap_winding", taps.winding() + 1);
            out.set("tap_min_ratio", taps.min(), 0.9);
            out.set("tap_max_ratio", taps.max(), 1.1);
            out.set("tap_steps", taps.steps(), 32);
        }
        state(unit);
    }

    /** Adds to the statement of its positive sequence. */
    void zeroSequence(SequenceBranch branch) {
        out.set("g0_pu", "b0_pu", branch.zeroSeries(), Complex.ZERO);
        out.set("g0_from_pu", "b0_from_pu", branch.zeroFromShunt(), Complex.ZERO);
        out.set("g0_to_pu", "b0_to_pu", branch.zeroToShunt(), Complex.ZERO);
    }

    void source(PhaseSource source) {
        start("source", source.port(), source.id());
        out.set("phase_kv", source.phaseKv());
        out.set("va_deg", source.angleDeg(), 0);
        out.set("r_ohm", PhaseNotation.text(source.ohms(), Complex::re), "0");
        out.set("x_ohm", PhaseNotation.text(source.ohms(), Complex::im), "0");
    }

    void appliance(PhaseAppliance appliance) {
        start(appliance.generator() ? "generator" : "load", appliance.port(), appliance.id());
        out.set("wiring", PhaseNotation.text(appliance.wiring()), PhaseNotation.usualWiring(appliance.port()));
        out.set("p_kw", appliance.kw(), 0);
        out.set("q_kvar", appliance.kvar(), 0);
        out.set("leg_kv", appliance.legKv());
        VoltageResponse response = appliance.response();
        out.set("p_terms", PhaseNotation.text(response.p()), "1:0");
        out.set("q_terms", PhaseNotation.text(response.q()), "1:0");
        out.set("min_pu", response.vMin(), 0);
        out.set("max_pu", response.vMax(), VoltageResponse.UNLIMITED);
        out.set("low_pu", response.vLow(), 0);
        out.set("cutoff_pu", response.cutoff(), 0);
        PhaseAppliance.VoltageHold hold = appliance.hold();
        if (hold != null) {
            out.set("vm_pu", hold.pu());
            out.set("min_kvar", hold.minKvar());
            out.set("max_kvar", hold.maxKvar());
        }
    }

    void shunt(PhaseShunt shunt) {
        out.start("shunt", shunt.port().bus());
        out.set("id", shunt.id());
        out.set("conductors", PhaseNotation.text(shunt.port()));
        out.set("g_s", list(shunt.steps(), "|", step -> PhaseNotation.text(step, Complex::re)), "0");
        out.set("b_s", list(shunt.steps(), "|", step -> PhaseNotation.text(step, Complex::im)));
        if (shunt.steps().stream().distinct().count() == 1) {
            out.set("steps", shunt.steps().size(), 1);
        }
        out.set("steps_on", shunt.stepsOn(), shunt.steps().size());
        out.set("switchable", shunt.switchable(), true);
    }

    void control(Control control) {
        if (control instanceof Control.Regulator regulator) {
            regulator(regulator);
        } else if (control instanceof Control.Capacitor capacitor) {
            out.start("capacitor_control", capacitor.shunt(), capacitor.branch());
            out.set("end", capacitor.port() + 1, 1);
            out.set("phase", PhaseNotation.watchedText(capacitor.phase()), "1");
            out.set("measure", PhaseNotation.text(capacitor.measure()));
            out.set("on", capacitor.on());
            out.set("off", capacitor.off());
            out.set("min_volts", capacitor.minVolts(), 0);
            out.set("max_volts", capacitor.maxVolts(), 0);
        }
        out.set("delay_s", control.delaySeconds(), 15);
    }

    private void regulator(Control.Regulator control) {
        out.start("regulator", control.transformer());
        out.set("winding", control.winding() + 1, 2);
        out.set("phase", PhaseNotation.watchedText(control.phase()), "1");
        out.set("volts", control.volts());
        out.set("band", control.band());
        out.set("pt_ratio", control.ptRatio(), 1);
        out.set("ct_a", control.ctAmperes());
        out.set("r_volts", "x_volts", control.compensation(), Complex.ZERO);
        Port remote = control.remote();
        if (remote != null) {
            out.set("bus", remote.bus());
            out.set("conductors", PhaseNotation.text(remote));
        }
        out.set("limit_volts", control.limitVolts(), 0);
        out.set("max_steps", control.maxSteps(), 16);
    }

    private void start(String keyword, Port port, String id) {
        out.start(keyword, port.bus());
        out.set("id", id, keyword);
        out.set("conductors", PhaseNotation.text(port));
    }

    private void state(PhaseBranch branch) {
        out.set("closed", branch.closed(), true);
        out.set(
                "opens",
                branch.parted().stream().map(wire -> Integer.toString(wire + 1)).collect(Collectors.joining(",")),
                "");
    }

    private static String grounding(Winding winding) {
        Complex ohms = winding.groundingOhms();
        return ohms == null ? "" : StatementWriter.number(ohms.re()) + ":" + StatementWriter.number(ohms.im());
    }

    private static String numbers(List<Winding> windings, ToDoubleFunction<Winding> value) {
        return list(windings, ";", each -> StatementWriter.number(value.applyAsDouble(each)));
    }

    /** One item stands for all if they are the same. */
    private static <T> String list(List<T> items, String separator, Function<T, String> spelling) {
        List<String> texts = items.stream().map(spelling).toList();
        return texts.stream().distinct().count() == 1 ? texts.get(0) : String.join(separator, texts);
    }
}
