package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.VoltageDependence;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.VoltageResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a power flow is given, by {@link Connections connection} and per unit: injections and voltage set points.
 * Mutable, for reuse.
 */
public final class LoadCase {
    /** The part of each injection that does not depend on the voltage. */
    private final double[] p;

    private final double[] q;
    private final List<List<Leg>> legs;
    private final double[] vmPu;

    /** An injection at its rated voltage, of which one per unit across the connection is {@code scale}. */
    private record Leg(double p, double q, double scale, VoltageResponse response) {}

    private LoadCase(int connections) {
        p = new double[connections];
        q = new double[connections];
        legs = Stream.<List<Leg>>generate(ArrayList::new).limit(connections).toList();
        vmPu = new double[connections];
    }

    /** The network's own load case. */
    public static LoadCase of(Network network) {
        Connections connections = Connections.of(network);
        LoadCase loads = new LoadCase(connections.count());
        for (int connection = 0; connection < connections.count(); connection++) {
            Nameplate nameplate = connections.nameplate(connection);
            loads.setInjection(
                    connection,
                    nameplate.injection().re(),
                    nameplate.injection().im());
            loads.setVoltage(connection, nameplate.vmPu());
        }
        if (network.multiPhase()) {
            Equipment.of(network).appliances().forEach(appliance -> loads.makeDependent(network, appliance));
            return loads;
        }
        double base = network.baseMva();
        for (Appliance appliance : network.appliances()) {
            int bus = network.busIndex(appliance.bus());
            if (appliance instanceof Appliance.Load load) {
                loads.makeDependent(bus, -load.pMw() / base, -load.qMvar() / base, load.dependence());
            } else if (appliance instanceof Appliance.Generator unit) {
                loads.makeDependent(bus, unit.pMw() / base, unit.qMvar() / base, unit.dependence());
            }
        }
        return loads;
    }

    /**
     * Makes a connection's injection this constant power, generation positive. What a source or a regulating generator
     * there contributes to hold its voltage comes on top.
     */
    public void setInjection(int connection, double pPu, double qPu) {
        p[connection] = pPu;
        q[connection] = qPu;
        legs.get(connection).clear();
    }

    /** Adds a constant power to a connection's injection. */
    public void addInjection(int connection, double pPu, double qPu) {
        p[connection] += pPu;
        q[connection] += qPu;
    }

    /** Moves the set point of a connection that holds a voltage; it has no effect at any other. */
    public void setVoltage(int connection, double setPointPu) {
        vmPu[connection] = setPointPu;
    }

    /** A connection's injection with the voltage {@code vm} across it. */
    public Complex injection(int connection, double vm) {
        return injection(connection, vm, vm);
    }

    double vmPu(int connection) {
        return vmPu[connection];
    }

    boolean dependsOnVoltage(int connection) {
        return !legs.get(connection).isEmpty();
    }

    /** The same by the formulas that hold at the voltage {@code regime}: see {@link VoltageResponse#factor}. */
    Complex injection(int connection, double vm, double regime) {
        double active = p[connection];
        double reactive = q[connection];
        for (Leg leg : legs.get(connection)) {
            VoltageResponse response = leg.response();
            active += leg.p() * response.factor(response.p(), vm * leg.scale(), regime * leg.scale());
            reactive += leg.q() * response.factor(response.q(), vm * leg.scale(), regime * leg.scale());
        }
        return new Complex(active, reactive);
    }

    private void makeDependent(int bus, double pPu, double qPu, VoltageDependence shares) {
        if (!shares.equals(VoltageDependence.CONSTANT_POWER)) {
            makeDependent(bus, new Leg(pPu, qPu, 1, VoltageResponse.of(shares)));
        }
    }

    private void makeDependent(Network network, PhaseAppliance appliance) {
        if (!appliance.response().equals(VoltageResponse.CONSTANT_POWER)) {
            double share = (appliance.generator() ? 1 : -1) / (1000 * network.baseMva() * appliance.legs());
            double scale = Terminals.of(network)
                            .baseKv(network.busIndex(appliance.port().bus()))
                    / appliance.legKv();
            Leg leg = new Leg(appliance.kw() * share, appliance.kvar() * share, scale, appliance.response());
            for (int connection : Connections.of(network).of(appliance)) {
                makeDependent(connection, leg);
            }
        }
    }

    private void makeDependent(int connection, Leg leg) {
        addInjection(connection, -leg.p(), -leg.q());
        legs.get(connection).add(leg);
    }
}
