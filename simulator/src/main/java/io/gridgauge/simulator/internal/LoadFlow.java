package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.simulator.internal.loads.Demand;
import io.gridgauge.simulator.internal.loads.Site;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The AC power flow of a network whose loads and generation are set from outside. Not thread-safe. */
public final class LoadFlow {
    private final List<Site> sites;
    private final LoadCase loadCase;
    private @Nullable Circuit solvedCircuit;
    private @Nullable NewtonRaphson solver;

    public LoadFlow(Network network) {
        sites = IntStream.range(0, Connections.of(network).first(network.publishedBusCount()))
                .mapToObj(connection -> site(network, connection))
                .toList();
        loadCase = LoadCase.of(network);
    }

    /** The places that a {@link Demand} is indexed by: the buses or, in a multi-phase network, the connections. */
    public List<Site> sites() {
        return sites;
    }

    /** The state at so large a share of the demand, or nothing if there is none. */
    public Optional<TrueState> solve(Circuit circuit, Demand demand, double served) {
        if (solver == null || !circuit.equals(solvedCircuit)) {
            solvedCircuit = circuit;
            solver = new NewtonRaphson(circuit);
        }
        double toPerUnit = served / circuit.network().baseMva();
        for (int site = 0; site < sites.size(); site++) {
            loadCase.setInjection(site, toPerUnit * demand.pMw(site), toPerUnit * demand.qMvar(site));
        }
        Connections connections = circuit.connections();
        for (int connection = 0; connection < connections.count(); connection++) {
            Nameplate plate = connections.nameplate(connection);
            if (plate.role() == Nameplate.Role.SOURCE) {
                loadCase.setVoltage(connection, plate.vmPu() * demand.sourceVoltageFactor());
            }
        }
        BusState state = solver.solve(loadCase);
        IntFunction<Complex> injection = site -> new Complex(demand.pMw(site), demand.qMvar(site)).times(served);
        return state.converged() ? Optional.of(new TrueState(circuit, state, injection)) : Optional.empty();
    }

    private static Site site(Network network, int connection) {
        double base = network.baseMva();
        Connections connections = Connections.of(network);
        Nameplate plate = connections.nameplate(connection);
        return new Site(
                network.buses().get(connections.bus(connection)).id(),
                base * plate.load().re(),
                base * plate.load().im(),
                base * plate.generation().re(),
                base * plate.generation().im(),
                plate.role() != Nameplate.Role.PLAIN);
    }
}
