package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;

/** The currents into a branch from its end voltages: I_from = ff V_from + ft V_to, and I_to = tf V_from + tt V_to. */
public record TwoPort(Complex ff, Complex ft, Complex tf, Complex tt) {
    public Complex fromCurrent(Complex fromVoltage, Complex toVoltage) {
        return ff.times(fromVoltage).plus(ft.times(toVoltage));
    }

    public Complex toCurrent(Complex fromVoltage, Complex toVoltage) {
        return tf.times(fromVoltage).plus(tt.times(toVoltage));
    }
}
