package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.constants.EarthModel;
import io.gridgauge.formats.internal.opendss.constants.LineConstants;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.PhaseLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Line. Its impedance comes from whichever was given last: a code, its own values, a geometry or a spacing. */
public final class DssLine {
    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private final ImpedancePerLength impedance;
    private @Nullable ScriptValue from;
    private @Nullable ScriptValue to;
    private @Nullable DssLineCode code;
    private @Nullable DssGeometry geometry;
    private boolean ownGeometry;
    private EarthModel earth;
    private double length = 1;
    private LengthUnit unit = LengthUnit.NONE;

    /** How many units of the length make the unit that the impedance is given for. */
    private double lengthsPerUnit = 1;

    private int statedPhases;
    private double amperes;
    private boolean isSwitch;
    private boolean capacitanceStated;

    /** Whether the matrices are still to be derived from sequence values. */
    private boolean sequencePending;

    public DssLine(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        impedance = new ImpedancePerLength(snapshot.options().baseHertz());
        earth = snapshot.options().earthModelAt(object.line().order());
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "bus1" -> from = value;
            case "bus2" -> to = value;
            case "length" -> length = value.number();
            case "units" -> setUnit(LengthUnit.of(value));
            case "phases" -> setPhases(DssTerminals.phases(value));
            case "linecode" -> takeCode(assignment);
            case "switch" -> setSwitch(value.yes());
            case "earthmodel" -> earth = CircuitOptions.earthModel(value);
            case "normamps" -> amperes = Math.max(0, value.number());
            case "geometry" -> {
                ScriptObject named = snapshot.named(ObjectClass.LINEGEOMETRY, value, assignment);
                takeGeometry(
                        snapshot.shared(
                                named, snapshot.moment(), DssGeometry.class, () -> DssGeometry.of(named, snapshot)),
                        false);
            }
            case "spacing" -> takeGeometry(DssGeometry.ofSpacing(assignment, snapshot), true);
            case "wires", "cncables", "tscables" -> {
                if (geometry == null || !ownGeometry) {
                    throw new InputException("a spacing must come first");
                }
                geometry.set(assignment);
                amperes = geometry.amperes();
            }
            default -> setImpedance(assignment);
        }
    }

    private void setImpedance(Assignment assignment) {
        String property = assignment.property();
        impedance.set(assignment);
        boolean sequence = ImpedancePerLength.isSequenceValue(property);
        if (sequence || property.endsWith("matrix")) {
            if (lengthsPerUnit != 1) {
                snapshot.remark(
                        object,
                        "an impedance after the units cancels them, as in OpenDSS: the length is not converted");
            }
            dropSources();
            sequencePending |= sequence;
            capacitanceStated |= property.startsWith("c") || property.startsWith("b");
        }
    }

    private void setUnit(LengthUnit next) {
        lengthsPerUnit = code == null ? lengthsPerUnit * unit.in(next) : code.unit.in(next);
        unit = next;
    }

    private void setPhases(int phases) {
        statedPhases = phases;
        if (phases == conductors()) {
            return;
        }
        if (geometry != null || !impedance.bySequence) {
            throw new InputException(
                    "the line's matrices or geometry have " + conductors() + " conductors, not " + phases);
        }
        impedance.phases = phases;
        deriveMatrices();
    }

    private void setSwitch(boolean yes) {
        isSwitch = yes;
        if (yes) {
            impedance.makeSwitch();
            dropSources();
            length = 0.001;
            sequencePending = true;
        }
    }

    private void takeCode(Assignment assignment) {
        ScriptObject named = snapshot.named(ObjectClass.LINECODE, assignment.value(), assignment);
        int moment = assignment.line().order();
        DssLineCode taken =
                snapshot.shared(named, moment, DssLineCode.class, () -> new DssLineCode(named, moment, snapshot));
        code = taken;
        geometry = null;
        impedance.copy(taken.impedance);
        lengthsPerUnit = taken.unit.in(unit);
        amperes = taken.amperes;
        if (impedance.bySequence) {
            deriveMatrices();
        }
    }

    private void takeGeometry(DssGeometry taken, boolean own) {
        geometry = taken;
        ownGeometry = own;
        code = null;
        amperes = taken.amperes();
        impedance.phases = Math.max(1, taken.conductors());
        deriveMatrices();
    }

    private void dropSources() {
        code = null;
        geometry = null;
        unit = LengthUnit.NONE;
        lengthsPerUnit = 1;
    }

    private void deriveMatrices() {
        impedance.deriveMatrices(true);
        sequencePending = false;
    }

    private int conductors() {
        return impedance.phases;
    }

    public PhaseLine line(OpenWires open) {
        if (length < 0) {
            throw new InputException("the length is negative");
        }
        int count = conductors();
        snapshot.countMatrixEntries(count * count);
        if (statedPhases != 0 && statedPhases != count) {
            snapshot.remark(object, "the number of phases is that of the line's code or geometry, not the one stated");
        }
        LineConstants constants =
                geometry == null ? ownConstants() : geometry.perMetre(earth, impedance.earthOhmMetres);
        if (geometry != null && unit == LengthUnit.NONE) {
            snapshot.remark(object, "a line with a geometry has no units, so its length is in metres, as in OpenDSS");
        }
        double units = geometry == null ? length / lengthsPerUnit : length * unit.metres;
        List<Integer> parted = open.positions(List.of(count, count), count);
        return new PhaseLine(
                object.id(),
                DssTerminals.port(from, count, count),
                DssTerminals.port(to, count, count),
                constants.ohms().times(units),
                constants.siemens().times(units),
                amperes * snapshot.options().ratingShare(),
                isSwitch,
                parted.isEmpty(),
                parted);
    }

    private LineConstants ownConstants() {
        if (sequencePending) {
            // The default capacitance is for 1000 ft, whatever the line's own unit.
            impedance.scaleSequenceCapacitance(capacitanceStated ? 1 : unit.in(LengthUnit.KFT));
            deriveMatrices();
        }
        if (impedance.baseHertz != snapshot.options().hertz()) {
            snapshot.remark(
                    object, "the impedance is given for another frequency than the circuit's, and was converted");
        }
        return impedance.at(snapshot.options().hertz());
    }
}
