package io.gridgauge.simulator.internal;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.simulator.internal.loads.Demand;
import io.gridgauge.simulator.internal.loads.Loads;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** The physical feeder: its loads, and the AC power flow that they cause. */
final class Plant {
    /** A demand that has no power flow is shed in stages of this size, as undervoltage relays would shed it. */
    private static final double SHEDDING_STAGE = 0.8;

    private static final double LEAST_SERVED = 0.1;

    private final LoadFlow flow;
    private final Loads.Run loads;

    Plant(Network network, Loads model, Duration step, RandomGenerator random) {
        flow = new LoadFlow(network);
        loads = model.start(flow.sites(), step, random);
    }

    TrueState next(Instant time, Circuit circuit) {
        Demand demand = loads.next(time);
        for (double served = 1; served >= LEAST_SERVED; served *= SHEDDING_STAGE) {
            Optional<TrueState> state = flow.solve(circuit, demand, served);
            if (state.isPresent()) {
                return state.get();
            }
        }
        throw new InputException("the power flow of " + circuit.network().name() + " has no solution at " + time
                + ", even at a tenth of the load; check the network's units with `gridgauge powerflow`");
    }
}
