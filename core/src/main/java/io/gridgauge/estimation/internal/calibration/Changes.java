package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.fit.Sensitivity.Likelihood;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the parameters that have changed. Lines do not, but taps move and meters fail. */
record Changes(Parameters parameters, Selection selection) {
    /** The variance of a change. */
    double variance(int k) {
        return (isRatio(k) ? Tuning.Doubt.RATIO : Tuning.Doubt.OFFSET).variance();
    }

    boolean movesVoltages(int k) {
        return isRatio(k) || parameters.isVoltmeter(k);
    }

    private boolean isRatio(int k) {
        return parameters.get(k).kind() == Kind.RATIO;
    }

    private boolean canChange(int k) {
        return isRatio(k) || parameters.get(k).kind() == Kind.OFFSET;
    }

    /** The change in one parameter that a sample asks for. */
    private double move(int k, Likelihood sample) {
        return sample.score()[k] / (sample.information()[k][k] + 1 / variance(k));
    }

    /** By how much the best change in one parameter would lower a sample's chi-square, less its price. */
    double bestSingle(Likelihood sample) {
        return IntStream.range(0, sample.score().length)
                .filter(k -> canChange(k) && sample.information()[k][k] > 0)
                .mapToDouble(k -> sample.score()[k] * move(k, sample) - Tuning.Calibration.CHANGE_HANDICAP)
                .max()
                .orElse(0);
    }

    /**
     * The parameters whose applied values no longer fit the last few samples.
     *
     * @param tolerance by how many times the voltmeters' residuals exceed their classes anyway
     */
    int[] find(Evidence evidence, double[] applied, Likelihood newest, double tolerance) {
        double[] surprises = new double[applied.length];
        Arrays.setAll(
                surprises, k -> canChange(k) ? evidence.change(k, applied[k], newest, variance(k)) / tolerance : 0);
        dropRatiosThatAVoltmeterExplains(surprises, newest);
        double largest = IntStream.range(0, surprises.length)
                .filter(this::movesVoltages)
                .mapToDouble(k -> surprises[k])
                .max()
                .orElse(0);
        return IntStream.range(0, surprises.length)
                .filter(k -> {
                    double rival = movesVoltages(k) ? largest : surprises[k];
                    return rival > Tuning.Calibration.CHANGED && surprises[k] > Tuning.Calibration.ALSO_CHANGED * rival;
                })
                .toArray();
    }

    /** A voltmeter that drifts, or is mended, looks like a changing ratio. But taps move in steps. */
    private void dropRatiosThatAVoltmeterExplains(double[] surprises, Likelihood newest) {
        int worst = IntStream.range(0, surprises.length)
                .filter(parameters::isVoltmeter)
                .boxed()
                .max(Comparator.comparingDouble(k -> surprises[k]))
                .orElse(-1);
        for (int k = 0; k < surprises.length && worst >= 0; k++) {
            if (isRatio(k) && surprises[k] > 0 && surprises[k] < surprises[worst] + Tuning.BadData.CONTRADICTED) {
                double tapStep = parameters.tapStep(parameters.get(k).index());
                boolean sudden = Math.abs(move(k, newest)) > Tuning.Calibration.SUDDEN * tapStep;
                surprises[k] = sudden && !selection.doubts(worst) ? surprises[k] : 0;
            }
        }
    }
}
