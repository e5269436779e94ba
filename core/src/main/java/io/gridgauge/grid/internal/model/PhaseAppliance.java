package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A load, or a generator, PV system or store, whose legs share its power equally.
 *
 * @param generator whether positive power is produced rather than consumed; a charging store's is negative
 * @param kw of all legs together, at the rated voltage
 * @param legKv the rated voltage across one leg
 * @param hold if given, a power flow sets the reactive power so as to hold a voltage
 */
public record PhaseAppliance(
        String id,
        boolean generator,
        Port port,
        Wiring wiring,
        double kw,
        double kvar,
        double legKv,
        VoltageResponse response,
        @Nullable VoltageHold hold) {

    /** Holds the mean voltage across the legs at {@code pu} of their rating, as far as the reactive limits allow. */
    public record VoltageHold(double pu, double minKvar, double maxKvar) {
        public VoltageHold {
            Require.within("the voltage set point in p.u.", pu, 0.1, 10);
            Require.finite("the least reactive power", minKvar);
            Require.within("the most reactive power", maxKvar, minKvar, 1e30);
        }
    }

    public PhaseAppliance {
        Require.id(id);
        Require.that(port.size() >= 2, "a load or generator needs at least two conductors, of which one may be ground");
        Require.finite("the power", new Complex(kw, kvar));
        Require.within("the rated voltage in kV", legKv, 1e-5, 1e4);
        Require.that(hold == null || generator, "only a generator holds a voltage");
    }

    /** A load of constant power. */
    public static PhaseAppliance load(String id, Port port, Wiring wiring, double kw, double kvar, double legKv) {
        return new PhaseAppliance(id, false, port, wiring, kw, kvar, legKv, VoltageResponse.CONSTANT_POWER, null);
    }

    public int legs() {
        return wiring.legs(port.size());
    }

    /** The conductor at which a leg starts. */
    public int from(int leg) {
        return port.conductor(leg);
    }

    /** The conductor at which a leg ends. */
    public int to(int leg) {
        return port.conductor(wiring.end(leg, port.size()));
    }
}
