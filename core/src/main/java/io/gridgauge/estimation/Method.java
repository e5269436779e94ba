package io.gridgauge.estimation;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The ways to estimate a feeder's state. */
public enum Method {
    /** Tensor completion of standardised injections, finished on the AC equations. The default. */
    CALIBRATED,
    /** The paper's Static Penalty: completion with a fixed weight on the linearised physics. */
    STATIC,
    /** The paper's Dynamic Penalty, which adapts that weight. */
    DYNAMIC,
    /** The paper's plain completion, without physics. */
    BCG,
    /** The paper's plain completion, fed into weighted least squares. */
    BCG_WLS,
    /** Classical nonlinear weighted least squares on each step alone. */
    WLS;

    /** The spelling in flags and records, such as {@code bcg-wls}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * The method with this label, in any letter case.
     *
     * @throws InputException if there is none
     */
    public static Method parse(String label) {
        return Arrays.stream(values())
                .filter(method -> method.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown method '" + label + "'; use one of "
                        + Arrays.stream(values()).map(Method::label).collect(Collectors.joining(", "))));
    }
}
