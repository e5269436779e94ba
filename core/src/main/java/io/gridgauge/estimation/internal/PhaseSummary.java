package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Violation;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.List;

/** What is published of a multi-phase solution beside its conductors' own values. */
final class PhaseSummary {
    private static final double THIRD_TURN = 2 * Math.PI / 3;
    private static final Complex ROTATION = new Complex(-0.5, Math.sqrt(3) / 2);

    private final Network network;
    private final Terminals terminals;
    private final BusEstimate[] nodes;
    private final BranchFlows flows;
    private final Solution state;

    /** @param nodes by terminal */
    PhaseSummary(Network network, Solution state, BusEstimate[] nodes, BranchFlows flows) {
        this.state = state;
        this.network = network;
        this.nodes = nodes;
        this.flows = flows;
        terminals = Terminals.of(network);
    }

    /**
     * A bus's total power, and the mean of its live phases' voltages to the neutral, at the angle of the first of them
     * referred to phase a. Its worst phase is checked against the limits.
     */
    BusEstimate bus(int bus, List<Violation> violations) {
        int neutral = terminals.neutral(bus);
        double vm = 0, vmSigma = 0, p = 0, q = 0;
        double lowest = Double.POSITIVE_INFINITY, highest = Double.NEGATIVE_INFINITY, lowestSigma = 0, highestSigma = 0;
        int first = -1, count = 0;
        Basis basis = Basis.INFERRED;
        for (int t = terminals.first(bus); t < terminals.first(bus + 1); t++) {
            p += nodes[t].pMw();
            q += nodes[t].qMvar();
            if (terminals.isPhase(t) && nodes[t].basis() != Basis.DEAD) {
                double own = neutral < 0
                        ? nodes[t].vmPu()
                        : voltage(t).minus(voltage(neutral)).abs() + state.vmMismatch[t];
                double sigma = nodes[t].vmSigmaPu()
                        + (neutral < 0 || nodes[neutral].basis() == Basis.DEAD ? 0 : nodes[neutral].vmSigmaPu());
                lowestSigma = own < lowest ? sigma : lowestSigma;
                highestSigma = own > highest ? sigma : highestSigma;
                lowest = own < lowest ? own : lowest;
                highest = own > highest ? own : highest;
                vm += own;
                vmSigma += sigma;
                first = count++ == 0 ? t : first;
                basis = nodes[t].basis() == Basis.MEASURED ? Basis.MEASURED : basis;
            }
        }
        BusEstimate any = nodes[terminals.first(bus)];
        if (first < 0) {
            return any;
        }
        Violations.checkVoltage(network.buses().get(bus), lowest, lowestSigma, highest, highestSigma, violations);
        boolean setAside = state.suspects.stream()
                .anyMatch(each -> Channel.kind(each.channel()).atBus() && Channel.index(each.channel()) == bus);
        double turned = state.va[first] + THIRD_TURN * (terminals.conductor(first) - 1);
        // The phases' errors are nearly the same, so the mean of their sigmas is close to the sigma of their mean, and
        // never below.
        return new BusEstimate(
                any.id(),
                vm / count,
                Math.toDegrees(turned - 2 * Math.PI * Math.rint(turned / (2 * Math.PI))),
                p,
                q,
                vmSigma / count,
                nodes[first].vaSigmaDeg(),
                Double.isNaN(p) ? Double.NaN : network.baseMva() * state.totalPSigma[bus],
                Double.isNaN(q) ? Double.NaN : network.baseMva() * state.totalQSigma[bus],
                setAside ? Basis.INFERRED : basis);
    }

    private Complex voltage(int terminal) {
        return Complex.polar(state.vm[terminal], state.va[terminal]);
    }

    /** By branch and conductor at its from end. A branch of several phases has a neutral even without a wire for it. */
    List<PhaseEstimate.Current> currents() {
        List<PhaseEstimate.Current> currents = new ArrayList<>();
        double mva = network.baseMva();
        for (int branch = 0; branch < network.branches().size(); branch++) {
            String id = network.branches().get(branch).id();
            int bus = network.fromBus(branch), neutral = terminals.neutral(bus), before = currents.size();
            for (int t = terminals.first(bus); t < terminals.first(bus + 1); t++) {
                if (flows.touches(branch, t)) {
                    Complex power = flows.power(branch, t);
                    double amperes =
                            network.baseAmperes(bus) * flows.current(branch, t).abs();
                    currents.add(new PhaseEstimate.Current(
                            id, terminals.label(t), mva * power.re(), mva * power.im(), amperes));
                }
            }
            if (currents.size() > before + 1 && (neutral < 0 || !flows.touches(branch, neutral))) {
                double amperes = network.baseAmperes(bus)
                        * flows.neutralCurrent(branch, bus).abs();
                currents.add(new PhaseEstimate.Current(id, Phase.N.label(), 0, 0, amperes));
            }
        }
        return currents;
    }

    List<PhaseEstimate.Unbalance> unbalances() {
        List<PhaseEstimate.Unbalance> found = new ArrayList<>();
        for (int bus = 0; bus < network.publishedBusCount(); bus++) {
            int a = terminals.first(bus);
            if (terminals.of(bus, 3) == a + 2
                    && nodes[a].vmPu() > 0
                    && nodes[a + 1].vmPu() > 0
                    && nodes[a + 2].vmPu() > 0) {
                Complex b = voltage(a + 1), c = voltage(a + 2), back = ROTATION.conjugate();
                double forward =
                        voltage(a).plus(b.times(ROTATION)).plus(c.times(back)).abs();
                double backward =
                        voltage(a).plus(b.times(back)).plus(c.times(ROTATION)).abs();
                // Where the phases follow each other as a, c, b, the two sequences change roles.
                found.add(new PhaseEstimate.Unbalance(
                        nodes[a].id(), 100 * Math.min(forward, backward) / Math.max(forward, backward)));
            }
        }
        return found;
    }
}
