package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Winding;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A RegControl. */
public final class DssRegControl {
    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private @Nullable ScriptObject transformer;
    private @Nullable ScriptValue remoteBus;
    private @Nullable Assignment position;
    private int winding;
    private int tapWinding;
    private int phase;
    private double volts = 120;
    private double band = 3;
    private double ptRatio = 60;
    private double remotePtRatio = 60;
    private double ctAmperes = 300;
    private Complex compensation = Complex.ZERO;
    private double compensationMagnitude;
    private double limitVolts;
    private int maxSteps = 16;
    private double delaySeconds = 15;
    private boolean reversible;

    public DssRegControl(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "transformer" -> transformer = snapshot.circuit().require(ObjectClass.TRANSFORMER, value.word());
            case "winding" -> {
                winding = value.integer(1, 99) - 1;
                tapWinding = winding;
            }
            case "tapwinding" -> tapWinding = value.integer(1, 99) - 1;
            case "vreg" -> volts = value.positive();
            case "band" -> band = value.number();
            case "ptratio" -> {
                ptRatio = value.positive();
                remotePtRatio = ptRatio;
            }
            case "remoteptratio" -> remotePtRatio = value.positive();
            case "ctprim" -> ctAmperes = value.number();
            case "r" -> compensation = new Complex(value.number(), compensation.im());
            case "x" -> compensation = new Complex(compensation.re(), value.number());
            case "ldc_z" -> compensationMagnitude = value.number();
            case "bus" -> remoteBus = value;
            case "ptphase" -> phase = watchedPhase(value);
            case "vlimit" -> limitVolts = value.number();
            case "maxtapchange" -> maxSteps = Math.max(0, value.integer(-100_000, 100_000));
            case "delay" -> delaySeconds = value.number();
            case "reversible", "cogen" -> reversible |= value.yes();
            case "tapnum" -> {
                value.integer(-100_000, 100_000);
                position = assignment;
            }
            case "basefreq" -> value.positive();
            default -> throw assignment.unsupported();
        }
    }

    static int watchedPhase(ScriptValue value) {
        if (value.isPlainNumber()) {
            return value.integer(1, DssTerminals.MAX_PHASES) - 1;
        }
        return switch (value.choice("max", "min", "avg")) {
            case "max" -> Control.HIGHEST;
            case "min" -> Control.LOWEST;
            default -> Control.MEAN;
        };
    }

    public ScriptObject object() {
        return object;
    }

    public ScriptObject transformer() {
        if (transformer == null) {
            throw new InputException("it names no transformer");
        }
        return transformer;
    }

    /** Whether it may move its taps. */
    public boolean acts() {
        return snapshot.options().controlsOn() && object.isEnabled(snapshot.moment()) && maxSteps > 0;
    }

    /** Tells its transformer which taps move, and where they stand. That holds even while it does not act. */
    public void attachTo(DssTransformer unit) {
        unit.regulate(tapWinding);
        if (position != null) {
            unit.stepTo(
                    (int) Math.rint(position.value().number()), position.line().order());
        }
    }

    public Control.Regulator control(PhaseTransformer unit) {
        if (compensationMagnitude != 0) {
            throw new InputException("ldc_z is not supported; give the compensation as r and x");
        }
        if (winding >= unit.windings().size()) {
            throw new InputException(unit.id() + " has no winding " + (winding + 1));
        }
        if (reversible) {
            snapshot.remark(object, "a power flow regulates by the forward settings even if the power flows back");
        }
        return new Control.Regulator(
                unit.id(),
                winding,
                // OpenDSS goes by the first phase if the transformer lacks the one that is named.
                remoteBus == null && phase < unit.phases() ? phase : 0,
                volts,
                band,
                remoteBus == null ? ptRatio : remotePtRatio,
                compensation.isZero() && ctAmperes <= 0 ? 1 : ctAmperes,
                compensation,
                remoteBus == null ? null : remotePort(remoteBus, unit.windings().get(winding)),
                limitVolts,
                maxSteps,
                delaySeconds);
    }

    /** Only the first conductor that the bus names is watched: against ground for a wye, against the next for a delta. */
    private static Port remotePort(ScriptValue bus, Winding winding) {
        Port named = DssTerminals.port(bus, winding.phases(), winding.port().size());
        if (winding.wiring() == Wiring.DELTA) {
            return named;
        }
        List<Integer> conductors = new ArrayList<>(Collections.nCopies(winding.phases(), named.conductor(0)));
        conductors.add(Port.GROUND);
        return new Port(named.bus(), conductors);
    }
}
