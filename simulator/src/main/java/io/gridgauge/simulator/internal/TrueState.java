package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Point;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A step's power flow, in the units and signs of an estimate. What is dead has zeros. A multi-phase bus has the mean of
 * its phases' voltages, the first phase's angle and the total power.
 */
public final class TrueState {
    private final Circuit circuit;
    private final Terminals terminals;
    private final BusState state;
    private final IntFunction<Complex> injectionMva;
    private @Nullable BranchFlows flows;

    /** @param injectionMva by connection; asked only for those between two phases */
    TrueState(Circuit circuit, BusState state, IntFunction<Complex> injectionMva) {
        this.circuit = circuit;
        this.terminals = circuit.terminals();
        this.state = state;
        this.injectionMva = injectionMva;
    }

    /** Whether a source reaches any conductor of a bus. */
    public static boolean isLive(Circuit circuit, int bus) {
        Terminals terminals = circuit.terminals();
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            if (circuit.nodeOf(terminal) >= 0) {
                return true;
            }
        }
        return false;
    }

    public Network network() {
        return circuit.network();
    }

    public boolean isDead(int bus) {
        return !isLive(circuit, bus);
    }

    public double vmPu(int bus) {
        if (!terminals.multiPhase()) {
            return state.vm()[bus];
        }
        return terminalsOf(bus)
                .filter(terminals::isPhase)
                .mapToDouble(terminal -> toNeutral(terminal).abs())
                .average()
                .orElse(0);
    }

    /** Within ±180°. */
    public double vaDeg(int bus) {
        return degrees(terminals.first(bus));
    }

    public double pMw(int bus) {
        return total(state.p(), bus);
    }

    public double qMvar(int bus) {
        return total(state.q(), bus);
    }

    /** One conductor against ground, without sigmas. In a balanced network a terminal is a bus. */
    public BusEstimate atTerminal(int terminal) {
        double base = network().baseMva();
        double none = Double.NaN;
        return new BusEstimate(
                network().buses().get(terminals.bus(terminal)).id(),
                state.vm()[terminal],
                degrees(terminal),
                base * state.p()[terminal],
                base * state.q()[terminal],
                none,
                none,
                none,
                none,
                circuit.nodeOf(terminal) < 0 ? BusEstimate.Basis.DEAD : BusEstimate.Basis.INFERRED);
    }

    /**
     * What an exact sensor would read: |v|, the angle, p or q at a bus, or p, q or the current at a from end. As in a
     * wattmeter, a phase's power is its current with its voltage to the neutral.
     */
    public double valueAt(MeterPoint meter) {
        Point.Located point = meter.point();
        int bus = network().busIndex(Objects.requireNonNull(point.bus()));
        int branch = point.branch() == null ? -1 : network().branchIndex(point.branch());
        if (meter.phase() == Phase.ALL) {
            return switch (point.quantity()) {
                case VM_PU -> vmPu(bus);
                case VA_DEG -> vaDeg(bus);
                case P_MW -> branch < 0 ? pMw(bus) : network().baseMva() * flows().pFrom(branch);
                case Q_MVAR -> branch < 0 ? qMvar(bus) : network().baseMva() * flows().qFrom(branch);
                case I_A -> network().baseAmperes(bus) * flows().iFrom(branch);
                default -> throw new IllegalArgumentException("no simulated sensor reads " + point);
            };
        }
        String label = meter.phase().label();
        int terminal = terminals.of(bus, label.charAt(0) - 'a' + 1);
        int other = label.length() == 1 ? -1 : terminals.of(bus, label.charAt(1) - 'a' + 1);
        return switch (point.quantity()) {
            case VM_PU ->
                other < 0
                        ? toNeutral(terminal).abs()
                        : state.voltage(terminal).minus(state.voltage(other)).abs() / Math.sqrt(3);
            case VA_DEG -> Math.toDegrees(toNeutral(terminal).angle());
            case P_MW -> powerMva(branch, terminal, other).re();
            case Q_MVAR -> powerMva(branch, terminal, other).im();
            case I_A ->
                network().baseAmperes(bus) * flows().current(branch, terminal).abs();
            default -> throw new IllegalArgumentException("no simulated sensor reads " + point);
        };
    }

    private Complex powerMva(int branch, int terminal, int otherPhase) {
        if (circuit.nodeOf(terminal) < 0) {
            return Complex.ZERO;
        }
        if (otherPhase >= 0) {
            return injectionMva.apply(circuit.connections().between(terminal, otherPhase));
        }
        Complex againstGround =
                branch < 0 ? new Complex(state.p()[terminal], state.q()[terminal]) : flows().power(branch, terminal);
        return againstGround.isZero()
                ? Complex.ZERO
                : againstGround
                        .times(toNeutral(terminal).over(state.voltage(terminal)))
                        .times(network().baseMva());
    }

    private Complex toNeutral(int terminal) {
        return state.voltage(terminal).minus(state.voltage(terminals.neutral(terminals.bus(terminal))));
    }

    private double degrees(int terminal) {
        return Math.IEEEremainder(Math.toDegrees(state.va()[terminal]), 360);
    }

    private double total(double[] perUnit, int bus) {
        double sum = 0;
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            sum += perUnit[terminal];
        }
        return sum * network().baseMva();
    }

    private IntStream terminalsOf(int bus) {
        return IntStream.range(terminals.first(bus), terminals.first(bus + 1));
    }

    private BranchFlows flows() {
        if (flows == null) {
            flows = state.flows(circuit);
        }
        return flows;
    }
}
