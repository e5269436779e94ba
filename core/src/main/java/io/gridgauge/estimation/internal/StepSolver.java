package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Warning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Note;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Runs a feeder's method. One that breaks down costs a step, which is published as failed, and is then replaced. */
public final class StepSolver {
    private final Feeder feeder;
    private final Network network;
    private final Circuits circuits;
    private final Function<Findings, StepMethod> newMethod;
    private final EstimateAssembler assembler;
    private final Cadence cadence;
    private final Findings findings;
    private StepMethod method;

    public StepSolver(Feeder feeder) {
        this(feeder, Learning.DEFAULTS);
    }

    public StepSolver(Feeder feeder, Learning learning) {
        this(feeder, learning, new Circuits(feeder.network()));
    }

    private StepSolver(Feeder feeder, Learning learning, Circuits circuits) {
        this(feeder, circuits, findings -> Methods.create(feeder, learning, circuits, findings));
    }

    StepSolver(Feeder feeder, Circuits circuits, Function<Findings, StepMethod> newMethod) {
        this.feeder = feeder;
        this.circuits = circuits;
        this.newMethod = newMethod;
        network = feeder.network();
        cadence = cadence(feeder.settings());
        assembler = new EstimateAssembler(feeder.id(), network, cadence);
        findings = new Findings(feeder);
        method = newMethod.apply(findings);
    }

    public static Cadence cadence(Settings settings) {
        return Cadence.of(settings.step(), settings.grace(), settings.window());
    }

    /** All that is published of the window's newest slice. */
    public StepResult solve(Window window) {
        Slice slice = window.newest();
        findings.begin(cadence.start(slice.step()));
        if (feeder.settings().method() != Method.CALIBRATED) {
            findings.clear();
        }
        try {
            return assemble(slice, method.step(window, circuits.apply(slice.switching())), window.notes());
        } catch (RuntimeException breakdown) {
            forget();
            findings.clear();
            return failed(slice, breakdown);
        }
    }

    /** What is published of all the window's slices, solved together. */
    List<StepResult> solveAll(Window window) {
        List<StepResult> results = new ArrayList<>();
        findings.begin(cadence.start(window.newest().step()));
        try {
            for (Solution solution : method.batch(window, circuits)) {
                List<Note> notes = results.size() == window.size() - 1 ? window.notes() : List.of();
                results.add(assemble(window.slice(results.size()), solution, notes));
            }
        } catch (RuntimeException breakdown) {
            forget();
            while (results.size() < window.size()) {
                results.add(failed(window.slice(results.size()), breakdown));
            }
        }
        return results;
    }

    /** The findings that stand, gravest first. */
    public List<Finding> findings() {
        return findings.standing();
    }

    public Network correctedNetwork() {
        return method.corrected(network);
    }

    /** Drops all that the method has learnt. */
    public void forget() {
        method = newMethod.apply(findings);
    }

    /**
     * Takes over what the solver of the feeder's previous network learnt of the buses that kept their ids. Its findings
     * stand until the new method has cleared them.
     */
    public void inherit(StepSolver old) {
        method.inherit(
                old.method,
                network.buses().stream()
                        .mapToInt(bus -> old.network.busIndex(bus.id()))
                        .toArray());
        Checkpoint standing = new Checkpoint();
        old.findings.save(standing);
        findings.restore(standing);
    }

    public void save(Checkpoint checkpoint) {
        method.save(checkpoint);
        findings.save(checkpoint.child("findings"));
    }

    public void restore(Checkpoint checkpoint) {
        method.restore(checkpoint);
        findings.restore(checkpoint.child("findings"));
    }

    private StepResult assemble(Slice slice, Solution solution, List<Note> notes) {
        Circuit circuit = solution.circuit == null ? circuits.apply(slice.switching()) : solution.circuit;
        for (int t = 0; solution.report.status() != Status.FAILED && t < solution.vm.length; t++) {
            if (circuit.nodeOf(t) >= 0
                    && !solution.unobservable[t]
                    && !Double.isFinite(solution.vm[t] + solution.va[t])) {
                throw new ArithmeticException("no finite voltage at bus "
                        + network.buses().get(circuit.terminals().bus(t)).id());
            }
        }
        for (Note note : notes) {
            solution.warnings.add(new Warning(
                    note.kind() == Note.Kind.WRONG_UNIT ? Warning.Kind.WRONG_UNIT : Warning.Kind.MODEL_MISMATCH,
                    note.message()));
        }
        return assembler.assemble(slice, circuit, solution, findings.takeNews());
    }

    private StepResult failed(Slice slice, RuntimeException breakdown) {
        Solution nothing = new Solution(network);
        nothing.warnings.add(new Warning(Warning.Kind.SOLVER_FAILURE, "the method broke down: " + breakdown));
        return assemble(slice, nothing, List.of());
    }
}
