package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.Argument;
import io.gridgauge.formats.internal.opendss.script.ScriptNotices;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The commands that make, choose and change the objects of one circuit. */
final class ObjectCommands {
    private static final int MAX_NAME_LENGTH = 180;

    /** How many characters a pattern looks at in the time of one assignment. */
    private static final int READS_PER_STEP = 200;

    private final ScriptedCircuit circuit;
    private final ObjectEditor editor;
    private final ScriptNotices notices;
    private @Nullable ScriptObject active;
    boolean duplicatesAllowed;

    ObjectCommands(ScriptedCircuit circuit, ObjectEditor editor, ScriptNotices notices) {
        this.circuit = circuit;
        this.editor = editor;
        this.notices = notices;
    }

    void create(List<Argument> arguments, SourceLine line) {
        String[] id = split(arguments);
        boolean isCircuit = id[0].equals("circuit");
        if (isCircuit && circuit.hasSource()) {
            throw new InputException("there is already a circuit; put Clear before this line");
        }
        ObjectClass objectClass = isCircuit ? ObjectClass.VSOURCE : classOf(id[0]);
        String name = isCircuit ? "source" : id[1];
        boolean isElement = objectClass.role() == ObjectClass.Role.ELEMENT;
        if (isElement && !isCircuit && !circuit.hasSource()) {
            throw new InputException("there is no circuit yet; open the master file, which has 'New Circuit'");
        }
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(quote(name) + " is no name for an object");
        }
        Optional<ScriptObject> existing = circuit.find(objectClass, name);
        if (existing.isPresent() && isElement) {
            String repeated = existing.get().id() + " was already made at "
                    + existing.get().line();
            if (duplicatesAllowed) {
                throw new InputException(repeated + "; give each element a name of its own");
            }
            notices.add(line + ": " + existing.get().id(), "made a second time, which edits the first, as in OpenDSS");
        }
        ScriptObject object = existing.orElseGet(() -> circuit.add(objectClass, name, line));
        active = object;
        if (isCircuit) {
            editor.set(object, "bus1", "sourcebus", line);
        }
        more(rest(arguments), line);
    }

    void edit(List<Argument> arguments, SourceLine line) {
        select(arguments, line);
        more(rest(arguments), line);
    }

    void more(List<Argument> arguments, SourceLine line) {
        editor.edit(circuit, active(), arguments, line);
    }

    void select(List<Argument> arguments, SourceLine line) {
        select(split(arguments), line);
    }

    /** A statement such as {@code Line.L1.length=2 units=km}, in which the class or the whole id may be left out. */
    void assign(List<Argument> arguments, SourceLine line) {
        Argument first = arguments.get(0);
        int dot = first.name().lastIndexOf('.');
        if (dot >= 0) {
            select(split(first.name().substring(0, dot)), line);
        }
        List<Argument> all = new ArrayList<>(arguments);
        all.set(
                0,
                new Argument(
                        first.name().substring(dot + 1),
                        new ScriptValue(first.value().text(), true)));
        more(all, line);
    }

    void batchEdit(List<Argument> arguments, SourceLine line) {
        String[] id = first(arguments).text().split("\\.", 2);
        NamePattern pattern = new NamePattern(id.length < 2 ? "" : id[1]);
        for (ScriptObject object : circuit.objects(ScriptedCircuit.objectClass(id[0].toLowerCase(Locale.ROOT)))) {
            editor.spend(1);
            if (pattern.occursIn(object.name())) {
                active = object;
                more(rest(arguments), line);
            }
        }
        editor.spend(pattern.reads() / READS_PER_STEP);
    }

    void enable(List<Argument> arguments, boolean enabled, SourceLine line) {
        String[] id = split(arguments);
        String value = enabled ? "yes" : "no";
        if (id[1].equals("*")) {
            circuit.objects(classOf(id[0])).forEach(object -> editor.set(object, "enabled", value, line));
        } else {
            select(id, line);
            editor.set(active(), "enabled", value, line);
        }
    }

    /** {@code Open} or {@code Close}, whose arguments count by position whatever they are called. */
    void operate(List<Argument> arguments, String operation, SourceLine line) {
        select(arguments, line);
        int terminal = arguments.size() > 1 ? arguments.get(1).value().integer(0, 99) : 1;
        int conductor = arguments.size() > 2 ? arguments.get(2).value().integer(0, 99) : 0;
        editor.set(active(), operation, Math.max(1, terminal) + " " + conductor, line);
    }

    /** OpenDSS has shapes and curves of its own, which a script may edit without having made them. */
    private void select(String[] id, SourceLine line) {
        if (id[0].equals("circuit")) {
            active = circuit.require(ObjectClass.VSOURCE, "source");
            return;
        }
        ObjectClass objectClass = classOf(id[0]);
        boolean builtIn = objectClass.role() == ObjectClass.Role.INERT
                || (objectClass == ObjectClass.LOADSHAPE && id[1].equals("default"));
        active = builtIn
                ? circuit.find(objectClass, id[1]).orElseGet(() -> circuit.add(objectClass, id[1], line))
                : circuit.require(objectClass, id[1]);
    }

    private ScriptObject active() {
        if (active == null) {
            throw new InputException("there is no object for this line to continue");
        }
        return active;
    }

    /** Without a class, that of the last object is meant. */
    private ObjectClass classOf(String label) {
        return label.isEmpty() && active != null ? active.objectClass() : ScriptedCircuit.objectClass(label);
    }

    private static String[] split(List<Argument> arguments) {
        return split(first(arguments).word());
    }

    private static String[] split(String id) {
        return id.contains(".") ? id.split("\\.", 2) : new String[] {"", id};
    }

    private static ScriptValue first(List<Argument> arguments) {
        if (arguments.isEmpty()) {
            throw new InputException("expected a class and a name, such as Line.L1");
        }
        return arguments.get(0).value();
    }

    private static List<Argument> rest(List<Argument> arguments) {
        return arguments.subList(1, arguments.size());
    }
}
