package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The meters' side of calibration: how large an offset each may have unblamed, and which are off beyond their class. */
final class MeterOffsets {
    private final Parameters parameters;
    private final Selection selection;
    private final Misfit misfit;

    /** By parameter; null but for the offsets. */
    private final List<@Nullable Scatter> scatters = new ArrayList<>();

    MeterOffsets(Parameters parameters, Selection selection, Misfit misfit) {
        this.parameters = parameters;
        this.selection = selection;
        this.misfit = misfit;
    }

    void grow() {
        while (scatters.size() < parameters.size()) {
            scatters.add(parameters.get(scatters.size()).kind() == Kind.OFFSET ? new Scatter() : null);
        }
    }

    private Scatter scatter(int k) {
        return Objects.requireNonNull(scatters.get(k));
    }

    /** One unit of a watched meter's offset, per unit. */
    double unit(Meter meter) {
        return scatter(parameters.offsetOf(meter.channel)).unit(meter);
    }

    void observe(List<Meter> meters) {
        for (Meter meter : meters) {
            int k = parameters.offsetOf(meter.channel);
            if (k >= 0) {
                scatter(k).observe(meter);
            }
        }
    }

    void correct(List<Meter> meters, double[] applied, boolean keepAll) {
        for (Meter meter : meters) {
            int k = parameters.offsetOf(meter.channel);
            if (k >= 0) {
                meter.correction = applied[k] * scatter(k).unit(meter);
                if (!keepAll && meter.used() && isDoubted(k) && Math.abs(applied[k]) > Tuning.Meters.BEYOND_CLASS) {
                    meter.fault = Suspect.Cause.BIASED;
                }
            }
        }
    }

    private boolean isDoubted(int k) {
        return selection.doubts(k) && parameters.isVoltmeter(k);
    }

    /** By parameter: the variance that a meter's offset has at no price, and 0 for the rest. */
    double[] granted() {
        // One voltmeter that seemed to have no offset, among many that have, would fix the level of them all.
        double usual = IntStream.range(0, scatters.size())
                .filter(parameters::isVoltmeter)
                .mapToDouble(k -> scatter(k).steadyShare())
                .average()
                .orElse(0);
        double least = usual > 1 - Tuning.Meters.CLEARLY_QUIET ? usual : 0;
        double unexplained = misfit.lasting()
                ? Math.min(Tuning.Mismatch.MOST_STEADY, Tuning.Mismatch.STEADY_SHARE * (misfit.level() - 1))
                : 0;
        double[] variances = new double[scatters.size()];
        for (int k = 0; k < variances.length; k++) {
            if (parameters.isVoltmeter(k)) {
                variances[k] = Math.max(scatter(k).steadyShare(), least) + unexplained;
            } else if (parameters.get(k).kind() == Kind.OFFSET) {
                variances[k] = Tuning.Meters.POWER_OFFSET_SHARE;
            }
        }
        return variances;
    }

    /** Where the model is known to be off, grants each voltmeter as much as a neighbour that is off the same way. */
    double[] withNeighbours(double[] granted, Hypothesis found) {
        int[] order = parameters.voltmetersInOrder();
        double[] widened = granted.clone();
        for (int i = 1; i < order.length; i++) {
            double one = found.mean(order[i - 1]), other = found.mean(order[i]);
            if (one * other > 0) {
                widened[order[i - 1]] = Math.max(widened[order[i - 1]], Tuning.Mismatch.STEADY_SHARE * other * other);
                widened[order[i]] = Math.max(widened[order[i]], Tuning.Mismatch.STEADY_SHARE * one * one);
            }
        }
        return widened;
    }

    /**
     * Neighbouring voltmeters that are off to the same side point to the network, not to themselves, and it takes fewer
     * where the lines are known to be wrong. If there are such, returns the mean square of all their offsets; else 0.
     */
    double shared(Hypothesis hypothesis) {
        int[] voltmeters = parameters.voltmetersInOrder();
        double[] offsets =
                Arrays.stream(voltmeters).mapToDouble(hypothesis::mean).toArray();
        int run = 0, longest = 0, doubted = 0;
        for (int i = 0; i < offsets.length; i++) {
            boolean off = selection.doubts(voltmeters[i]) || Math.abs(offsets[i]) > Tuning.Calibration.SHARED_OFFSET;
            run = !off ? 0 : run > 0 && offsets[i] * offsets[i - 1] > 0 ? run + 1 : 1;
            longest = Math.max(longest, run);
            doubted += selection.doubts(voltmeters[i]) ? 1 : 0;
        }
        int lines = parameters.find(Kind.ALL_LINES, 0);
        int sharing = lines >= 0 && selection.doubts(lines) ? Math.max(longest + 1, doubted) : longest;
        return sharing < Tuning.Calibration.SHARING ? 0 : Vectors.dot(offsets, offsets) / offsets.length;
    }

    /** Decides which offsets are reported. */
    void judge(CalibrationFindings report, boolean mayRaise) {
        for (int k = 0; k < scatters.size(); k++) {
            Scatter meter = scatters.get(k);
            if (meter != null) {
                meter.reportedSigma =
                        isDoubted(k) ? report.offsetSigma(k, !Double.isNaN(meter.reportedSigma), mayRaise) : Double.NaN;
            }
        }
    }

    List<Finding> findings(double[] applied, Findings findings) {
        List<Finding> found = new ArrayList<>(0);
        for (int k = 0; k < applied.length; k++) {
            Scatter meter = scatters.get(k);
            if (meter != null && !Double.isNaN(meter.reportedSigma)) {
                found.add(findings.offset(
                        parameters.get(k).index(), applied[k] * meter.sigma, meter.reportedSigma * meter.sigma));
            }
        }
        return found;
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles(
                "scatters",
                Packing.join(scatters.stream()
                        .filter(Objects::nonNull)
                        .map(Scatter::toArray)
                        .toArray(double[][]::new)));
    }

    void restore(Checkpoint checkpoint) {
        double[] saved = checkpoint.getDoubles("scatters");
        int at = 0;
        for (Scatter scatter : scatters) {
            if (scatter != null) {
                scatter.restore(saved, Scatter.FIELDS * at++);
            }
        }
    }
}
