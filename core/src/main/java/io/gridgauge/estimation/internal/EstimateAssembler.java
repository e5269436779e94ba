package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Locator;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;

/** Turns a method's per-unit solution into the estimate that is published. */
final class EstimateAssembler {
    private static final int QUANTITIES_PER_BUS = 3;

    private final String feeder;
    private final Network network;
    private final Cadence cadence;
    private final Locator locator;

    EstimateAssembler(String feeder, Network network, Cadence cadence) {
        this.feeder = feeder;
        this.network = network;
        this.cadence = cadence;
        this.locator = new Locator(network);
    }

    Estimate assemble(Slice slice, Circuit circuit, Solution solution) {
        Solution state = masked(solution, circuit);
        BranchFlows flows = BranchFlows.of(circuit, state.vm, state.va, state.p, state.q);
        List<BusEstimate> buses = buses(circuit, state, measuredBuses(slice, state));
        List<Violation> violations = new ArrayList<>();
        List<String> unobservable = new ArrayList<>();
        int liveBuses = 0;
        for (int bus = 0; bus < buses.size(); bus++) {
            if (circuit.nodeOf(bus) >= 0) {
                liveBuses++;
                Violations.checkVoltage(network.buses().get(bus), buses.get(bus), violations);
                if (state.unobservable[bus]) {
                    unobservable.add(buses.get(bus).id());
                }
            }
        }

        List<BranchEstimate> branches = new ArrayList<>(state.currentSigma.length);
        for (int branch = 0; branch < state.currentSigma.length; branch++) {
            branches.add(branch(branch, circuit.closed(branch), flows));
            Violations.checkLoading(branches.get(branch), state.currentSigma[branch] / flows.iFrom(branch), violations);
        }
        return new Estimate(
                feeder,
                cadence.start(slice.step()),
                buses,
                branches,
                violations,
                state.suspects.stream().map(this::suspect).toList(),
                report(slice, state.report),
                measurements(slice),
                Math.min(1, slice.size() / (double) (QUANTITIES_PER_BUS * liveBuses)),
                unobservable,
                state.warnings);
    }

    /** A copy with zeros at dead buses, and NaN wherever the method knows nothing. */
    private static Solution masked(Solution solution, Circuit circuit) {
        Solution state = solution.copy();
        boolean failed = state.report.status() == Status.FAILED;
        for (int bus = 0; bus < state.vm.length; bus++) {
            boolean dead = circuit.nodeOf(bus) < 0;
            if (dead || failed || state.unobservable[bus]) {
                state.vm[bus] = state.va[bus] = state.p[bus] = state.q[bus] = dead ? 0 : Double.NaN;
                state.vmSigma[bus] = state.vaSigma[bus] = state.pSigma[bus] = state.qSigma[bus] = Double.NaN;
            }
        }
        return state;
    }

    private static boolean[] measuredBuses(Slice slice, Solution state) {
        boolean[] distrusted = new boolean[slice.size()];
        for (Solution.SuspectChannel suspect : state.suspects) {
            int position = slice.find(suspect.channel());
            if (position >= 0) {
                distrusted[position] = true;
            }
        }
        boolean[] measured = new boolean[state.vm.length];
        for (int i = 0; i < slice.size(); i++) {
            if (!distrusted[i] && Channel.kind(slice.channel(i)).atBus()) {
                measured[Channel.index(slice.channel(i))] = true;
            }
        }
        return measured;
    }

    private List<BusEstimate> buses(Circuit circuit, Solution state, boolean[] measured) {
        double mva = network.baseMva();
        List<BusEstimate> buses = new ArrayList<>(network.publishedBusCount());
        for (int bus = 0; bus < network.publishedBusCount(); bus++) {
            Basis live = measured[bus] ? Basis.MEASURED : Basis.INFERRED;
            buses.add(new BusEstimate(
                    network.buses().get(bus).id(),
                    state.vm[bus],
                    Math.toDegrees(principal(state.va[bus])),
                    mva * state.p[bus],
                    mva * state.q[bus],
                    state.vmSigma[bus],
                    Math.toDegrees(state.vaSigma[bus]),
                    mva * state.pSigma[bus],
                    mva * state.qSigma[bus],
                    circuit.nodeOf(bus) < 0 ? Basis.DEAD : live));
        }
        return buses;
    }

    private static double principal(double radians) {
        return Math.abs(radians) <= Math.PI ? radians : Math.IEEEremainder(radians, 2 * Math.PI);
    }

    private BranchEstimate branch(int index, boolean closed, BranchFlows flows) {
        Branch branch = network.branches().get(index);
        double mva = network.baseMva();
        return new BranchEstimate(
                branch.id(),
                branch.from(),
                branch.to(),
                closed,
                mva * flows.pFrom(index),
                mva * flows.qFrom(index),
                mva * flows.pTo(index),
                mva * flows.qTo(index),
                network.baseAmperes(network.fromBus(index)) * flows.iFrom(index),
                network.baseAmperes(network.toBus(index)) * flows.iTo(index),
                100 * flows.loading(index));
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
            double unit = locator.unitOf(slice.channel(i));
            measurements.add(new Measurement(
                    locator.pointOf(slice.channel(i)), unit * slice.value(i), unit * slice.sigma(i), slice.held(i)));
        }
        return measurements;
    }

    private static SolverReport report(Slice slice, SolverReport report) {
        boolean solved = report.status() == Status.CONVERGED || report.status() == Status.NOT_CONVERGED;
        return solved && slice.size() == 0 ? report.withStatus(Status.PREDICTED) : report;
    }
}
