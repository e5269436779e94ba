package io.gridgauge.estimation.internal.tensor;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tensor.WindowCompletion.Entries;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Mismatch;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.atoms.Vectors;
import io.gridgauge.solver.internal.objective.DiagonalLoss;
import java.util.Arrays;

/**
 * The last slices of measured less modelled voltage, by voltmeter and in its sigmas, completed by BCG. A few large
 * currents drive all of that mismatch, whatever is wrong with the file, so a few patterns hold it: the leading singular
 * vectors of the completed window. The fit finds their amounts in each step from whichever voltmeters are live.
 */
final class MismatchTensor {
    static final int PATTERNS = Mismatch.PATTERNS;

    private static final double LEAST_VARIANCE = 1e-9;

    /** Orthonormal, or zero. */
    final double[][] shapes;

    /** By pattern: its amount in the current step, and the variance of that. */
    final double[] amount = new double[PATTERNS];

    final double[] variance = new double[PATTERNS];

    /** By voltmeter: the variance of the mismatch that the patterns do not hold. */
    final double[] leftOver;

    /** By pattern: the mean, variance and lag-one correlation of its amount over the window. */
    private final double[] mean = new double[PATTERNS];

    private final double[] spread = new double[PATTERNS];
    private final double[] persistence = new double[PATTERNS];
    private final WindowCompletion completion;

    MismatchTensor(int voltmeters) {
        completion = new WindowCompletion(new Shape(Mismatch.WINDOW, 1, voltmeters), 1, Mismatch.SMOOTHING);
        shapes = new double[PATTERNS][voltmeters];
        leftOver = new double[voltmeters];
        Arrays.fill(variance, LEAST_VARIANCE);
    }

    /** Whether the window holds enough for its patterns to mean anything. */
    boolean ready() {
        return completion.filled() >= Mismatch.FEWEST_SLICES;
    }

    /** Moves the amounts one step on. */
    void advance() {
        for (int r = 0; r < PATTERNS; r++) {
            double kept = persistence[r];
            amount[r] = mean[r] + kept * (amount[r] - mean[r]);
            variance[r] = Math.max(LEAST_VARIANCE, kept * kept * variance[r] + (1 - kept * kept) * spread[r]);
        }
    }

    /** What the patterns hold of the newest slice: it has no gaps, and little of the voltmeters' noise. */
    double[] newest() {
        double[] slice = new double[leftOver.length], held = new double[slice.length];
        complete(0, slice);
        for (int r = 0; r < PATTERNS; r++) {
            Vectors.add(held, spread[r] > 0 ? Vectors.dot(slice, shapes[r]) : 0, shapes[r]);
        }
        return held;
    }

    /** Adds a slice, completes the window, and follows it by one round of subspace iteration. */
    void add(Entries slice) {
        double largest = 1;
        for (float value : slice.pull()) {
            largest = Math.max(largest, Math.abs(value));
        }
        completion.solver.setRadius(
                Math.max(Mismatch.ROOM * largest, Mismatch.RADIUS_KEPT * completion.solver.radius()));
        completion.advance(slice, Budget.of(Mismatch.ORACLE_CALLS, Tuning.Tensor.LOCAL_STEPS));

        double[][] window = new double[completion.filled()][leftOver.length];
        double read = 0;
        for (int age = 0; age < window.length; age++) {
            read += complete(age, window[age]) / (window.length * (double) leftOver.length);
        }
        // The largest singular value that noise alone gives, squared and by slice (Marchenko and Pastur).
        double edge = 1 + Math.sqrt((double) leftOver.length / window.length);
        for (int r = 0; r < PATTERNS; r++) {
            takeOut(r, window, read * edge * edge, read);
        }
        for (int m = 0; m < leftOver.length; m++) {
            double squares = 0, count = 0;
            for (int age = 0; age < window.length; age++) {
                squares += completion.slice(age).weight(m) * window[age][m] * window[age][m];
                count += completion.slice(age).weight(m);
            }
            // The patterns are themselves measured, and were fitted to these very entries.
            leftOver[m] = Math.max(0, squares / Math.max(1, count) - 1) + 2 * PATTERNS / (count + PATTERNS);
        }
    }

    /** Writes a slice as it was read, with the completion where it was not. Returns how many entries were read. */
    private int complete(int age, double[] slice) {
        DiagonalLoss entries = completion.slice(age);
        completion.solver.slice(Mismatch.WINDOW - 1 - age, slice);
        int read = 0;
        for (int m = 0; m < slice.length; m++) {
            if (entries.weight(m) > 0) {
                slice[m] = entries.pull(m);
                read++;
            }
        }
        return read;
    }

    /** Refines one pattern on what the earlier ones left of the window, and takes it out too if it is above the noise. */
    private void takeOut(int r, double[][] window, double noise, double read) {
        double[] shape = Vectors.dot(shapes[r], shapes[r]) > 0 ? shapes[r].clone() : window[0].clone();
        Arrays.fill(shapes[r], 0);
        for (double[] slice : window) {
            Vectors.add(shapes[r], Vectors.dot(slice, shape), slice);
        }
        double length = Math.sqrt(Vectors.dot(shapes[r], shapes[r]));
        Arrays.setAll(shapes[r], m -> length > 1e-9 ? shapes[r][m] / length : 0);

        double[] course = Arrays.stream(window)
                .mapToDouble(slice -> Vectors.dot(slice, shapes[r]))
                .toArray();
        double average = Arrays.stream(course).sum() / course.length;
        double squares = 0, lagged = 0;
        for (int t = 0; t < course.length; t++) {
            squares += (course[t] - average) * (course[t] - average) / course.length;
            lagged += t == 0 ? 0 : (course[t] - average) * (course[t - 1] - average) / course.length;
        }
        boolean real = squares + average * average > Mismatch.ABOVE_NOISE * noise;
        mean[r] = real ? average : 0;
        spread[r] = real ? Math.max(squares - read, Mismatch.LEAST_MOVEMENT * (squares + average * average)) / read : 0;
        persistence[r] =
                real && squares > 0 ? Math.max(0, Math.min(Tuning.Tensor.MOST_PERSISTENT, lagged / squares)) : 0;
        for (int t = 0; t < course.length; t++) {
            Vectors.add(window[t], -course[t], shapes[r]);
        }
    }

    void save(Checkpoint checkpoint) {
        completion.save(checkpoint.child("completion"));
        checkpoint.putDoubles("shapes", Packing.join(shapes));
        checkpoint.putDoubles("amounts", Packing.join(amount, variance, mean, spread, persistence, leftOver));
    }

    void restore(Checkpoint checkpoint) {
        completion.restore(checkpoint.child("completion"));
        Packing.split(checkpoint.getDoubles("shapes"), shapes);
        Packing.split(checkpoint.getDoubles("amounts"), amount, variance, mean, spread, persistence, leftOver);
    }
}
