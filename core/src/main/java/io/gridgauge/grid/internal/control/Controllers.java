package io.gridgauge.grid.internal.control;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What each control sees in one solved state, and what it does about it. One that sees no voltage does nothing. */
final class Controllers {
    /** A regulator goes this share of the way in one move, so that regulators in series do not overshoot together. */
    private static final double APPROACH = 0.7;

    private final Circuit circuit;
    private final Network network;
    private final Terminals terminals;
    private final BusState state;
    private final BranchFlows flows;

    Controllers(Circuit circuit, BusState state) {
        this.circuit = circuit;
        this.state = state;
        network = circuit.network();
        terminals = circuit.terminals();
        flows = state.flows(circuit);
    }

    /** The state after one move of a control. */
    Switching act(Control control, Switching switching) {
        return control instanceof Control.Regulator regulator
                ? move(regulator, switching)
                : step((Control.Capacitor) control, switching);
    }

    /** Names a regulator that is outside its band, or a capacitor's control that would still switch. */
    Optional<String> complaint(Control control) {
        if (control instanceof Control.Regulator regulator) {
            double shortfall = shortfall(regulator);
            return (shortfall == 0 || regulator.maxSteps() == 0)
                    ? Optional.empty()
                    : Optional.of(String.format(
                            Locale.ROOT,
                            "the regulator of %s is %.1f V %s its set point",
                            regulator.transformer(),
                            Math.abs(shortfall),
                            shortfall > 0 ? "below" : "above"));
        }
        return act(control, circuit.switching()).equals(circuit.switching())
                ? Optional.empty()
                : Optional.of("the control of " + ((Control.Capacitor) control).shunt() + " would switch again");
    }

    private Switching move(Control.Regulator control, Switching switching) {
        int branch = network.branchIndex(control.transformer());
        PhaseTransformer unit = transformer(control);
        PhaseTransformer.TapRange taps = Objects.requireNonNull(unit.taps());
        double stepVolts = 1000 * unit.windings().get(control.winding()).coilKv() * taps.step() / control.ptRatio();
        double wanted = Math.rint(shortfall(control) / stepVolts) * (taps.winding() == control.winding() ? 1 : -1);
        double steps = Math.min(control.maxSteps(), Math.max(1, Math.floor(APPROACH * Math.abs(wanted))));
        if (wanted == 0 || steps == 0) {
            return switching;
        }
        double position = circuit.switching().tap(branch) + Math.copySign(steps, wanted);
        return switching.withTap(
                branch, Math.max(taps.position(taps.min()), Math.min(taps.position(taps.max()), position)));
    }

    /** The volts by which a regulator's relay is below its set point; 0 inside the band. */
    private double shortfall(Control.Regulator control) {
        PhaseTransformer unit = transformer(control);
        Port own = unit.ports().get(control.winding());
        Port watched = control.remote() == null ? own : control.remote();
        IntFunction<Complex> coil =
                phase -> volts(watched, phase).minus(volts(watched, unit.coilEnd(control.winding(), phase)));
        int phase = Math.max(0, control.phase());
        for (int other = 1; control.phase() < 0 && other < unit.phases(); other++) {
            boolean higher = coil.apply(other).abs() > coil.apply(phase).abs();
            phase = higher == (control.phase() == Control.HIGHEST) ? other : phase;
        }
        Complex relay = coil.apply(phase).times(1 / control.ptRatio());
        if (relay.isZero()) {
            return 0;
        }
        if (control.remote() == null) {
            Complex inward = amperes(network.branchIndex(unit.id()), own, phase);
            relay = relay.plus(control.compensation().times(inward).times(1 / control.ctAmperes()));
        }
        double local = volts(own, phase)
                        .minus(volts(own, unit.coilEnd(control.winding(), phase)))
                        .abs()
                / control.ptRatio();
        double headroom = control.limitVolts() > 0 ? control.limitVolts() - local : Double.POSITIVE_INFINITY;
        double shortfall = control.volts() - relay.abs();
        return Math.min(headroom, Math.abs(shortfall) > control.band() / 2 ? shortfall : 0);
    }

    private Switching step(Control.Capacitor control, Switching switching) {
        int shunt = Switching.shunt(network, control.shunt());
        int branch = network.branchIndex(control.branch());
        Port port = Equipment.of(network).branches().get(branch).ports().get(control.port());
        boolean delta = Equipment.of(network).shunts().get(shunt).port().conductors().stream()
                .allMatch(Port::isPhase);
        int phases = (int)
                Math.max(1, port.conductors().stream().filter(Port::isPhase).count());
        double volts = choose(
                control.phase(),
                phases,
                i -> volts(port, i)
                        .minus((delta && phases > 1) ? volts(port, (i + 1) % phases) : Complex.ZERO)
                        .abs());
        if (volts == 0) {
            return switching;
        }
        // Scaled so that a step is wanted above the on setting, whatever is measured.
        double sign = (control.measure() == Control.Measure.VOLTS || control.measure() == Control.Measure.POWER_FACTOR)
                ? -1
                : 1;
        double need = sign
                * switch (control.measure()) {
                    case VOLTS -> volts;
                    case AMPERES ->
                        choose(
                                control.phase(),
                                phases,
                                i -> amperes(branch, port, i).abs());
                    case KVAR -> kva(branch, port).im();
                    case POWER_FACTOR -> powerFactor(kva(branch, port));
                };
        int change = 0;
        if (control.maxVolts() > 0 && volts > control.maxVolts()) {
            change = -1;
        } else if (volts < control.minVolts() || need > sign * control.on()) {
            change = 1;
        } else if (need < sign * control.off()) {
            change = -1;
        }
        int steps = circuit.switching().steps(shunt) + change;
        return (change == 0 || steps < 0 || steps > Switching.shuntSteps(network, shunt))
                ? switching
                : switching.withSteps(shunt, steps);
    }

    private static double choose(int phase, int phases, IntToDoubleFunction value) {
        DoubleStream values = IntStream.range(0, phases).mapToDouble(value);
        return switch (phase) {
            case Control.HIGHEST -> values.max().orElse(0);
            case Control.LOWEST -> values.min().orElse(0);
            case Control.MEAN -> values.average().orElse(0);
            default -> value.applyAsDouble(phase);
        };
    }

    private static double powerFactor(Complex power) {
        double factor = power.isZero() ? 1 : Math.abs(power.re()) / power.abs();
        return power.re() * power.im() < 0 ? 2 - factor : factor;
    }

    private PhaseTransformer transformer(Control.Regulator control) {
        return (PhaseTransformer) Equipment.of(network).branches().get(network.branchIndex(control.transformer()));
    }

    private Complex volts(Port port, int position) {
        return state.voltage(terminals.of(port)[position]).times(1000 * terminals.baseKv(network.busIndex(port.bus())));
    }

    private Complex amperes(int branch, Port port, int position) {
        return flows.current(branch, terminals.of(port)[position])
                .times(terminals.baseAmperes(network.busIndex(port.bus())));
    }

    private Complex kva(int branch, Port port) {
        return Arrays.stream(terminals.of(port))
                .distinct()
                .mapToObj(terminal -> flows.power(branch, terminal))
                .reduce(Complex.ZERO, Complex::plus)
                .times(1000 * network.baseMva());
    }
}
