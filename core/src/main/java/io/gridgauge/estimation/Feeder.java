package io.gridgauge.estimation;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.internal.Locator;

/**
 * Everything that is registered for one feeder.
 *
 * @param id from 1 to {@link #MAX_ID_LENGTH} characters, none of them a control character
 * @param points resolves the tags in the feeder's readings; each must stand for a point of the network
 */
public record Feeder(String id, Network network, Settings settings, PointMap points) {
    public static final int MAX_ID_LENGTH = 200;

    public Feeder {
        if (id.isBlank() || id.length() > MAX_ID_LENGTH || id.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(
                    "a feeder's id must have 1 to " + MAX_ID_LENGTH + " characters, and no control characters");
        }
        Method method = settings.method();
        if (network.multiPhase() && method != Method.CALIBRATED && method != Method.WLS) {
            throw new InputException("the method " + method.label() + " needs a balanced network, and " + network.name()
                    + " has phases; use calibrated or wls");
        }
        new Locator(network).check(points);
    }

    /** A feeder without a point map. */
    public Feeder(String id, Network network, Settings settings) {
        this(id, network, settings, PointMap.EMPTY);
    }
}
