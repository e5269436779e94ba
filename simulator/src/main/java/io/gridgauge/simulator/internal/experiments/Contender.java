package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;

/** The estimators that are compared, each with its name in the tables and its look in the charts. */
enum Contender {
    WLS("wls", "WLS weighted by sigma", Method.WLS, "#222222"),
    WLS_UNWEIGHTED("wls-unweighted", "WLS unweighted", Method.WLS, "#8c8c8c"),
    BCG("bcg", "BCG", Method.BCG, "#e69f00"),
    BCG_WLS("bcg-wls", "BCG into WLS", Method.BCG_WLS, "#cc79a7"),
    STATIC_LOW("static-0.1", "Static α = 0.1", Method.STATIC, "#e69f00"),
    STATIC("static-0.5", "Static α = 0.5", Method.STATIC, "#56b4e9"),
    STATIC_HIGH("static-0.9", "Static α = 0.9", Method.STATIC, "#d55e00"),
    DYNAMIC("dynamic", "Dynamic", Method.DYNAMIC, "#0060a8"),
    CALIBRATED("calibrated", "calibrated", Method.CALIBRATED, "#009e73");

    final String label;
    final String title;
    final Method method;
    final String colour;

    Contender(String label, String title, Method method, String colour) {
        this.label = label;
        this.title = title;
        this.method = method;
        this.colour = colour;
    }

    Settings settings() {
        return Settings.DEFAULTS.withMethod(method).withAlpha(alpha());
    }

    double alpha() {
        return switch (this) {
            case STATIC_LOW -> 0.1;
            case STATIC_HIGH -> 0.9;
            default -> 0.5;
        };
    }
}
