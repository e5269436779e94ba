package io.gridgauge.grid;

/**
 * The sum of the appliances at one bus, shunts aside, per unit.
 *
 * @param load consumption, positive; {@code re} is active and {@code im} reactive
 * @param generation production, positive, without what sources and voltage control contribute
 * @param connected whether there is any such appliance; if not, the bus's injection is exactly zero
 * @param vmPu the set point of a source or a regulating generator, else NaN
 * @param vaRad the set point of a source, else NaN
 */
public record Nameplate(Complex load, Complex generation, boolean connected, Role role, double vmPu, double vaRad) {
    static final Nameplate EMPTY = new Nameplate(Complex.ZERO, Complex.ZERO, false, Role.PLAIN, Double.NaN, Double.NaN);

    /** What a bus holds. */
    public enum Role {
        /** Voltage and angle. */
        SOURCE,
        /** Voltage. */
        GENERATOR,
        /** Nothing. */
        PLAIN
    }

    /** Generation less load. */
    public Complex injection() {
        return generation.minus(load);
    }

    /** With one more appliance. The first source sets the voltage, or else the first generator that holds the bus. */
    Nameplate plus(Appliance appliance, double baseMva) {
        if (appliance instanceof Appliance.Load l) {
            return plus(new Complex(l.pMw() / baseMva, l.qMvar() / baseMva), Complex.ZERO);
        }
        if (appliance instanceof Appliance.Generator g) {
            return plus(Complex.ZERO, new Complex(g.pMw() / baseMva, g.qMvar() / baseMva));
        }
        if (appliance instanceof Appliance.RegulatingGenerator g) {
            Nameplate sum = plus(Complex.ZERO, new Complex(g.pMw() / baseMva, 0));
            return role == Role.PLAIN && g.impedance().isZero()
                    ? new Nameplate(load, sum.generation, true, Role.GENERATOR, g.vmPu(), Double.NaN)
                    : sum;
        }
        if (appliance instanceof Appliance.Source s && role != Role.SOURCE) {
            return new Nameplate(load, generation, true, Role.SOURCE, s.vmPu(), Math.toRadians(s.vaDeg()));
        }
        return this;
    }

    private Nameplate plus(Complex moreLoad, Complex moreGeneration) {
        return new Nameplate(load.plus(moreLoad), generation.plus(moreGeneration), true, role, vmPu, vaRad);
    }
}
