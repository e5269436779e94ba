package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import java.util.Arrays;

/** The angle of the voltage between two nodes, within half a turn of its target. */
public final class VoltageAngle extends MeasurementEquation {
    private final int from;
    private final int to;
    private final int[] slots;

    /** Between two nodes, of which the second is -1 for ground. */
    public VoltageAngle(int from, int to) {
        super(distinct(new int[] {from, to}));
        this.from = from;
        this.to = to;
        slots = slots(new int[] {from, to});
    }

    @Override
    public void evaluate(Phasors voltages) {
        double re = voltages.re(from) - voltages.re(to), im = voltages.im(from) - voltages.im(to);
        double lead = StrictMath.atan2(im, re) - target;
        value = target + lead - 2 * Math.PI * Math.rint(lead / (2 * Math.PI));
        Arrays.fill(gradient, 0);
        if (to < 0 && voltages.polar(from)) {
            gradient[SaddleSystem.ANGLE] = 1;
            return;
        }
        double square = Math.max(Double.MIN_NORMAL, re * re + im * im);
        addDerivative(slots[0], -im / square, re / square, voltages);
        addDerivative(slots[1], im / square, -re / square, voltages);
    }
}
