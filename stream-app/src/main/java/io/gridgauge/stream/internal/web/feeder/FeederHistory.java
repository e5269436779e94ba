package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.stream.internal.metrics.Figures;
import io.gridgauge.stream.internal.metrics.PhaseFigures;
import io.gridgauge.stream.internal.web.feeder.RecentSteps.Column;
import io.gridgauge.stream.internal.web.feeder.RecentSteps.ElementId;
import io.gridgauge.stream.internal.web.feeder.StepDetail.Conductor;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A feeder's last steps: of the whole, of each bus and branch, and of their conductors. */
public final class FeederHistory {
    /** One quantity in one step. What is not known is NaN; the truth is known only in the demo. */
    public record Sample(Instant time, double value, double sigma, double reading, double truth) {}

    /** One quantity, oldest step first. With an empty phase it is the mean voltage or current, or the total power. */
    public record Series(String quantity, String phase, List<Sample> samples) {}

    private final RecentSteps<Estimate> whole = new RecentSteps<>(
            estimate -> new ElementId("", ""),
            List.of(
                    new Column<>("vm_min_pu", Figures::lowestVoltagePu),
                    new Column<>("vm_max_pu", Figures::highestVoltagePu),
                    new Column<>("load_mw", Figures::loadMw),
                    new Column<>("loss_mw", Estimate::lossMw)));
    private final RecentSteps<BusEstimate> buses = new RecentSteps<>(
            bus -> new ElementId(bus.id(), ""),
            List.of(
                    new Column<>("vm_pu", ifLive(BusEstimate::vmPu), BusEstimate::vmSigmaPu),
                    new Column<>("p_mw", ifLive(BusEstimate::pMw), BusEstimate::pSigmaMw),
                    new Column<>("q_mvar", ifLive(BusEstimate::qMvar), BusEstimate::qSigmaMvar)));
    private final RecentSteps<BranchEstimate> branches = new RecentSteps<>(
            branch -> new ElementId(branch.id(), ""),
            List.of(
                    new Column<>("i_a", BranchEstimate::iFromA),
                    new Column<>("p_mw", BranchEstimate::pFromMw),
                    new Column<>("q_mvar", BranchEstimate::qFromMvar)));
    private final RecentSteps<Conductor> nodes = new RecentSteps<>(
            node -> new ElementId(node.bus().id(), node.phase()),
            List.of(new Column<>(
                    "vm_pu", FeederHistory::voltage, node -> node.bus().vmSigmaPu())));
    private final RecentSteps<PhaseEstimate.Current> currents = new RecentSteps<>(
            current -> new ElementId(current.branch(), current.phase()),
            List.of(new Column<>("i_a", PhaseEstimate.Current::iA)));

    // A step's readings and their phases come on two topics, in either order.
    private final NavigableMap<Instant, List<Measurement>> awaitingPhases = new TreeMap<>();
    private final NavigableMap<Instant, List<Phase>> awaitingReadings = new TreeMap<>();

    /** About how much one step of this network takes. */
    public static long bytesPerStep(Network network) {
        return (network.multiPhase() ? 72L : 36L)
                * (network.publishedBusCount() + network.branches().size());
    }

    void add(Estimate estimate, Network network, int stepsKept) {
        Instant time = estimate.time();
        whole.add(time, List.of(estimate), stepsKept);
        buses.add(time, estimate.buses(), stepsKept);
        branches.add(time, estimate.branches(), stepsKept);
        if (network.multiPhase()) {
            awaitingPhases.put(time, estimate.measurements());
            pair(time, network, stepsKept);
        } else {
            List<Measurement> readings = estimate.measurements();
            addReadings(time, readings, Collections.nCopies(readings.size(), Phase.ALL), network);
        }
    }

    void add(PhaseFigures figures, Network network, int stepsKept) {
        Instant time = figures.estimate().time();
        StepDetail.ByPhase step = StepDetail.ByPhase.of(figures);
        nodes.add(time, step.nodes(), stepsKept);
        currents.add(time, step.currents(), stepsKept);
        awaitingReadings.put(time, figures.estimate().measurementPhases());
        pair(time, network, stepsKept);
    }

    List<Series> ofFeeder() {
        return whole.of("");
    }

    List<Series> ofBus(String id) {
        return Stream.concat(buses.of(id).stream(), nodes.of(id).stream()).toList();
    }

    /** At the branch's from end. */
    List<Series> ofBranch(String id) {
        return Stream.concat(branches.of(id).stream(), currents.of(id).stream()).toList();
    }

    private void pair(Instant time, Network network, int stepsKept) {
        List<Measurement> readings = awaitingPhases.get(time);
        List<Phase> phases = awaitingReadings.get(time);
        if (readings != null && phases != null && readings.size() == phases.size()) {
            addReadings(time, readings, phases, network);
            awaitingPhases.headMap(time, true).clear();
            awaitingReadings.headMap(time, true).clear();
        }
        for (NavigableMap<Instant, ?> waiting : List.of(awaitingPhases, awaitingReadings)) {
            while (waiting.size() > stepsKept) {
                waiting.pollFirstEntry();
            }
        }
    }

    private void addReadings(Instant time, List<Measurement> readings, List<Phase> phases, Network network) {
        for (int i = 0; i < readings.size(); i++) {
            Point.Located point = readings.get(i).point();
            String id = point.branch() == null ? point.bus() : point.branch();
            if (id != null && (point.branch() == null || isAtFromEnd(id, point, network))) {
                boolean byPhase = phases.get(i) != Phase.ALL;
                RecentSteps<?> steps =
                        point.branch() == null ? (byPhase ? nodes : buses) : (byPhase ? currents : branches);
                steps.addReading(
                        time,
                        new ElementId(id, phases.get(i).label()),
                        point.quantity().label(),
                        readings.get(i).value());
            }
        }
    }

    private static boolean isAtFromEnd(String branch, Point.Located point, Network network) {
        int index = network.branchIndex(branch);
        return index >= 0 && network.branches().get(index).from().equals(point.bus());
    }

    /** A phase's voltage to the neutral, and the neutral's to ground. */
    private static double voltage(Conductor node) {
        if (node.bus().basis() == BusEstimate.Basis.DEAD) {
            return Double.NaN;
        }
        return node.phase().equals("n") ? node.bus().vmPu() : node.toNeutralPu();
    }

    private static ToDoubleFunction<BusEstimate> ifLive(ToDoubleFunction<BusEstimate> value) {
        return bus -> bus.basis() == BusEstimate.Basis.DEAD ? Double.NaN : value.applyAsDouble(bus);
    }
}
