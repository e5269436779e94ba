package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import java.util.function.Function;

/** Builds the method that the settings name. */
public final class Methods {
    private Methods() {}

    public static StepMethod create(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        throw new InputException("the method " + settings.method().label() + " is not built yet");
    }
}
