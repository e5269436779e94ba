package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.Port;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A CapControl. */
public final class DssCapControl {
    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private @Nullable ScriptObject watched;
    private @Nullable ScriptObject capacitor;
    private int terminal;
    private String type = "current";
    private double ptRatio = 60;
    private double ctRatio = 60;
    private double on = Double.NaN;
    private double off = Double.NaN;
    private boolean voltageOverride;
    private boolean overrideElsewhere;
    private double minVolts = 115;
    private double maxVolts = 126;
    private int ptPhase;
    private int ctPhase;
    private double delaySeconds = 15;

    public DssCapControl(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "element" -> watched = snapshot.circuit().require(value);
            case "terminal" -> terminal = value.integer(1, 99) - 1;
            case "capacitor" -> capacitor = snapshot.circuit().require(ObjectClass.CAPACITOR, value.word());
            case "type" -> type = value.choice("current", "voltage", "kvar", "pf", "powerfactor", "time", "follow");
            case "ptratio" -> ptRatio = value.positive();
            case "ctratio" -> ctRatio = value.number();
            case "onsetting" -> on = value.number();
            case "offsetting" -> off = value.number();
            case "voltoverride" -> voltageOverride = value.yes();
            case "vbus" -> overrideElsewhere = true;
            case "vmin" -> minVolts = value.number();
            case "vmax" -> maxVolts = value.number();
            case "ptphase" -> ptPhase = DssRegControl.watchedPhase(value);
            case "ctphase" -> ctPhase = DssRegControl.watchedPhase(value);
            case "delay" -> delaySeconds = value.number();
            case "basefreq" -> value.positive();
            default -> throw assignment.unsupported();
        }
    }

    public ScriptObject capacitor() {
        if (capacitor == null) {
            throw new InputException("it names no capacitor");
        }
        return capacitor;
    }

    /** The control, unless it goes by the clock. The branches are by id. */
    public Optional<Control.Capacitor> control(Map<String, PhaseBranch> branches) {
        if (type.equals("time") || type.equals("follow")) {
            snapshot.remark(object, "a snapshot has no time of day, so the capacitor stays in its stated state");
            return Optional.empty();
        }
        if (voltageOverride && overrideElsewhere) {
            throw new InputException("vbus is not supported");
        }
        if (watched == null) {
            throw new InputException("it names no element to watch");
        }
        PhaseBranch branch = branches.get(watched.id());
        if (branch != null) {
            int phase = type.equals("current") ? ctPhase : ptPhase;
            int size = terminal < branch.ports().size()
                    ? branch.ports().get(terminal).size()
                    : 0;
            return Optional.of(control(branch, terminal, phase < size ? phase : 0));
        }
        return Optional.of(atBusOf(watched, branches));
    }

    /** The voltage of a capacitor or a load is that of any branch on its conductor. */
    private Control.Capacitor atBusOf(ScriptObject element, Map<String, PhaseBranch> branches) {
        if (type.equals("voltage")) {
            Port own = DssTerminals.port(
                    element.value("bus1", snapshot.moment(), Function.identity(), ScriptValue.of("")), 3, 3);
            int conductor = own.conductor(ptPhase >= 0 && ptPhase < own.size() ? ptPhase : 0);
            for (PhaseBranch branch : branches.values()) {
                for (int port = 0; port < branch.ports().size(); port++) {
                    Port end = branch.ports().get(port);
                    if (end.bus().equals(own.bus()) && end.conductors().contains(conductor)) {
                        return control(
                                branch,
                                port,
                                ptPhase < 0 ? ptPhase : end.conductors().indexOf(conductor));
                    }
                }
            }
        }
        throw new InputException(
                "watching " + element.id() + " is not supported; name a line or transformer in service");
    }

    private Control.Capacitor control(PhaseBranch branch, int port, int phase) {
        Control.Measure measure = switch (type) {
            case "current" -> Control.Measure.AMPERES;
            case "voltage" -> Control.Measure.VOLTS;
            case "kvar" -> Control.Measure.KVAR;
            default -> Control.Measure.POWER_FACTOR;
        };
        return new Control.Capacitor(
                capacitor().id(),
                branch.id(),
                port,
                phase,
                measure,
                primary(measure, on, 300, 0.95),
                primary(measure, off, 200, -0.95),
                voltageOverride ? minVolts * ptRatio : 0,
                voltageOverride ? maxVolts * ptRatio : 0,
                delaySeconds);
    }

    private double primary(Control.Measure measure, double stated, double usual, double usualPowerFactor) {
        double setting =
                !Double.isNaN(stated) ? stated : measure == Control.Measure.POWER_FACTOR ? usualPowerFactor : usual;
        return switch (measure) {
            case AMPERES -> setting * ctRatio;
            case VOLTS -> setting * ptRatio;
            case KVAR -> setting;
            case POWER_FACTOR -> setting < 0 ? 2 + setting : setting;
        };
    }
}
