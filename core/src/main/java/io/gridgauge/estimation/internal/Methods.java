package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.ac.WlsMethod;
import io.gridgauge.estimation.internal.calibrated.CalibratedMethod;
import io.gridgauge.estimation.internal.paper.PaperMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import java.util.function.Function;

/** Builds the method that the settings name. */
public final class Methods {
    private Methods() {}

    public static StepMethod create(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        return switch (settings.method()) {
            case WLS -> new WlsMethod(network);
            case CALIBRATED -> new CalibratedMethod(network, settings);
            case STATIC, DYNAMIC, BCG, BCG_WLS -> new PaperMethod(network, settings, circuits);
        };
    }
}
