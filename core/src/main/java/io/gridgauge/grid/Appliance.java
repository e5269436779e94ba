package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * Whatever is connected to one bus. All but a {@link Shunt} count towards the bus's injection; their powers are
 * nameplate figures, which a power flow uses as they are and an estimator only as a scale.
 */
public sealed interface Appliance {
    /** The id of its bus. */
    String bus();

    /** Consumes the given power at nominal voltage. */
    record Load(String bus, double pMw, double qMvar, VoltageDependence dependence) implements Appliance {
        public Load {
            Require.finite("the load", new Complex(pMw, qMvar));
        }

        public static Load of(String bus, double pMw, double qMvar) {
            return new Load(bus, pMw, qMvar, VoltageDependence.CONSTANT_POWER);
        }
    }

    /** Produces the given power at nominal voltage, and holds no voltage. */
    record Generator(String bus, double pMw, double qMvar, VoltageDependence dependence) implements Appliance {
        public Generator {
            Require.finite("the generation", new Complex(pMw, qMvar));
        }

        public static Generator of(String bus, double pMw, double qMvar) {
            return new Generator(bus, pMw, qMvar, VoltageDependence.CONSTANT_POWER);
        }
    }

    /**
     * Produces the given active power, and whatever reactive power holds its voltage.
     *
     * @param impedance per unit, between the held voltage and the bus; zero holds the bus itself
     */
    record RegulatingGenerator(String bus, double pMw, double vmPu, Complex impedance) implements Appliance {
        public RegulatingGenerator {
            Require.finite("the generation", pMw);
            Require.within("the voltage set point in p.u.", vmPu, 0.1, 10);
            Require.finite("the impedance", impedance);
        }
    }

    /**
     * Holds a voltage and its angle, and supplies whatever power that takes. Buses with no path to a source are dead.
     *
     * @param impedance per unit, between the held voltage and the bus; zero holds the bus itself
     */
    record Source(String bus, double vmPu, double vaDeg, Complex impedance) implements Appliance {
        public Source {
            Require.within("the voltage set point in p.u.", vmPu, 0.1, 10);
            Require.within("the source's angle in degrees", vaDeg, -3600, 3600);
            Require.finite("the impedance", impedance);
        }

        /** An ideal source at angle zero. */
        public static Source of(String bus, double vmPu) {
            return new Source(bus, vmPu, 0, Complex.ZERO);
        }
    }

    /** A fixed admittance that consumes the given power at nominal voltage: a capacitor's {@code qMvar} is negative. */
    record Shunt(String bus, double pMw, double qMvar) implements Appliance {
        public Shunt {
            Require.finite("the shunt's power", new Complex(pMw, qMvar));
        }
    }
}
