package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.method.CalibratedMethod;
import io.gridgauge.estimation.internal.method.WlsMethod;
import io.gridgauge.estimation.internal.paper.PaperMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import java.util.function.Function;

/** Builds the method that the settings name. */
public final class Methods {
    private Methods() {}

    /** For experiments and benchmarks: with the default learning, and findings that nobody reads. */
    public static StepMethod create(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        Feeder feeder = new Feeder(network.name(), network, settings);
        return create(feeder, Learning.DEFAULTS, circuits, new Findings(feeder));
    }

    static StepMethod create(
            Feeder feeder, Learning learning, Function<Switching, Circuit> circuits, Findings findings) {
        return switch (feeder.settings().method()) {
            case WLS -> new WlsMethod(feeder.network());
            case CALIBRATED -> new CalibratedMethod(feeder, learning, circuits, findings);
            case STATIC, DYNAMIC, BCG, BCG_WLS -> new PaperMethod(feeder.network(), feeder.settings(), circuits);
        };
    }
}
