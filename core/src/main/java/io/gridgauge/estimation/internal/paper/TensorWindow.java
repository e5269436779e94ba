package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Method;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Bcg;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.Penalty;
import io.gridgauge.solver.internal.SolveResult;
import io.gridgauge.solver.internal.SolverState;
import io.gridgauge.solver.internal.objective.ObservationTerm;
import io.gridgauge.solver.internal.objective.Observations;
import io.gridgauge.solver.internal.objective.RepeatedLossTerm;
import io.gridgauge.solver.internal.objective.SliceLoss;
import io.gridgauge.solver.internal.objective.SliceTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * The paper's optimisation problem over one window, with the solver that follows it. A window that is not yet full
 * stands at the tensor's newest end, and the slices before it cost nothing.
 */
final class TensorWindow {
    /** One step's part of the problem. Steps with the same switching share one physics object. */
    private record Frame(Observations observed, Switching switching, SliceLoss physics) {}

    final Bcg solver;
    private final Model model;
    private final Shape shape;
    private final SliceTerm data;
    private final SliceTerm physics;
    private final Penalty penalty;
    private final SliceLoss nothing;
    private final List<Frame> frames = new ArrayList<>();

    TensorWindow(Model model, int capacity, Effort effort) {
        this.model = model;
        shape = model.layout.shape(capacity);
        nothing = SliceLoss.none(shape.sliceSize());
        data = new ObservationTerm(shape);
        physics = new RepeatedLossTerm(shape);
        solver = new Bcg(shape, List.of(data, physics), effort.options(), effort.prover(shape));
        penalty = new Penalty(solver, data, physics, model.firstAlpha(), model.settings.method() == Method.DYNAMIC);
    }

    /** Takes in a whole window. Only for a new object. */
    void fill(Window window) {
        for (int position = 0; position < window.size(); position++) {
            frames.add(frame(window.slice(position)));
        }
        install();
        rescale();
    }

    /** Takes in the window's newest slice, and the late readings of the others. */
    void follow(Window window) {
        Frame newest = frame(window.newest());
        if (frames.size() == shape.times()) {
            frames.remove(0);
        }
        frames.add(newest);
        solver.slide(newest.observed, newest.physics);
        for (int position : window.revised()) {
            Frame revised = frame(window.slice(position));
            Frame old = frames.set(position, revised);
            solver.replace(data, timeOf(position), revised.observed);
            if (!revised.physics.equals(old.physics)) {
                solver.replace(physics, timeOf(position), revised.physics);
            }
        }
        rescale();
    }

    private Frame frame(Slice slice) {
        return frame(model.observe(slice), slice.switching());
    }

    private Frame frame(Observations observed, Switching switching) {
        for (int position = frames.size() - 1; position >= 0; position--) {
            if (frames.get(position).switching.equals(switching)) {
                return new Frame(observed, switching, frames.get(position).physics);
            }
        }
        SliceLoss law = model.hasPhysics() ? new Linearisation(model.circuits.apply(switching), model.layout) : nothing;
        return new Frame(observed, switching, law);
    }

    private void install() {
        solver.replaceNewest(data, frames.stream().map(Frame::observed).toList());
        solver.replaceNewest(physics, frames.stream().map(Frame::physics).toList());
    }

    private void rescale() {
        long residuals = 0;
        double largest = 0;
        for (Frame frame : frames) {
            residuals += frame.physics instanceof Linearisation law ? law.residualCount() : 0;
            largest = Math.max(largest, frame.observed.largest());
        }
        penalty.setCounts(observations(), residuals);
        solver.setRadius(model.radius(largest));
    }

    SolveResult solve(Budget budget, DoubleConsumer alphaListener) {
        return penalty.solve(budget, alphaListener);
    }

    int size() {
        return frames.size();
    }

    long observations() {
        return frames.stream().mapToLong(frame -> frame.observed.count()).sum();
    }

    double alpha() {
        return penalty.alpha();
    }

    /** The completed slice at a position of the window. */
    double[] slice(int position) {
        double[] slice = new double[shape.sliceSize()];
        solver.slice(timeOf(position), slice);
        return slice;
    }

    private int timeOf(int position) {
        return shape.times() - frames.size() + position;
    }

    /** The observations are saved too: the solver must take each out of its caches after the window has let it go. */
    void save(Checkpoint checkpoint) {
        checkpoint.putInts("frames", frames.size());
        for (int position = 0; position < frames.size(); position++) {
            Frame frame = frames.get(position);
            checkpoint.putInts("entries/" + position, frame.observed.entries());
            checkpoint.putDoubles("values/" + position, frame.observed.values());
            if (position == 0 || !frame.switching.equals(frames.get(position - 1).switching)) {
                checkpoint.putDoubles("switching/" + position, frame.switching.toArray());
            }
        }
        SolverState state = solver.save();
        checkpoint.putLongs("solver/bits", state.bits());
        checkpoint.putDoubles("solver/numbers", state.numbers());
        checkpoint.putDoubles("alpha", penalty.alpha());
    }

    /** Only for a new object. */
    void restore(Checkpoint checkpoint) {
        for (int position = 0; position < checkpoint.getInt("frames"); position++) {
            Observations observed = Observations.of(
                    shape.sliceSize(),
                    checkpoint.getInts("entries/" + position),
                    checkpoint.getDoubles("values/" + position));
            Switching switching = checkpoint.has("switching/" + position)
                    ? Switching.fromArray(model.network, checkpoint.getDoubles("switching/" + position))
                    : frames.get(position - 1).switching;
            frames.add(frame(observed, switching));
        }
        install();
        penalty.setAlpha(checkpoint.getDouble("alpha"));
        solver.restore(new SolverState(checkpoint.getLongs("solver/bits"), checkpoint.getDoubles("solver/numbers")));
    }
}
