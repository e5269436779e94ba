package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Locator;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a method's per-unit solution into what is published. It uses the solution up. */
final class EstimateAssembler {
    private static final int QUANTITIES_PER_TERMINAL = 3;

    private final String feeder;
    private final Network network;
    private final Terminals terminals;
    private final Cadence cadence;
    private final Locator locator;

    EstimateAssembler(String feeder, Network network, Cadence cadence) {
        this.feeder = feeder;
        this.network = network;
        this.cadence = cadence;
        terminals = Terminals.of(network);
        locator = new Locator(network);
    }

    StepResult assemble(Slice slice, Circuit circuit, Solution state, List<Finding> findings) {
        mask(slice, state, circuit);
        BranchFlows flows = BranchFlows.of(circuit, state.vm, state.va, state.p, state.q);
        BusEstimate[] nodes = nodes(circuit, state, measuredTerminals(slice, state));
        PhaseSummary summary = new PhaseSummary(network, state, nodes, flows);
        List<BusEstimate> buses = new ArrayList<>(network.publishedBusCount());
        List<Violation> violations = new ArrayList<>();
        List<String> unobservable = new ArrayList<>();
        int live = 0;
        for (int bus = 0; bus < network.publishedBusCount(); bus++) {
            if (terminals.multiPhase()) {
                buses.add(summary.bus(bus, violations));
            } else {
                buses.add(nodes[bus]);
                if (circuit.nodeOf(bus) >= 0) {
                    double vm = nodes[bus].vmPu(), sigma = nodes[bus].vmSigmaPu();
                    Violations.checkVoltage(network.buses().get(bus), vm, sigma, vm, sigma, violations);
                }
            }
            boolean unknown = false;
            for (int t = terminals.first(bus); t < terminals.first(bus + 1); t++) {
                live += circuit.nodeOf(t) >= 0 && terminals.isPhase(t) ? 1 : 0;
                unknown |= circuit.nodeOf(t) >= 0 && state.unobservable[t];
            }
            if (unknown) {
                unobservable.add(buses.get(bus).id());
            }
        }
        List<BranchEstimate> branches = new ArrayList<>(state.currentSigma.length);
        for (int branch = 0; branch < state.currentSigma.length; branch++) {
            branches.add(branch(branch, circuit, flows));
            if (!Double.isNaN(branches.get(branch).loadingPercent())) {
                Violations.checkLoading(
                        branches.get(branch), state.currentSigma[branch] / flows.iFrom(branch), violations);
            }
        }
        state.suspects.removeIf(suspect -> !isPublished(suspect.channel()));
        Estimate estimate = new Estimate(
                feeder,
                cadence.start(slice.step()),
                buses,
                branches,
                violations,
                state.suspects.isEmpty()
                        ? List.of()
                        : state.suspects.stream().map(this::suspect).toList(),
                report(slice, state.report),
                measurements(slice),
                Math.min(1, slice.size() / (double) (QUANTITIES_PER_TERMINAL * live)),
                unobservable,
                state.warnings);
        return new StepResult(
                estimate, terminals.multiPhase() ? phases(estimate, slice, state, nodes, summary) : null, findings);
    }

    /** The released records have no quantity for a current's angle. */
    private static boolean isPublished(int channel) {
        return Channel.kind(channel).atBus() || !Channel.kind(channel).isAngle();
    }

    /** Writes zeros at dead terminals, and NaN wherever the method knows nothing. A voltage that was read is known. */
    private void mask(Slice slice, Solution state, Circuit circuit) {
        boolean failed = state.report.status() == Status.FAILED;
        boolean[] voltageRead = new boolean[state.vm.length];
        for (int i = 0; i < slice.size(); i++) {
            if (Channel.kind(slice.channel(i)) == Channel.Kind.VM) {
                mark(slice.channel(i), voltageRead, true);
            }
        }
        for (int t = 0; t < state.vm.length; t++) {
            boolean dead = circuit.nodeOf(t) < 0;
            if (dead || failed || state.unobservable[t]) {
                state.va[t] = state.p[t] = state.q[t] = dead ? 0 : Double.NaN;
                state.vaSigma[t] = state.pSigma[t] = state.qSigma[t] = Double.NaN;
                if (dead || failed || !(voltageRead[t] && state.vmSigma[t] < Tuning.Wls.USELESS_SIGMA)) {
                    state.vm[t] = dead ? 0 : Double.NaN;
                    state.vmSigma[t] = Double.NaN;
                }
            }
        }
    }

