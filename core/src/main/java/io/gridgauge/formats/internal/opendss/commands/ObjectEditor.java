package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.Argument;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.formats.internal.opendss.script.Vocabulary;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Turns a statement's arguments into assignments, within one allowance of work and memory for the whole script. */
final class ObjectEditor {
    /** About what a network of the largest size needs. Copies by {@code like} and {@code BatchEdit} count too. */
    private static final int MAX_STEPS = 1_800_000;

    /** What {@code like} leaves as it is. */
    private static final Set<String> NOT_COPIED =
            Set.of("bus", "bus1", "bus2", "buses", "enabled", Assignment.OPEN, Assignment.CLOSE);

    private long steps;

    void spend(int count) {
        steps += count;
        if (steps > MAX_STEPS) {
            throw new InputException("a script may make at most " + MAX_STEPS + " statements and assignments");
        }
    }

    /** A value without a name goes to the property after the last one. Those that cannot matter are left out. */
    List<Assignment> assignments(ObjectClass objectClass, List<Argument> arguments, SourceLine line) {
        spend(1 + arguments.size());
        Vocabulary properties = objectClass.properties();
        List<Assignment> assignments = new ArrayList<>();
        boolean placesValues = objectClass.listsAllProperties() || objectClass.role() == ObjectClass.Role.PROTECTION;
        int position = -1;
        for (Argument argument : arguments) {
            if (!argument.isNamed() && !placesValues) {
                continue;
            }
            position = argument.isNamed() ? properties.position(argument.name()) : position + 1;
            String property = properties.word(position);
            if (property.isEmpty() && objectClass.listsAllProperties()) {
                if (!argument.isNamed()) {
                    throw new InputException(
                            "no property is left for " + quote(argument.value().text()));
                }
                assignments.add(new Assignment(argument.name(), argument.value(), line));
            } else if (!property.isEmpty() && !properties.isInert(property)) {
                assignments.add(new Assignment(property, argument.value(), line));
            }
        }
        return assignments;
    }

    void edit(ScriptedCircuit circuit, ScriptObject object, List<Argument> arguments, SourceLine line) {
        if (object.objectClass().role() == ObjectClass.Role.INERT) {
            return;
        }
        List<Assignment> pending = new ArrayList<>();
        for (Assignment assignment : assignments(object.objectClass(), arguments, line)) {
            if (assignment.property().equals("like")) {
                object.edit(line.order(), pending);
                pending.clear();
                copy(circuit.require(object.objectClass(), assignment.value().word()), object, line);
            } else {
                pending.add(assignment);
            }
        }
        object.edit(line.order(), pending);
    }

    void set(ScriptObject object, String property, String value, SourceLine line) {
        spend(1);
        object.edit(line.order(), List.of(new Assignment(property, ScriptValue.of(value), line)));
    }

    private void copy(ScriptObject model, ScriptObject object, SourceLine line) {
        List<Assignment> copied = model.assignments(line.order());
        List<Assignment> own = object.assignments(line.order());
        spend(copied.size() + own.size());
        copied.removeIf(each -> NOT_COPIED.contains(each.property()));
        // A transformer's own bus belongs to the winding that was selected at the time.
        own.removeIf(each ->
                !NOT_COPIED.contains(each.property()) && !each.property().equals("wdg"));
        if (object.objectClass() == ObjectClass.TRANSFORMER) {
            copied.add(new Assignment("wdg", ScriptValue.of("1"), line));
        }
        copied.addAll(own);
        object.replace(line.order(), copied);
    }
}
