package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.fit.Sensitivity;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Judges a fit by itself, with the leeway that a usual file and its meters need. */
public final class Leeway {
    private Leeway() {}

    /** The chi-square of a converged fit, with all impedances and ratios integrated out, and a few biased voltmeters. */
    public static double chiSquare(ScreenedFit step, Sizes sizes) {
        double plain = step.chiSquare();
        Parameters parameters = new Parameters(step.fit.layout.circuit, sizes, false);
        parameters.meet(step);
        List<Perturbation> perturbations = parameters.perturbations(step, step.fit.voltages(), meter -> meter.sigma);
        double[] none = new double[parameters.size()];
        Evidence evidence = new Evidence();
        evidence.grow(none.length);
        evidence.add(new Sensitivity(step.fit).likelihood(perturbations), none, 0, 1);
        Hypothesis doubts = new Selection(parameters).widest(evidence, none);

        double bias = Tuning.Doubt.OFFSET.variance(), prices = 0;
        for (int blamed = 0; blamed < Tuning.Wiring.BIASED_METERS; blamed++) {
            int worst = IntStream.range(0, none.length)
                    .filter(parameters::isVoltmeter)
                    .boxed()
                    .max(Comparator.comparingDouble(k -> doubts.gainOf(k, bias)))
                    .orElse(-1);
            if (worst >= 0 && doubts.gainOf(worst, bias) > Tuning.Wiring.BIAS_PRICE) {
                doubts.set(worst, bias);
                prices += Tuning.Wiring.BIAS_PRICE;
            }
        }
        return plain - doubts.gain + prices;
    }
}
