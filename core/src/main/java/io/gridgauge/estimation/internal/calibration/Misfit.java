package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Mismatch;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;
import java.util.List;

/**
 * How far the voltmeters still disagree with the calibrated model, and whether that is the model's fault. Meters fail
 * one by one, so it is if neighbours err together, or if many err at once.
 */
final class Misfit {
    private static final int SQUARES = 0;
    private static final int COUNT = 1;
    private static final int OUTLIERS = 2;
    private static final int PRODUCTS = 3;
    private static final int PAIRS = 4;

    /** Running sums over the readings, and over pairs of neighbouring readings. */
    private final double[] sums = new double[5];

    private boolean lasting;

    /** Takes in the voltmeters of a fit on the network model alone, in their order along the tree. */
    void observe(List<Meter> voltmeters) {
        double most = Mismatch.GROWTH * level(), clip = Tuning.Meters.BEYOND_CLASS;
        Arrays.setAll(sums, i -> (i < PRODUCTS ? Mismatch.KEPT : Mismatch.PRODUCTS_KEPT) * sums[i]);
        // One meter's error moves all the others' residuals alike, which is no sign of the network.
        double[] sorted = voltmeters.stream()
                .mapToDouble(meter -> meter.normalisedResidual)
                .sorted()
                .toArray();
        double median = sorted.length == 0 ? 0 : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
        double before = Double.NaN;
        for (Meter meter : voltmeters) {
            sums[SQUARES] += meter.redundancy * Math.min(most, meter.surprise());
            sums[COUNT] += meter.redundancy;
            sums[OUTLIERS] += meter.surprise() > clip * clip ? meter.redundancy : 0;
            double residual = Math.max(-clip, Math.min(clip, meter.normalisedResidual - median));
            if (!Double.isNaN(before)) {
                sums[PRODUCTS] += before * residual;
                sums[PAIRS]++;
            }
            before = residual;
        }
    }

    /** The mean squared residual, as a multiple of what the classes allow; at least 1. */
    double level() {
        return Math.max(1, sums[COUNT] > 0 ? sums[SQUARES] / sums[COUNT] : 1);
    }

    /** Decides whether it lasts. It can only start once calibration has had its chance to explain it. */
    void judge(boolean mayStart) {
        double coherence = sums[PRODUCTS] / Math.max(1, sums[PAIRS]), share = sums[OUTLIERS] / Math.max(1, sums[COUNT]);
        if (lasting) {
            lasting = coherence > Mismatch.COHERENT / 3 || share > Mismatch.WIDESPREAD / 2;
        } else {
            boolean coherent = coherence > Math.max(Mismatch.COHERENT, Mismatch.SIGMAS / Math.sqrt(sums[PAIRS]));
            lasting = mayStart && (coherent || (share > Mismatch.WIDESPREAD && sums[COUNT] > Mismatch.SIGMAS));
        }
    }

    /** Takes it as lasting, and as at least this large. */
    void declare(double least) {
        sums[COUNT] = Math.max(1, sums[COUNT]);
        sums[SQUARES] = Math.max(sums[SQUARES], least * sums[COUNT]);
        sums[PRODUCTS] = Math.max(sums[PRODUCTS], Mismatch.COHERENT * sums[PAIRS]);
        lasting = true;
    }

    /** Whether there is a mismatch that no parameter explains. */
    boolean lasting() {
        return lasting;
    }

    /** Starts again, after the model has changed. */
    void forget() {
        Arrays.fill(sums, 0);
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("misfit", sums);
        checkpoint.putBoolean("lasting", lasting);
    }

    void restore(Checkpoint checkpoint) {
        Packing.split(checkpoint.getDoubles("misfit"), sums);
        lasting = checkpoint.getBoolean("lasting");
    }
}
