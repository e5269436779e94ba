package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;

/** A step's power flow by bus index, in the units and signs of an estimate. A dead bus has zeros. */
public final class TrueState {
    private final Circuit circuit;
    private final BusState state;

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

    public double qMvar(int bus) {
        return state.q()[bus] * network().baseMva();
    }
}