    /** Those with a reading of their own, unless one of their readings was set aside. */
    private boolean[] measuredTerminals(Slice slice, Solution state) {
        boolean[] measured = new boolean[state.vm.length];
        for (int i = 0; i < slice.size(); i++) {
            mark(slice.channel(i), measured, true);
        }
        state.suspects.forEach(suspect -> mark(suspect.channel(), measured, false));
        return measured;
    }

    private void mark(int channel, boolean[] measured, boolean value) {
        int bus = Channel.index(channel);
        if (Channel.kind(channel).atBus()) {
            for (int t = terminals.first(bus); t < terminals.first(bus + 1); t++) {
                measured[t] = Conductors.involves(Channel.phase(channel), terminals.conductor(t)) ? value : measured[t];
            }
        }
    }

    /** One estimate for each terminal of the published buses. */
    private BusEstimate[] nodes(Circuit circuit, Solution state, boolean[] measured) {
        double mva = network.baseMva();
        BusEstimate[] nodes = new BusEstimate[terminals.first(network.publishedBusCount())];
        for (int t = 0; t < nodes.length; t++) {
            Basis live = measured[t] ? Basis.MEASURED : Basis.INFERRED;
            nodes[t] = new BusEstimate(
                    network.buses().get(terminals.bus(t)).id(),
                    state.vm[t] + state.vmMismatch[t],
                    Math.toDegrees(principal(state.va[t])),
                    mva * state.p[t],
                    mva * state.q[t],
                    state.vmSigma[t],
                    Math.toDegrees(state.vaSigma[t]),
                    mva * state.pSigma[t],
                    mva * state.qSigma[t],
                    circuit.nodeOf(t) < 0 ? Basis.DEAD : live);
        }
        return nodes;
    }

    private static double principal(double radians) {
        return Math.abs(radians) <= Math.PI ? radians : Math.IEEEremainder(radians, 2 * Math.PI);
    }

    private BranchEstimate branch(int index, Circuit circuit, BranchFlows flows) {
        Branch branch = circuit.network().branches().get(index);
        double mva = network.baseMva();
        return new BranchEstimate(
                branch.id(),
                branch.from(),
                branch.to(),
                circuit.closed(index),
                mva * flows.pFrom(index),
                mva * flows.qFrom(index),
                mva * flows.pTo(index),
                mva * flows.qTo(index),
                network.baseAmperes(network.fromBus(index)) * flows.iFrom(index),
                network.baseAmperes(network.toBus(index)) * flows.iTo(index),
                100 * flows.loading(index));
    }

    private PhaseEstimate phases(
            Estimate estimate, Slice slice, Solution state, BusEstimate[] nodes, PhaseSummary summary) {
        List<PhaseEstimate.Node> labelled = new ArrayList<>(nodes.length);
        for (int t = 0; t < nodes.length; t++) {
            labelled.add(new PhaseEstimate.Node(terminals.label(t), nodes[t]));
        }
        return new PhaseEstimate(
                feeder,
                estimate.time(),
                labelled,
                summary.currents(),
                summary.unbalances(),
                state.suspects.stream()
                        .map(suspect -> Channel.phase(suspect.channel()))
                        .toList(),
                IntStream.range(0, slice.size())
                        .map(slice::channel)
                        .filter(EstimateAssembler::isPublished)
                        .mapToObj(Channel::phase)
                        .toList());
    }

    private Suspect suspect(Solution.SuspectChannel suspect) {
        double unit = locator.unitOf(suspect.channel());
        return new Suspect(
                locator.pointOf(suspect.channel()),
                unit * suspect.value(),
                unit * suspect.expected(),
                suspect.normalisedResidual(),
                suspect.cause());
    }

    private List<Measurement> measurements(Slice slice) {
        List<Measurement> measurements = new ArrayList<>(slice.size());
        for (int i = 0; i < slice.size(); i++) {
            if (isPublished(slice.channel(i))) {
                double unit = locator.unitOf(slice.channel(i));
                measurements.add(new Measurement(
                        locator.pointOf(slice.channel(i)),
                        unit * slice.value(i),
                        unit * slice.sigma(i),
                        slice.held(i)));
            }
        }
        return measurements;
    }

    private static SolverReport report(Slice slice, SolverReport report) {
        boolean solved = report.status() == Status.CONVERGED || report.status() == Status.NOT_CONVERGED;
        return solved && slice.size() == 0 ? report.withStatus(Status.PREDICTED) : report;
    }
}
