package io.gridgauge.simulator.internal.loads;

/**
 * The nameplate of one bus, or of one phase or pair of phases there. Consumption and production are both positive.
 *
 * @param dispatched whether its generation holds a voltage and follows demand, as a power station's does
 */
public record Site(
        String busId, double loadMw, double loadMvar, double generationMw, double generationMvar, boolean dispatched) {

    boolean hasLoad() {
        return loadMw != 0 || loadMvar != 0;
    }

    public boolean connected() {
        return hasLoad() || generationMw != 0 || generationMvar != 0;
    }
}
