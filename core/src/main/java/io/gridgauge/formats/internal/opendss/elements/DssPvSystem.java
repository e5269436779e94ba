package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PVSystem. */
public final class DssPvSystem {
    private final CircuitSnapshot snapshot;
    private final DssInverter inverter;
    private @Nullable DssCurve byTemperature;
    private double irradiance = 1;
    private double peakKw = 500;
    private double limitPercent = 100;
    private double celsius = 25;

    public DssPvSystem(ScriptObject object, CircuitSnapshot snapshot) {
        this.snapshot = snapshot;
        inverter = new DssInverter(object, snapshot, 500, 20);
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "irradiance" -> irradiance = value.number();
            case "pmpp" -> peakKw = value.number();
            case "%pmpp", "pctpmpp" -> limitPercent = value.number();
            case "temperature" -> celsius = value.number();
            case "p-tcurve" -> byTemperature = DssCurve.named(assignment, snapshot);
            default -> inverter.set(assignment);
        }
    }

    public List<PhaseAppliance> appliances(OpenWires open) {
        double panelKw = irradiance * peakKw * (byTemperature == null ? 1 : byTemperature.at(celsius));
        boolean on = inverter.isOnAt(panelKw);
        double kw = on ? Math.min(panelKw * inverter.efficiencyAt(panelKw), peakKw * limitPercent / 100) : 0;
        return inverter.appliances(kw, peakKw, on, open);
    }
}
