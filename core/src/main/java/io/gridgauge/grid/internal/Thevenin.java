package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;

/**
 * A held voltage behind an impedance. The power flow treats it as an injection that depends on its bus's voltage, so it
 * needs no bus of its own.
 */
sealed interface Thevenin {
    /** The injection, and its derivatives by the bus's angle and by its magnitude. */
    record Injection(Complex power, Complex byAngle, Complex byMagnitude) {}

    int bus();

    Complex admittance();

    /** What it injects beyond the load case's own figures. */
    Injection inject(LoadCase loads, double vm, double va);

    static Thevenin of(Network network, Appliance.Source source) {
        int bus = network.busIndex(source.bus());
        double offset = source.vmPu() - network.nameplate(bus).vmPu();
        return new Source(bus, source.impedance().inverse(), offset, Math.toRadians(source.vaDeg()));
    }

    static Thevenin of(Network network, Appliance.RegulatingGenerator unit) {
        int bus = network.busIndex(unit.bus());
        return new Generator(bus, unit.impedance().inverse(), unit.vmPu(), unit.pMw() / network.baseMva());
    }

    /** S = conj(y) (V conj(E) - |V|²), where the bus's voltage V leads the inner voltage E by {@code lead}. */
    private static Injection across(Complex admittance, double inner, double vm, double lead) {
        Complex y = admittance.conjugate();
        Complex mutual = y.times(Complex.polar(inner, lead));
        return new Injection(
                mutual.minus(y.times(vm)).times(vm), mutual.times(new Complex(0, vm)), mutual.minus(y.times(2 * vm)));
    }

    /** Holds magnitude and angle; {@code offsetPu} is from the bus's set point, which its first source gives. */
    record Source(int bus, Complex admittance, double offsetPu, double vaRad) implements Thevenin {
        @Override
        public Injection inject(LoadCase loads, double vm, double va) {
            return across(admittance, loads.vmPu(bus) + offsetPu, vm, va - vaRad);
        }
    }

    /** Holds magnitude and active power. Its angle follows the bus's, so only the bus's magnitude matters. */
    record Generator(int bus, Complex admittance, double vmPu, double pPu) implements Thevenin {
        @Override
        public Injection inject(LoadCase loads, double vm, double va) {
            // The inner power is p = E² g - E |V| |y| cos(lead + angle(y)); of its two roots, the stable one.
            double cosine = (vmPu * vmPu * admittance.re() - pPu) / (vmPu * vm * admittance.abs());
            double turned = Math.copySign(StrictMath.acos(cosine), admittance.angle());
            double leadByMagnitude = cosine / (vm * StrictMath.sin(turned));
            Injection fixed = across(admittance, vmPu, vm, turned - admittance.angle());
            return new Injection(
                    fixed.power().minus(new Complex(pPu, 0)),
                    Complex.ZERO,
                    fixed.byMagnitude().plus(fixed.byAngle().times(leadByMagnitude)));
        }
    }
}
