package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Complex;

/** The currents into a branch from its end voltages: I_from = ff V_from + ft V_to, and I_to = tf V_from + tt V_to. */
record TwoPort(Complex ff, Complex ft, Complex tf, Complex tt) {}
