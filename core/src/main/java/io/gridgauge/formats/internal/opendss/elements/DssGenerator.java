package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.VoltageResponse.Term;
import java.util.List;

/** A Generator. */
public final class DssGenerator {
    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private final ApplianceConnection connection = new ApplianceConnection(0.9, 1.1);
    private double kw = 1000;
    private double powerFactor = 0.88;
    private double kvar = ApplianceConnection.kvarAt(kw, powerFactor);
    private double maxKvar = 2 * kvar;
    private double minKvar = -maxKvar;
    private double heldPu = 1;
    private boolean fixed;
    private boolean dispatched;
    private boolean forcedOn;

    public DssGenerator(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "kw" -> {
                kw = value.number();
                setKvar(ApplianceConnection.kvarAt(kw, powerFactor));
            }
            case "pf" -> {
                powerFactor = value.powerFactor();
                setKvar(ApplianceConnection.kvarAt(kw, powerFactor));
            }
            case "kvar" -> {
                setKvar(value.number());
                powerFactor = ApplianceConnection.powerFactorOf(kw, kvar, powerFactor);
            }
            case "maxkvar" -> maxKvar = value.number();
            case "minkvar" -> minKvar = value.number();
            case "vpu" -> heldPu = value.positive();
            case "status" -> fixed = value.word().startsWith("f");
            case "dispvalue" -> dispatched = value.number() > 0;
            case "forceon" -> forcedOn = value.yes();
            default -> connection.set(assignment);
        }
    }

    /** The reactive limits follow, until they are stated again. */
    private void setKvar(double value) {
        kvar = value;
        maxKvar = 2 * Math.abs(kvar);
        minKvar = -maxKvar;
    }

    public List<PhaseAppliance> appliances(OpenWires open) {
        if (dispatched && !forcedOn) {
            throw new InputException("dispatch by dispvalue is not supported; use forceon=yes or enabled=no");
        }
        int model = connection.model;
        VoltageResponse response = switch (model) {
            case 1, 3, 7 -> connection.response(0);
            case 2 -> connection.response(2);
            case 4, 5 ->
                new VoltageResponse(
                        List.of(Term.of(1, 0)),
                        List.of(new Term(1, model == 4 ? 0 : 2, 2)),
                        connection.minPu,
                        connection.maxPu,
                        0,
                        0);
            default -> throw new InputException("model " + model + " is not supported");
        };
        if (model == 7) {
            snapshot.remark(object, "below vminpu it is an impedance, not a limited current");
        }
        double factor = fixed ? 1 : snapshot.options().generationMultiplier();
        Complex power = new Complex(kw * factor, model == 4 || model == 5 ? kvar : kvar * factor);
        PhaseAppliance.VoltageHold hold = model == 3 ? new PhaseAppliance.VoltageHold(heldPu, minKvar, maxKvar) : null;
        return connection.appliances(object, power, response, hold, open, snapshot);
    }
}
