package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import org.jspecify.annotations.Nullable;

/**
 * One winding of a transformer: a coil for each phase.
 *
 * @param port two conductors for one phase; else the phases and, for a wye, the star point
 * @param kv between phases or, for one phase, across the coil
 * @param kva of all phases together
 * @param resistancePercent on the first winding's kVA
 * @param tap the winding's turns over its rated turns
 * @param groundingOhms between a wye's star point and ground, if there is such a path besides the port's own
 */
public record Winding(
        Port port,
        Wiring wiring,
        double kv,
        double kva,
        double resistancePercent,
        double tap,
        @Nullable Complex groundingOhms) {
    public Winding {
        Require.that(port.size() >= 2, "a winding needs at least two conductors");
        Require.within("the winding's kV", kv, 1e-4, 1e4);
        Require.within("the winding's kVA", kva, 1e-6, 1e12);
        Require.finite("the winding's resistance", resistancePercent);
        Require.within("the winding's tap", tap, 0.05, 20);
        if (groundingOhms != null) {
            Require.finite("the grounding impedance", groundingOhms);
        }
    }

    public int phases() {
        return wiring.legs(port.size());
    }

    /** The rated voltage across one coil. */
    public double coilKv() {
        return wiring == Wiring.WYE && phases() > 1 ? kv / Math.sqrt(3) : kv;
    }

    public Winding withTap(double ratio) {
        return new Winding(port, wiring, kv, kva, resistancePercent, ratio, groundingOhms);
    }
}
