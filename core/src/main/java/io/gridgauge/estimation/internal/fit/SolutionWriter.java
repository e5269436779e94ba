package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.fit.PowerSums.Sum;
import io.gridgauge.estimation.internal.measurement.FlowEquation;
import io.gridgauge.estimation.internal.measurement.FlowEquation.Form;
import io.gridgauge.estimation.internal.measurement.MeterPlacement;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.Rating;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a fit's results, which are by node and by connection, into a solution by terminal. */
public final class SolutionWriter {
    private final Fit fit;
    private final NodeLayout layout;
    private final Posterior posterior;

    /** The currents at the from ends of the live branches that have a rating, whose sigmas decide on overloads. */
    private final List<FlowEquation> ratedCurrents = new ArrayList<>();

    /** By terminal, or by the complement of a bus for its total: see {@link #intoSource}. */
    private final Map<Integer, List<FlowEquation>> intoSources = new HashMap<>();

    public SolutionWriter(Fit fit) {
        this.fit = fit;
        layout = fit.layout;
        posterior = fit.posterior;
        Network network = layout.circuit.network();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            if (!network.branches().get(branch).rating().equals(Rating.NONE) && !layout.circuit.fused(branch)) {
                int[] conductors =
                        MeterPlacement.conductorsAt(layout, branch, network.fromBus(branch), Phase.ALL, false);
                if (conductors.length > 0) {
                    ratedCurrents.add(new FlowEquation(layout, branch, conductors, Form.CURRENT));
                }
            }
        }
    }

    public void write(Solution solution) {
        Phasors voltages = fit.solver.voltages;
        for (int t = 0; t < solution.vm.length; t++) {
            int node = layout.node(t);
            solution.p[t] = solution.q[t] = solution.pSigma[t] = solution.qSigma[t] = 0;
            if (node >= 0) {
                solution.vm[t] = voltages.magnitude(node);
                solution.va[t] = voltages.angle(node);
                solution.vmSigma[t] = Math.sqrt(posterior.vmVariance(t, null));
                solution.vaSigma[t] = Math.sqrt(posterior.vaVariance(t));
            }
        }
        if (layout.terminals.multiPhase()) {
            writeConductorPowers(solution);
        } else {
            for (int bus : layout.active) {
                solution.p[bus] = posterior.injection[2 * bus];
                solution.q[bus] = posterior.injection[2 * bus + 1];
                solution.pSigma[bus] = Math.sqrt(posterior.variance[2 * bus] + posterior.addedVariance[2 * bus]);
                solution.qSigma[bus] =
                        Math.sqrt(posterior.variance[2 * bus + 1] + posterior.addedVariance[2 * bus + 1]);
            }
        }
        for (FlowEquation current : ratedCurrents) {
            current.alignWithCurrents(voltages);
            solution.currentSigma[current.element] = Math.sqrt(posterior.variance(current));
        }
    }

    private void writeConductorPowers(Solution solution) {
        Arrays.fill(solution.totalPSigma, 0);
        Arrays.fill(solution.totalQSigma, 0);
        for (int bus = 0; bus < layout.circuit.network().buses().size(); bus++) {
            int[] parts = layout.parts(bus, Phase.ALL);
            if (parts.length == 0 && layout.circuit.sourceElement(bus) < 0) {
                continue;
            }
            fit.sums.focus(parts);
            fit.sums.widen(posterior.addedVariance);
            for (int t = layout.terminals.first(bus); t < layout.terminals.first(bus + 1); t++) {
                if (layout.node(t) >= 0) {
                    Sum own = power(bus, t, parts);
                    solution.p[t] = own.p();
                    solution.q[t] = own.q();
                    solution.pSigma[t] = Math.sqrt(own.pVariance());
                    solution.qSigma[t] = Math.sqrt(own.qVariance());
                }
            }
            Sum total = power(bus, -1, parts);
            solution.totalPSigma[bus] = Math.sqrt(total.pVariance());
            solution.totalQSigma[bus] = Math.sqrt(total.qVariance());
        }
    }

    /** The power of one terminal against ground, or of the whole bus for terminal -1. */
    private Sum power(int bus, int terminal, int[] parts) {
        Complex[] shares = new Complex[parts.length];
        for (int i = 0; i < parts.length; i++) {
            shares[i] = terminal < 0 ? Complex.ONE : shareAt(terminal, parts[i]);
        }
        Sum sum = fit.sums.of(shares);
        List<FlowEquation> taken = layout.circuit.sourceElement(bus) < 0 || layout.hasIdealSource(bus)
                ? List.of()
                : intoSources.computeIfAbsent(terminal < 0 ? ~bus : terminal, any -> intoSource(bus, terminal));
        if (taken.isEmpty()) {
            return sum;
        }
        taken.forEach(flow -> flow.evaluate(fit.solver.voltages));
        return new Sum(
                sum.p() - taken.get(0).value,
                sum.q() - taken.get(1).value,
                sum.pVariance() + posterior.variance(taken.get(0)),
                sum.qVariance() + posterior.variance(taken.get(1)));
    }

    /** The p and q that flow from there into the impedance of the bus's source; none if it has no wire there. */
    private List<FlowEquation> intoSource(int bus, int terminal) {
        int source = layout.circuit.sourceElement(bus);
        int[] rows = Arrays.stream(MeterPlacement.conductorsAt(layout, source, bus, Phase.ALL, true))
                .filter(row -> terminal < 0 || layout.circuit.primitive(source).terminal()[row] == terminal)
                .toArray();
        return rows.length == 0
                ? List.of()
                : List.of(
                        new FlowEquation(layout, source, rows, Form.ACTIVE),
                        new FlowEquation(layout, source, rows, Form.REACTIVE));
    }

    private Complex shareAt(int terminal, int connection) {
        int from = layout.connections.from(connection), to = layout.connections.to(connection);
        if (layout.terminals.inner(from)) {
            return layout.terminals.conductor(from) == layout.terminals.conductor(terminal)
                    ? Complex.ONE
                    : Complex.ZERO;
        }
        if (terminal != from && terminal != to) {
            return Complex.ZERO;
        }
        return fit.voltage(terminal)
                .times(terminal == from ? 1 : -1)
                .over(fit.voltage(from).minus(fit.voltage(to)));
    }
}
