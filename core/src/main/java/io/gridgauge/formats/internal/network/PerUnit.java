package io.gridgauge.formats.internal.network;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;

/** Turns data-sheet figures into the per-unit values of a network that is being built. */
public final class PerUnit {
    private PerUnit() {}

    /** The ohms in one per unit of impedance at a bus. */
    public static double baseOhms(Network.Builder network, String bus) {
        double kv = nominalKv(network, bus);
        return kv * kv / network.baseMva();
    }

    public static double nominalKv(Network.Builder network, String bus) {
        double kv = network.bus(bus).nominalKv();
        if (kv == 0) {
            throw new InputException("bus " + bus + " needs a nominal voltage for figures in ohms, kV or amperes");
        }
        return kv;
    }

    /** A transformer's series impedance, from its short-circuit voltage and the resistive part of that, as shares. */
    public static Complex leakage(double uk, double ur, double ratedMva, double baseMva) {
        if (!(ratedMva > 0)) {
            throw new InputException("the rated power must be positive");
        }
        if (Math.abs(ur) > Math.abs(uk)) {
            throw new InputException("the resistive part of the short-circuit voltage exceeds the whole");
        }
        return new Complex(ur, Math.copySign(Math.sqrt(uk * uk - ur * ur), uk)).times(baseMva / ratedMva);
    }

    /** A transformer's magnetising admittance, from the apparent and the active power that it draws at no load. */
    public static Complex magnetising(double noLoadMva, double noLoadMw, double baseMva) {
        double mvar = Math.sqrt(Math.max(0, noLoadMva * noLoadMva - noLoadMw * noLoadMw));
        return new Complex(noLoadMw / baseMva, -mvar / baseMva);
    }

    /** The π section that equals a T of two series arms with an admittance to earth between them. */
    public static PiSection ofTee(Complex fromArm, Complex toArm, Complex middle) {
        Complex sum = fromArm.plus(toArm);
        if (middle.isZero() || sum.isZero()) {
            return PiSection.of(sum, middle);
        }
        Complex series = sum.plus(fromArm.times(toArm).times(middle));
        return new PiSection(
                series,
                series,
                toArm.times(middle).over(series),
                fromArm.times(middle).over(series));
    }

    public static double ratedAmperes(double mva, double kv) {
        return 1000 * mva / (Math.sqrt(3) * kv);
    }
}
