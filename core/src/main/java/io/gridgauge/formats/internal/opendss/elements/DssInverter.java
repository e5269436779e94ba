package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The properties that a PVSystem shares with a Storage: reactive power, and the limits on it and on the kVA. */
final class DssInverter {
    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private final ApplianceConnection connection = new ApplianceConnection(0.9, 1.1);
    private @Nullable DssCurve efficiency;
    private double powerFactor = 1;

    /** NaN while the power factor rules. */
    private double requestedKvar = Double.NaN;

    private double maxKvarOut = Double.POSITIVE_INFINITY;
    private double maxKvarIn = Double.NaN;
    private double cutOutPercent;
    private double percentWithoutVars;
    private double percentForAllVars;
    private boolean varsFollowInverter;
    private boolean wattPriority;
    private boolean powerFactorPriority;
    private boolean currentLimited;
    private boolean gridForming;
    double kva;

    DssInverter(ScriptObject object, CircuitSnapshot snapshot, double kva, double cutOutPercent) {
        this.object = object;
        this.snapshot = snapshot;
        this.kva = kva;
        this.cutOutPercent = cutOutPercent;
    }

    void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "kva" -> kva = Math.abs(value.number());
            case "pf" -> {
                powerFactor = value.powerFactor();
                requestedKvar = Double.NaN;
            }
            case "kvar" -> requestedKvar = value.number();
            case "kvarmax", "kvarlimit" -> maxKvarOut = Math.abs(value.number());
            case "kvarmaxabs" -> maxKvarIn = Math.abs(value.number());
            // An inverter starts on, so only the level at which it goes off matters.
            case "%cutin" -> value.number();
            case "%cutout" -> cutOutPercent = value.number();
            case "%pminnovars" -> percentWithoutVars = value.number();
            case "%pminkvarmax" -> percentForAllVars = value.number();
            case "effcurve" -> efficiency = DssCurve.named(assignment, snapshot);
            case "varfollowinverter" -> varsFollowInverter = value.yes();
            case "wattpriority" -> wattPriority = value.yes();
            case "pfpriority" -> powerFactorPriority = value.yes();
            case "limitcurrent" -> currentLimited = value.yes();
            case "controlmode" -> gridForming = value.choice("gfl", "gfm").equals("gfm");
            default -> connection.set(assignment);
        }
    }

    boolean isOnAt(double kw) {
        return Math.abs(kw) >= cutOutPercent / 100 * kva;
    }

    double efficiencyAt(double kw) {
        return efficiency == null || kva == 0 ? 1 : efficiency.at(kw / kva);
    }

    /**
     * What it delivers.
     *
     * @param kw before the limits on reactive and apparent power
     * @param ratedKw what the thresholds for reactive power are percentages of
     */
    List<PhaseAppliance> appliances(double kw, double ratedKw, boolean on, OpenWires open) {
        if (connection.model > 2 || gridForming) {
            throw new InputException(
                    (gridForming ? "forming a grid" : "model " + connection.model) + " is not supported");
        }
        if (currentLimited) {
            snapshot.remark(object, "below vminpu it is an impedance, not a limited current");
        }
        double wanted = Double.isNaN(requestedKvar) ? ApplianceConnection.kvarAt(kw, powerFactor) : requestedKvar;
        double percent = 100 * Math.abs(kw) / ratedKw;
        double limit = Math.min(kva, wanted > 0 || Double.isNaN(maxKvarIn) ? maxKvarOut : maxKvarIn);
        if (percent < percentWithoutVars || (!on && varsFollowInverter)) {
            wanted = 0;
        } else if (percent < percentForAllVars) {
            limit *= percent / percentForAllVars;
        }
        double kvar = Math.max(-limit, Math.min(limit, wanted));
        Complex power = withinKva(powerFactorPriority && kvar != wanted ? kw * kvar / wanted : kw, kvar);
        return connection.appliances(
                object, power, connection.response(connection.model == 2 ? 2 : 0), null, open, snapshot);
    }

    /** Unless it is told otherwise, an inverter gives up active power first. */
    private Complex withinKva(double kw, double kvar) {
        Complex power = new Complex(kw, kvar);
        if (power.abs() <= kva) {
            return power;
        }
        if (powerFactorPriority) {
            return power.times(kva / power.abs());
        }
        if (wattPriority) {
            double kept = Math.max(-kva, Math.min(kva, kw));
            return new Complex(kept, Math.copySign(Math.sqrt(kva * kva - kept * kept), kvar));
        }
        return new Complex(Math.copySign(Math.sqrt(kva * kva - kvar * kvar), kw), kvar);
    }
}
