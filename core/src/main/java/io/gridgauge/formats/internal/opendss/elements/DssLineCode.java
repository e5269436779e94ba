package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;

/** A LineCode. */
final class DssLineCode {
    final ImpedancePerLength impedance;
    LengthUnit unit = LengthUnit.NONE;

    /** 0 unless it is stated: OpenDSS's default of 400 A would report overloads that nobody has claimed. */
    double amperes;

    /** From 1; 0 once it has been eliminated. */
    private int neutral = 3;

    DssLineCode(ScriptObject object, int moment, CircuitSnapshot snapshot) {
        impedance = new ImpedancePerLength(snapshot.options().baseHertz());
        object.replay(moment, this::set, () -> {
            if (impedance.bySequence) {
                impedance.deriveMatrices(false);
            }
        });
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "nphases" -> {
                if (DssTerminals.phases(value) != impedance.phases) {
                    impedance.phases = DssTerminals.phases(value);
                    impedance.deriveMatrices(false);
                    neutral = impedance.phases;
                }
                impedance.bySequence = true;
            }
            case "units" -> unit = LengthUnit.of(value);
            case "normamps" -> amperes = Math.max(0, value.number());
            case "neutral" -> neutral = value.integer(0, impedance.phases);
            case "kron" -> {
                if (value.yes() && !impedance.bySequence && neutral > 0 && impedance.phases > 1) {
                    impedance.eliminate(neutral - 1);
                    neutral = 0;
                }
            }
            default -> impedance.set(assignment);
        }
    }
}
