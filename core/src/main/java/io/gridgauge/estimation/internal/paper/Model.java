package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.baddata.Plausibility;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.solver.internal.objective.Observations;
import java.util.Arrays;
import java.util.function.Function;

/** What stays the same from one window to the next: the network, the method and its parameters. */
final class Model {
    /** The largest reading counts as at least this, so that voltages fit in the ball though none was read. */
    static final double NOMINAL_VOLTAGE = 1;

    /** Without a given λ, the radius is this many times the largest absolute reading. */
    private static final double RADIUS_FACTOR = 1.5;

    private static final double FIRST_ALPHA = 0.5;

    final Network network;
    final Settings settings;
    final TensorLayout layout;
    final Function<Switching, Circuit> circuits;
    final Plausibility plausibility;

    Model(Network network, Settings settings, Function<Switching, Circuit> circuits) {
        this.network = network;
        this.settings = settings;
        this.circuits = circuits;
        layout = settings.method() == Method.BCG_WLS ? TensorLayout.scada(network) : TensorLayout.full(network);
        plausibility = new Plausibility(network, new Sizes(network));
    }

    boolean hasPhysics() {
        return settings.method() == Method.STATIC || settings.method() == Method.DYNAMIC;
    }

    double firstAlpha() {
        return hasPhysics() ? settings.alpha().orElse(FIRST_ALPHA) : 1;
    }

    double radius(double largestReading) {
        return settings.lambda().orElse(RADIUS_FACTOR * Math.max(NOMINAL_VOLTAGE, largestReading));
    }

    /** A slice of the measurement tensor. */
    Observations observe(Slice slice) {
        double[] values = new double[layout.sliceSize()];
        Arrays.fill(values, Double.NaN);
        for (int i = 0; i < slice.size(); i++) {
            int entry = entryOf(slice, i);
            if (entry >= 0) {
                values[entry] = slice.value(i) * layout.scale(entry);
            }
        }
        return new Observations(values);
    }

    /**
     * The entry that a slice's value observes, or -1. A value that no working feeder could give observes none, since it
     * would otherwise set the radius and ruin a whole window.
     */
    int entryOf(Slice slice, int i) {
        return plausibility.allows(slice.channel(i), slice.value(i)) ? layout.entryOf(slice.channel(i)) : -1;
    }
}
