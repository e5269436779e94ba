package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import java.util.Arrays;

/** The magnitude of the voltage between two nodes, or the mean of several such. */
public final class VoltageMagnitude extends MeasurementEquation {
    /** The slots of each pair in turn. */
    private final int[] pairs;

    private final double scale;

    /**
     * The mean over some pairs of nodes.
     *
     * @param base the voltage between a pair that counts as 1
     * @param pairs the two nodes of each pair in turn; -1 is ground
     */
    public VoltageMagnitude(double base, int... pairs) {
        super(distinct(pairs));
        this.pairs = slots(pairs);
        scale = 2 / (base * pairs.length);
    }

    @Override
    public void evaluate(Phasors voltages) {
        if (gradient.length == 2 && pairs.length == 2 && voltages.polar(nodes[0])) {
            value = scale * voltages.magnitude(nodes[0]);
            gradient[SaddleSystem.MAGNITUDE] = value;
            return;
        }
        Arrays.fill(gradient, 0);
        value = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            int from = pairs[i] < 0 ? -1 : nodes[pairs[i]], to = pairs[i + 1] < 0 ? -1 : nodes[pairs[i + 1]];
            double re = voltages.re(from) - voltages.re(to), im = voltages.im(from) - voltages.im(to);
            double size = Math.sqrt(re * re + im * im);
            double by = size > 0 ? scale / size : 0;
            value += scale * size;
            addDerivative(pairs[i], by * re, by * im, voltages);
            addDerivative(pairs[i + 1], -by * re, -by * im, voltages);
        }
    }
}
