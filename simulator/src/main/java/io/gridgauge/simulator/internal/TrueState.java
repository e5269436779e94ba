package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Point;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A step's power flow by bus index, in the units and signs of an estimate. A dead bus has zeros. */
public final class TrueState {
    private final Circuit circuit;
    private final BusState state;
    private @Nullable BranchFlows flows;

    TrueState(Circuit circuit, BusState state) {
        this.circuit = circuit;
        this.state = state;
    }

    public Network network() {
        return circuit.network();
    }

    public boolean isDead(int bus) {
        return circuit.nodeOf(bus) < 0;
    }

    public double vmPu(int bus) {
        return state.vm()[bus];
    }

    /** Within ±180°. */
    public double vaDeg(int bus) {
        return Math.IEEEremainder(Math.toDegrees(state.va()[bus]), 360);
    }

    public double pMw(int bus) {
        return state.p()[bus] * network().baseMva();
    }

    /** What an exact sensor would read: |v|, the angle, p or q at a bus, or p, q or the current at a from end. */
    public double valueAt(Point.Located point) {
        int bus = network().busIndex(Objects.requireNonNull(point.bus()));
        if (point.branch() == null) {
            return switch (point.quantity()) {
                case VM_PU -> vmPu(bus);
                case VA_DEG -> vaDeg(bus);
                case P_MW -> pMw(bus);
                case Q_MVAR -> qMvar(bus);
                default -> throw new IllegalArgumentException("no simulated sensor reads " + point);
            };
        }
        if (flows == null) {
            flows = state.flows(circuit);
        }
        int branch = network().branchIndex(point.branch());
        return switch (point.quantity()) {
            case P_MW -> network().baseMva() * flows.pFrom(branch);
            case Q_MVAR -> network().baseMva() * flows.qFrom(branch);
            case I_A -> network().baseAmperes(bus) * flows.iFrom(branch);
            default -> throw new IllegalArgumentException("no simulated sensor reads " + point);
        };
    }

    public double qMvar(int bus) {
        return state.q()[bus] * network().baseMva();
    }
}
