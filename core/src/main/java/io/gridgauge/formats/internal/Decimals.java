package io.gridgauge.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers with ten significant digits, several times faster than the JDK and the same on every JDK. */
public final class Decimals {
    private static final int DIGITS = 10;
    private static final int LEAST_PLAIN_EXPONENT = -6;
    private static final double ROUNDING_NOISE = 1e-18;
    private static final MathContext ROUNDING = new MathContext(DIGITS);
    private static final long[] POWERS_OF_TEN = new long[DIGITS - LEAST_PLAIN_EXPONENT];

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i < POWERS_OF_TEN.length; i++) {
            POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
        }
    }

    private Decimals() {}

    /** Appends the number without trailing zeros, or nothing if it is not finite. Below 1e-18 it is 0. */
    public static void append(StringBuilder out, double value) {
        double size = Math.abs(value);
        if (size < ROUNDING_NOISE) {
            out.append('0');
        } else if (size >= 1e-6 && size < 1e9) {
            appendPlain(value < 0 ? out.append('-') : out, size);
        } else if (Double.isFinite(value)) {
            out.append(new BigDecimal(value, ROUNDING).stripTrailingZeros());
        }
    }

    private static void appendPlain(StringBuilder out, double size) {
        int decimals = POWERS_OF_TEN.length - 1;
        while (size * POWERS_OF_TEN[decimals] >= POWERS_OF_TEN[DIGITS]) {
            decimals--;
        }
        long digits = Math.round(size * POWERS_OF_TEN[decimals]);
        for (; decimals > 0 && digits % 10 == 0; decimals--) {
            digits /= 10;
        }
        out.append(digits / POWERS_OF_TEN[decimals]);
        if (decimals > 0) {
            // A leading 1 keeps the fraction's zeros, and then gives its place to the point.
            int point = out.length();
            out.append(POWERS_OF_TEN[decimals] + digits % POWERS_OF_TEN[decimals])
                    .setCharAt(point, '.');
        }
    }
}
