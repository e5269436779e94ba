package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Warning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Runs a feeder's method. One that breaks down costs a step, which is published as failed, and is then replaced. */
public final class StepSolver {
    private final Network network;
    private final Circuits circuits;
    private final Supplier<StepMethod> newMethod;
    private final EstimateAssembler assembler;
    private StepMethod method;

    public StepSolver(Feeder feeder) {
        this(feeder, new Circuits(feeder.network()));
    }

    public StepSolver(Feeder feeder, Learning learning) {
        this(feeder);
    }

    /** All that is published of the window's newest slice. */
    public StepResult solve(Window window) {
        return new StepResult(estimate(window), null, List.of());
    }

    public List<Finding> findings() {
        return List.of();
    }

    public Network correctedNetwork() {
        return network;
    }

    private StepSolver(Feeder feeder, Circuits circuits) {
        this(feeder, circuits, () -> Methods.create(feeder.network(), feeder.settings(), circuits));
    }

    StepSolver(Feeder feeder, Circuits circuits, Supplier<StepMethod> newMethod) {
        this.network = feeder.network();
        this.circuits = circuits;
        this.newMethod = newMethod;
        assembler = new EstimateAssembler(feeder.id(), network, cadence(feeder.settings()));
        method = newMethod.get();
    }

    public static Cadence cadence(Settings settings) {
        return Cadence.of(settings.step(), settings.grace(), settings.window());
    }

    /** The estimate of the window's newest slice. */
    public Estimate estimate(Window window) {
        Slice slice = window.newest();
        try {
            return assemble(slice, method.step(window, circuits.apply(slice.switching())));
        } catch (RuntimeException breakdown) {
            forget();
            return failed(slice, breakdown);
        }
    }

    /** The estimates of all the window's slices, solved together. */
    List<Estimate> estimateAll(Window window) {
        List<Estimate> estimates = new ArrayList<>();
        try {
            for (Solution solution : method.batch(window, circuits)) {
                estimates.add(assemble(window.slice(estimates.size()), solution));
            }
        } catch (RuntimeException breakdown) {
            forget();
            while (estimates.size() < window.size()) {
                estimates.add(failed(window.slice(estimates.size()), breakdown));
            }
        }
        return estimates;
    }

    /** Drops all that the method has learnt. */
    public void forget() {
        method = newMethod.get();
    }

    /** Takes over what the solver of the feeder's previous network learnt of the buses that kept their ids. */
    public void inherit(StepSolver old) {
        method.inherit(
                old.method,
                network.buses().stream()
                        .mapToInt(bus -> old.network.busIndex(bus.id()))
                        .toArray());
    }

    public void save(Checkpoint checkpoint) {
        method.save(checkpoint);
    }

    public void restore(Checkpoint checkpoint) {
        method.restore(checkpoint);
    }

    private Estimate assemble(Slice slice, Solution solution) {
        Circuit circuit = circuits.apply(slice.switching());
        if (solution.report.status() != Status.FAILED) {
            for (int bus = 0; bus < solution.vm.length; bus++) {
                boolean needed = circuit.nodeOf(bus) >= 0 && !solution.unobservable[bus];
                if (needed && !Double.isFinite(solution.vm[bus] + solution.va[bus])) {
                    throw new ArithmeticException("no finite voltage at bus "
                            + network.buses().get(bus).id());
                }
            }
        }
        return assembler.assemble(slice, circuit, solution);
    }

    private Estimate failed(Slice slice, RuntimeException breakdown) {
        Solution nothing =
                new Solution(network.buses().size(), network.branches().size());
        nothing.warnings.add(new Warning(Warning.Kind.SOLVER_FAILURE, "the method broke down: " + breakdown));
        return assemble(slice, nothing);
    }
}
