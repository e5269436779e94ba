package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.simulator.internal.loads.Demand;
import io.gridgauge.simulator.internal.loads.Site;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The AC power flow of a network whose loads and generation are set from outside. Not thread-safe. */
public final class LoadFlow {
    private final List<Site> sites;
    private final LoadCase loadCase;
    private @Nullable Circuit solvedCircuit;
    private @Nullable NewtonRaphson solver;

    public LoadFlow(Network network) {
        sites = IntStream.range(0, network.publishedBusCount())
                .mapToObj(bus -> site(network, bus))
                .toList();
        loadCase = LoadCase.of(network);
    }

    /** The places that a {@link Demand} is indexed by. */
    public List<Site> sites() {
        return sites;
    }

    /**
     * The state at so large a share of the demand, or nothing if there is none.
     *
     * @param circuit of this network, or of what an event has made of it
     */
    public Optional<TrueState> solve(Circuit circuit, Demand demand, double served) {
        if (solver == null || !circuit.equals(solvedCircuit)) {
            solvedCircuit = circuit;
            solver = new NewtonRaphson(circuit);
        }
        Network network = circuit.network();
        double toPerUnit = served / network.baseMva();
        for (int bus = 0; bus < sites.size(); bus++) {
            loadCase.setInjection(bus, toPerUnit * demand.pMw(bus), toPerUnit * demand.qMvar(bus));
            Nameplate plate = network.nameplate(bus);
            if (plate.role() == Nameplate.Role.SOURCE) {
                loadCase.setVoltage(bus, plate.vmPu() * demand.sourceVoltageFactor());
            }
        }
        BusState state = solver.solve(loadCase);
        return state.converged() ? Optional.of(new TrueState(circuit, state)) : Optional.empty();
    }

    private static Site site(Network network, int bus) {
        double base = network.baseMva();
        Nameplate plate = network.nameplate(bus);
        return new Site(
                network.buses().get(bus).id(),
                base * plate.load().re(),
                base * plate.load().im(),
                base * plate.generation().re(),
                base * plate.generation().im(),
                plate.role() != Nameplate.Role.PLAIN);
    }
}
