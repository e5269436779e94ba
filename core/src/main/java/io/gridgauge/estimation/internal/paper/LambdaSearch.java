package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** The paper's grid search for the ball's radius λ, over 1 to 2 times the largest entry of the training tensor. */
public final class LambdaSearch {
    /** One reading in this many is held out. */
    private static final int HOLD_OUT = 10;

    /** A window to solve, and how to score its solution. */
    public record Day(Window readings, ToDoubleFunction<PaperMethod.Batch> error) {}

    /** A radius that was tried, with its mean error over the days. */
    public record Candidate(double factor, double lambda, double error) {}

    private final Model model;
    private final Effort effort;

    /** The settings name one of the paper's methods. Any λ in them is ignored. */
    public LambdaSearch(Network network, Settings settings, Effort effort) {
        Map<Switching, Circuit> circuits = new HashMap<>();
        model = new Model(network, settings, state -> circuits.computeIfAbsent(state, s -> Circuit.of(network, s)));
        this.effort = effort;
    }

    /** Tries so many evenly spaced factors, at least two, tells the listener of each, and returns the best. */
    public Candidate run(List<Day> days, double largestEntry, int points, Consumer<Candidate> listener) {
        List<Candidate> candidates = new ArrayList<>();
        for (int point = 0; point < points; point++) {
            double factor = 1 + point / (points - 1.0);
            double lambda = factor * largestEntry;
            PaperMethod method = new PaperMethod(model.network, model.settings.withLambda(lambda), model.circuits);
            double error = 0;
            for (Day day : days) {
                error += day.error.applyAsDouble(method.solve(day.readings, effort, alpha -> {})) / days.size();
            }
            candidates.add(new Candidate(factor, lambda, error));
            listener.accept(candidates.get(point));
        }
        return Collections.min(candidates, Comparator.comparingDouble(Candidate::error));
    }

    /**
     * The same search where the truth is not known. A tenth of the readings is held out, and the error is the mean square
     * with which the completed tensor misses them, per unit.
     *
     * @throws InputException if there are too few readings to hold any out
     */
    public Candidate runHoldingOut(List<Window> windows, int points, Consumer<Candidate> listener) {
        Random random = new Random(1);
        List<Day> days = new ArrayList<>();
        double largest = 0;
        for (Window window : windows) {
            Window kept = new Window(window.size());
            List<HeldOut> held = new ArrayList<>();
            for (int position = 0; position < window.size(); position++) {
                kept.push(split(window.slice(position), position, random, held));
                largest =
                        Math.max(largest, model.observe(window.slice(position)).largest());
            }
            if (!held.isEmpty()) {
                days.add(new Day(kept, batch -> meanSquaredMiss(held, batch.tensor())));
            }
        }
        if (days.isEmpty()) {
            throw new InputException("too few readings of |v|, p and q at buses other than the sources to tune on");
        }
        return run(days, Math.max(Model.NOMINAL_VOLTAGE, largest), points, listener);
    }

    private record HeldOut(int position, int entry, double value) {}

    private Slice split(Slice slice, int position, Random random, List<HeldOut> held) {
        Slice.Builder kept = Slice.builder(slice.step(), slice.switching());
        for (int i = 0; i < slice.size(); i++) {
            int entry = model.entryOf(slice, i);
            if (entry >= 0 && random.nextInt(HOLD_OUT) == 0) {
                held.add(new HeldOut(position, entry, slice.value(i) * model.layout.scale(entry)));
            } else {
                kept.add(slice.channel(i), slice.value(i), slice.sigma(i));
            }
        }
        return kept.build();
    }

    private static double meanSquaredMiss(List<HeldOut> held, List<double[]> tensor) {
        double sum = 0;
        for (HeldOut reading : held) {
            double miss = tensor.get(reading.position)[reading.entry] - reading.value;
            sum += miss * miss;
        }
        return sum / held.size();
    }
}
