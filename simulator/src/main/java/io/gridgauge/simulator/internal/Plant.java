package io.gridgauge.simulator.internal;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.simulator.internal.loads.Demand;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.loads.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The physical feeder: its loads, and the AC power flow that they cause. */
final class Plant {
    /** A demand that has no power flow is shed in stages of this size, as undervoltage relays would shed it. */
    private static final double SHEDDING_STAGE = 0.8;

    private static final double LEAST_SERVED = 0.1;

    private final Network network;
    private final Loads.Run loads;
    private final LoadCase loadCase;
    private @Nullable Circuit solvedCircuit;
    private @Nullable NewtonRaphson powerFlow;

    Plant(Network network, Loads model, Duration step, RandomGenerator random) {
        this.network = network;
        this.loads = model.start(sites(network), step, random);
        this.loadCase = LoadCase.of(network);
    }

    BusState next(Instant time, Circuit circuit) {
        if (powerFlow == null || !circuit.equals(solvedCircuit)) {
            solvedCircuit = circuit;
            powerFlow = new NewtonRaphson(circuit);
        }
        Demand demand = loads.next(time);
        for (double served = 1; served >= LEAST_SERVED; served *= SHEDDING_STAGE) {
            apply(demand, served);
            BusState state = powerFlow.solve(loadCase);
            if (state.converged()) {
                return state;
            }
        }
        throw new InputException("the power flow of " + network.name() + " has no solution at " + time
                + ", even at a tenth of the load; check the network's units with `gridgauge powerflow`");
    }

    private void apply(Demand demand, double served) {
        double toPerUnit = served / network.baseMva();
        for (int bus = 0; bus < network.publishedBusCount(); bus++) {
            loadCase.setInjection(bus, toPerUnit * demand.pMw(bus), toPerUnit * demand.qMvar(bus));
            Nameplate plate = network.nameplate(bus);
            if (plate.role() == Nameplate.Role.SOURCE) {
                loadCase.setVoltage(bus, plate.vmPu() * demand.sourceVoltageFactor());
            }
        }
    }

    private static List<Site> sites(Network network) {
        double base = network.baseMva();
        return IntStream.range(0, network.publishedBusCount())
                .mapToObj(bus -> {
                    Nameplate plate = network.nameplate(bus);
                    return new Site(
                            network.buses().get(bus).id(),
                            base * plate.load().re(),
                            base * plate.load().im(),
                            base * plate.generation().re(),
                            base * plate.generation().im(),
                            plate.role() != Nameplate.Role.PLAIN);
                })
                .toList();
    }
}
