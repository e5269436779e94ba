package io.gridgauge.formats.internal.pgm;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.internal.model.ComplexMatrix;

/** An {@code asym_line} as three coupled phases. Its neutral, if it has one, is at zero volts, as in power-grid-model. */
record AsymLine(ComplexMatrix ohms, ComplexMatrix siemens) {
    private static final String CONDUCTORS = "abcn";

    static AsymLine of(JsonRow row) {
        int size = row.has("r_na") || row.has("x_na") ? 4 : 3;
        ComplexMatrix ohms = ComplexMatrix.of(size, (a, b) -> row.complex("r_" + pair(a, b), "x_" + pair(a, b)));
        ComplexMatrix farads = row.has("c0") && row.has("c1")
                ? ComplexMatrix.ofSequences(3, new Complex(0, row.number("c1")), new Complex(0, row.number("c0")))
                : ComplexMatrix.of(3, (a, b) -> new Complex(0, row.number("c_" + pair(a, b))));
        return new AsymLine(ohms.reduced(3), farads.times(PgmReader.RADIANS_PER_SECOND));
    }

    /** What a symmetric calculation takes: the positive sequence of the admittances. */
    PiSection balanced(double baseOhms) {
        return PiSection.of(
                ohms.inverse().positiveSequence().inverse().times(1 / baseOhms),
                siemens.positiveSequence().times(baseOhms));
    }

    private static String pair(int a, int b) {
        return "" + CONDUCTORS.charAt(Math.max(a, b)) + CONDUCTORS.charAt(Math.min(a, b));
    }
}
