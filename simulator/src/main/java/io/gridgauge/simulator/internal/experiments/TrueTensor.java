package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.paper.TensorLayout;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.TrueState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A day's true T×5×M tensor, and the paper's three measures of an estimate's distance from it. */
final class TrueTensor {
    /**
     * Means over all steps and all live buses but the sources.
     *
     * @param tensorNmse the squared error of the whole tensor over its squared norm
     */
    record Errors(double voltageMapePercent, double angleMaeDeg, double tensorNmse) {
        static final Errors NONE = new Errors(Double.NaN, Double.NaN, Double.NaN);
    }

    final TensorLayout layout;
    private final List<double[]> tensor;
    private final int[] liveSites;

    TrueTensor(TensorLayout layout, List<SimulatedStep> steps) {
        this.layout = layout;
        TrueState first = steps.get(0).truth();
        liveSites = IntStream.range(0, layout.sites())
                .filter(site -> !first.isDead(layout.bus(site)))
                .toArray();
        tensor = steps.stream().map(step -> sliceOf(step.truth())).toList();
    }

    private double[] sliceOf(TrueState state) {
        double[] slice = new double[layout.sliceSize()];
        double base = state.network().baseMva();
        for (int site : liveSites) {
            int bus = layout.bus(site);
            set(
                    slice,
                    site,
                    state.vmPu(bus),
                    Math.toRadians(state.vaDeg(bus)),
                    state.pMw(bus) / base,
                    state.qMvar(bus) / base);
        }
        return slice;
    }

    /** The five rows of a state that was solved in polar form. */
    double[] sliceOf(Solution solution) {
        double[] slice = new double[layout.sliceSize()];
        for (int site : liveSites) {
            int bus = layout.bus(site);
            set(slice, site, solution.vm[bus], solution.va[bus], solution.p[bus], solution.q[bus]);
        }
        return slice;
    }

    private void set(double[] slice, int site, double vm, double va, double p, double q) {
        slice[layout.index(Row.RE_V, site)] = vm * Math.cos(va);
        slice[layout.index(Row.IM_V, site)] = vm * Math.sin(va);
        slice[layout.index(Row.VM, site)] = vm;
        double scale = layout.scale(layout.index(Row.P, site));
        slice[layout.index(Row.P, site)] = p * scale;
        slice[layout.index(Row.Q, site)] = q * scale;
    }

    /** All the entries, time slowest. */
    double[] flat() {
        return tensor.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    double largestEntry() {
        return Arrays.stream(flat()).map(Math::abs).max().orElseThrow();
    }

    Errors errorsOf(List<double[]> estimate) {
        double relative = 0;
        double degrees = 0;
        double squaredError = 0;
        double squaredNorm = 0;
        for (int t = 0; t < tensor.size(); t++) {
            double[] actual = tensor.get(t);
            double[] found = estimate.get(t);
            for (int site : liveSites) {
                int vm = layout.index(Row.VM, site);
                relative += Math.abs(found[vm] / actual[vm] - 1);
                degrees += Math.abs(Math.IEEEremainder(angleDeg(found, site) - angleDeg(actual, site), 360));
                for (Row row : Row.values()) {
                    int entry = layout.index(row, site);
                    squaredError += Math.pow(found[entry] - actual[entry], 2);
                    squaredNorm += Math.pow(actual[entry], 2);
                }
            }
        }
        double count = (double) tensor.size() * liveSites.length;
        return new Errors(100 * relative / count, degrees / count, squaredError / squaredNorm);
    }

    private double angleDeg(double[] slice, int site) {
        return Math.toDegrees(Math.atan2(slice[layout.index(Row.IM_V, site)], slice[layout.index(Row.RE_V, site)]));
    }
}
