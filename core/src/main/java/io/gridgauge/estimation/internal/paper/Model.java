package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.ac.Plausibility;
import io.gridgauge.estimation.internal.ac.Sizes;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Slice;
import java.util.Arrays;
import java.util.function.Function;

/** What stays the same from one window to the next: the network, the method and its parameters. */
final class Model {
    /** Without a given λ, the radius is this many times the largest absolute reading. */
    private static final double RADIUS_FACTOR = 1.5;

    private static final double FIRST_ALPHA = 0.5;

    final Network network;
    final Settings settings;
    final Layout layout;
    final Function<Switching, Circuit> circuits;
    final Plausibility plausibility;

    Model(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        this.network = network;
        this.settings = settings;
        this.circuits = circuits;
        layout = settings.method() == Method.BCG_WLS ? Layout.scada(network) : Layout.full(network);
        plausibility = new Plausibility(network, new Sizes(network));
    }

    boolean hasPhysics() {
        return settings.method() == Method.STATIC || settings.method() == Method.DYNAMIC;
    }

    double firstAlpha() {
        return hasPhysics() ? settings.alpha().orElse(FIRST_ALPHA) : 1;
    }

    /** The largest reading counts as at least 1, so that a nominal voltage fits in the ball though none was read. */
    double radius(double largestReading) {
        return settings.lambda().orElse(RADIUS_FACTOR * Math.max(1, largestReading));
    }

    /**
     * A slice of the measurement tensor, NaN where nothing was read. A value that no working feeder could give is left
     * out, since it would otherwise set the radius and ruin a whole window.
     */
    double[] observe(Slice slice) {
        double[] values = new double[layout.sliceSize()];
        Arrays.fill(values, Double.NaN);
        for (int i = 0; i < slice.size(); i++) {
            int entry = layout.entryOf(slice.channel(i));
            if (entry >= 0 && plausibility.allows(slice.channel(i), slice.value(i))) {
                values[entry] = slice.value(i);
            }
        }
        return values;
    }
}
