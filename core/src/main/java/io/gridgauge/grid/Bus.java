package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * A bus.
 *
 * @param nominalKv line-to-line; 0 if unknown, which leaves kV and amperes without a meaning here
 * @param minVmPu the lowest voltage allowed
 * @param maxVmPu the highest voltage allowed
 * @param inService if not, the bus is dead and the branches at it are open at that end
 * @param auxiliary a point inside a device, such as a transformer's star point: solved for, never published
 */
public record Bus(String id, double nominalKv, double minVmPu, double maxVmPu, boolean inService, boolean auxiliary) {
    public static final double DEFAULT_MIN_VM_PU = 0.9;
    public static final double DEFAULT_MAX_VM_PU = 1.1;

    public Bus {
        Require.id(id);
        if (nominalKv != 0) {
            Require.within("the nominal voltage in kV", nominalKv, 1e-3, 1e4);
        }
        Require.notNegative("the lower voltage limit", minVmPu);
        Require.notNegative("the upper voltage limit", maxVmPu);
        Require.that(minVmPu <= maxVmPu, "the lower voltage limit is above the upper one");
    }

    /** An ordinary bus in service, with the default voltage limits. */
    public static Bus of(String id, double nominalKv) {
        return new Bus(id, nominalKv, DEFAULT_MIN_VM_PU, DEFAULT_MAX_VM_PU, true, false);
    }

    /** The auxiliary bus at which the windings of a transformer meet. */
    public static Bus starPoint(String id, double nominalKv) {
        return new Bus(id, nominalKv, DEFAULT_MIN_VM_PU, DEFAULT_MAX_VM_PU, true, true);
    }
}
