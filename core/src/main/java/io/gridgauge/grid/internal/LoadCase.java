package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.VoltageDependence;

/** What a power flow is given, by bus and per unit: injections and voltage set points. Mutable, for reuse. */
public final class LoadCase {
    /** A bus injects {@code p + pLinear (v - 1) + pSquare (v² - 1)}, and likewise for q. */
    private final double[] p;

    private final double[] q;
    private final double[] pLinear;
    private final double[] qLinear;
    private final double[] pSquare;
    private final double[] qSquare;
    private final double[] vmPu;

    private LoadCase(int buses) {
        p = new double[buses];
        q = new double[buses];
        pLinear = new double[buses];
        qLinear = new double[buses];
        pSquare = new double[buses];
        qSquare = new double[buses];
        vmPu = new double[buses];
    }

    /** The network's own load case. */
    public static LoadCase of(Network network) {
        LoadCase loads = new LoadCase(network.buses().size());
        for (int bus = 0; bus < loads.p.length; bus++) {
            Complex injection = network.nameplate(bus).injection();
            loads.setInjection(bus, injection.re(), injection.im());
            loads.setVoltage(bus, network.nameplate(bus).vmPu());
        }
        double base = network.baseMva();
        for (Appliance appliance : network.appliances()) {
            int bus = network.busIndex(appliance.bus());
            if (appliance instanceof Appliance.Load load) {
                loads.addDependence(bus, -load.pMw() / base, -load.qMvar() / base, load.dependence());
            } else if (appliance instanceof Appliance.Generator unit) {
                loads.addDependence(bus, unit.pMw() / base, unit.qMvar() / base, unit.dependence());
            }
        }
        return loads;
    }

    /**
     * Makes a bus's injection this constant power, generation positive. What a source or a regulating generator there
     * contributes to hold its voltage comes on top.
     */
    public void setInjection(int bus, double pPu, double qPu) {
        p[bus] = pPu;
        q[bus] = qPu;
        pLinear[bus] = 0;
        qLinear[bus] = 0;
        pSquare[bus] = 0;
        qSquare[bus] = 0;
    }

    /** Moves the set point of a bus that holds a voltage; it has no effect at any other. */
    public void setVoltage(int bus, double setPointPu) {
        vmPu[bus] = setPointPu;
    }

    double vmPu(int bus) {
        return vmPu[bus];
    }

    double p(int bus, double vm) {
        return p[bus] + pLinear[bus] * (vm - 1) + pSquare[bus] * (vm * vm - 1);
    }

    double q(int bus, double vm) {
        return q[bus] + qLinear[bus] * (vm - 1) + qSquare[bus] * (vm * vm - 1);
    }

    double pSlope(int bus, double vm) {
        return pLinear[bus] + 2 * pSquare[bus] * vm;
    }

    double qSlope(int bus, double vm) {
        return qLinear[bus] + 2 * qSquare[bus] * vm;
    }

    private void addDependence(int bus, double pPu, double qPu, VoltageDependence shares) {
        pLinear[bus] += pPu * shares.pCurrent();
        qLinear[bus] += qPu * shares.qCurrent();
        pSquare[bus] += pPu * shares.pImpedance();
        qSquare[bus] += qPu * shares.qImpedance();
    }
}
