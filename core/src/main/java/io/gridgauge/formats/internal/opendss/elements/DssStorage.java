package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import java.util.List;

/** A Storage, in the state that the script puts it in. */
public final class DssStorage {
    private final DssInverter inverter;
    private double ratedKw = 25;
    private boolean kvaStated;
    private double limitPercent = 100;
    private double ratedKwh = 50;
    private double storedKwh = ratedKwh;
    private double reservePercent = 20;
    private double chargePercent = 100;
    private double dischargePercent = 100;
    private double idlePercent = 1;
    private String state = "idling";

    public DssStorage(ScriptObject object, CircuitSnapshot snapshot) {
        inverter = new DssInverter(object, snapshot, ratedKw, 0);
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "kwrated" -> {
                ratedKw = value.positive();
                inverter.kva = kvaStated ? inverter.kva : ratedKw;
            }
            case "kwhrated" -> {
                ratedKwh = value.number();
                storedKwh = ratedKwh;
            }
            case "kw" -> dispatch(value.number());
            case "%kwrated" -> limitPercent = value.number();
            case "kwhstored" -> storedKwh = value.number();
            case "%stored" -> storedKwh = ratedKwh * value.number() / 100;
            case "%reserve" -> reservePercent = value.number();
            case "%charge" -> chargePercent = value.number();
            case "%discharge" -> dischargePercent = value.number();
            case "%idlingkw" -> idlePercent = value.number();
            case "state" ->
                state = value.word().startsWith("i") ? "idling" : value.choice("charging", "discharging", "idling");
            case "dispmode" -> value.choice("default", "external", "follow");
            default -> inverter.set(assignment);
        }
        kvaStated |= assignment.property().equals("kva");
    }

    private void dispatch(double kw) {
        state = kw > 0 ? "discharging" : kw < 0 ? "charging" : "idling";
        dischargePercent = kw > 0 ? 100 * kw / ratedKw : dischargePercent;
        chargePercent = kw < 0 ? -100 * kw / ratedKw : chargePercent;
    }

    public List<PhaseAppliance> appliances(OpenWires open) {
        boolean charges = state.equals("charging") && storedKwh < ratedKwh;
        boolean discharges = state.equals("discharging") && storedKwh > ratedKwh * reservePercent / 100;
        double kw = ratedKw / 100 * Math.min(limitPercent, charges ? chargePercent : dischargePercent);
        boolean on = inverter.isOnAt(charges || discharges ? kw : 0);
        if (on && (charges || discharges)) {
            return inverter.appliances(charges ? -kw : kw, ratedKw, true, open);
        }
        double idleKw = ratedKw * idlePercent / 100;
        return inverter.appliances(-idleKw / inverter.efficiencyAt(idleKw), ratedKw, on, open);
    }
}
