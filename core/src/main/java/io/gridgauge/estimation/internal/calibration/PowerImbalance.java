package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.fit.Sensitivity.Likelihood;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Keeps a quarrel between power meters away from the lines and the ratios. Metered powers never quite add up, for every
 * feeder has unmetered loads and drifting meters, and only absurd impedances could explain that as losses. So those
 * parameters see each flow meter with a further error of its own, and only the cores see what that error hides.
 */
final class PowerImbalance {
    private PowerImbalance() {}

    static Likelihood confine(Likelihood whole, Parameters parameters) {
        double[] score = whole.score().clone();
        double[][] information =
                Arrays.stream(whole.information()).map(double[]::clone).toArray(double[][]::new);
        double quarrel = 0;
        for (int k = 0; k < score.length; k++) {
            double redundancy = information[k][k];
            if (parameters.get(k).kind() == Kind.OFFSET && !parameters.isVoltmeter(k) && redundancy > 0) {
                double error = score[k] / redundancy;
                boolean surprising = error * score[k] > Tuning.BadData.SURPRISING;
                // A meter that little else checks says what the loads are, which the voltages need.
                double variance = whole.information()[k][k] > Tuning.Calibration.CHECKED_FLOW
                        ? Double.POSITIVE_INFINITY
                        : Tuning.Calibration.FLOW_VARIANCE + (surprising ? error * error : 0);
                quarrel += score[k] * score[k] / (redundancy + 1 / variance);
                Evidence.marginalise(score, information, k, variance);
            }
        }
        int[] powers = IntStream.range(0, score.length)
                .filter(k -> isOfPower(k, parameters))
                .toArray();
        // A quarrel counts for no more than a wild one, or a few steps of a failed meter would outweigh a month.
        double share = Math.min(1, Tuning.BadData.WILD / quarrel);
        for (int k : powers) {
            score[k] += share * (whole.score()[k] - score[k]);
            for (int l : powers) {
                if (l <= k) {
                    information[k][l] += share * (whole.information()[k][l] - information[k][l]);
                }
            }
        }
        return new Likelihood(score, information);
    }

    private static boolean isOfPower(int k, Parameters parameters) {
        return switch (parameters.get(k).kind()) {
            case ALL_CORES, IRON, CORE, LOAD_BIAS -> true;
            case OFFSET -> !parameters.isVoltmeter(k);
            default -> false;
        };
    }
}
