package io.gridgauge.estimation.internal.measurement;

import static io.gridgauge.estimation.internal.sparse.SaddleSystem.ANGLE;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.MAGNITUDE;

import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One equation in the voltages of some neighbouring nodes: "this quantity is near this target". */
public abstract sealed class MeasurementEquation permits VoltageMagnitude, VoltageAngle, FlowEquation {
    /** Ascending, and all neighbours of each other in the factor's pattern. */
    public final int[] nodes;

    /** The derivatives of {@link #value} by the two unknowns of each node. */
    public final double[] gradient;

    public double target;
    public double weight;

    /** By factor of the prior, how far one unit of it moves the target; null if none does. */
    public double @Nullable [] shift;

    /** The quantity at the voltages last given to {@link #evaluate}. */
    public double value;

    MeasurementEquation(int[] nodes) {
        this.nodes = nodes;
        gradient = new double[2 * nodes.length];
    }

    /** Sets {@link #value} and {@link #gradient}. */
    public abstract void evaluate(Phasors voltages);

    /** Sets the target and its variance. */
    public MeasurementEquation aim(double newTarget, double variance) {
        target = newTarget;
        weight = 1 / variance;
        return this;
    }

    /** Adds a multiple of the gradient to a vector of the system's unknowns. */
    public final void scatter(double times, double[] vector) {
        for (int i = 0; i < nodes.length; i++) {
            vector[4 * nodes[i] + ANGLE] += times * gradient[2 * i + ANGLE];
            vector[4 * nodes[i] + MAGNITUDE] += times * gradient[2 * i + MAGNITUDE];
        }
    }

    /** The gradient times a vector of the system's unknowns. */
    public final double change(double[] vector) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += gradient[2 * i + ANGLE] * vector[4 * nodes[i] + ANGLE]
                    + gradient[2 * i + MAGNITUDE] * vector[4 * nodes[i] + MAGNITUDE];
        }
        return sum;
    }

    /** Adds this equation's share to the gain matrix G. */
    public final void addTo(SaddleSystem system) {
        for (int a = 0; a < gradient.length; a++) {
            for (int b = a; b < gradient.length && gradient[a] != 0; b++) {
                system.add(nodes[a / 2], a % 2, nodes[b / 2], b % 2, weight * gradient[a] * gradient[b]);
            }
        }
    }

    /** The variance of the quantity with the factors held still, from the system's selected inverse. */
    public final double variance(SaddleSystem system) {
        return system.voltageVariance(nodes, gradient);
    }

    /** Adds the derivatives by the real and imaginary part of the voltage at {@code nodes[slot]}, unless that is -1. */
    final void addDerivative(int slot, double byRe, double byIm, Phasors voltages) {
        if (slot >= 0) {
            double re = voltages.scaleRe(nodes[slot]), im = voltages.scaleIm(nodes[slot]);
            gradient[2 * slot + MAGNITUDE] += byRe * re + byIm * im;
            gradient[2 * slot + ANGLE] += byIm * re - byRe * im;
        }
    }

    /** The distinct nodes among these, without ground. */
    static int[] distinct(int[] nodes) {
        return Arrays.stream(nodes)
                .filter(node -> node >= 0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Where each of these stands in {@link #nodes}; -1 for ground. */
    final int[] slots(int[] some) {
        return Arrays.stream(some)
                .map(node -> Math.max(-1, Arrays.binarySearch(nodes, node)))
                .toArray();
    }
}
