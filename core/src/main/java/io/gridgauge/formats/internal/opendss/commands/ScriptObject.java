package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * An object of the script, as the history of its edits. Properties act from left to right and have side effects, so final
 * values would not do; and a line takes its code as it was at that moment. A moment is the {@link SourceLine#order} of a
 * statement.
 */
public final class ScriptObject {
    /** The moment at which the script has ended. */
    public static final int END = Integer.MAX_VALUE;

    private static final Pattern PLACED = Pattern.compile("line \\d++( of [^:]++)?+:");

    /** A statement's assignments. Those that {@code like} copies replace all that came before. */
    private record Edit(int moment, List<Assignment> assignments, boolean replaces) {}

    private final ObjectClass objectClass;
    private final String name;
    private final SourceLine line;
    private final List<Edit> edits = new ArrayList<>(1);

    ScriptObject(ObjectClass objectClass, String name, SourceLine line) {
        this.objectClass = objectClass;
        this.name = name;
        this.line = line;
    }

    public ObjectClass objectClass() {
        return objectClass;
    }

    public String name() {
        return name;
    }

    /** Such as {@code line.650632}. */
    public String id() {
        return objectClass.label() + "." + name;
    }

    /** Where it was made. */
    public SourceLine line() {
        return line;
    }

    /** Adds an edit, after all others up to its moment. */
    public void edit(int moment, List<Assignment> assignments) {
        edits.add(editsUpTo(moment), new Edit(moment, List.copyOf(assignments), false));
    }

    void replace(int moment, List<Assignment> assignments) {
        edits.add(new Edit(moment, List.copyOf(assignments), true));
    }

    /** How many edits it had had by a moment: the same number means the same state. */
    public int editsUpTo(int moment) {
        int low = 0;
        int high = edits.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (edits.get(middle).moment <= moment) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The assignments that made it what it was at a moment. */
    public List<Assignment> assignments(int moment) {
        int end = editsUpTo(moment);
        int start = end;
        while (start > 0 && (start == end || !edits.get(start).replaces)) {
            start--;
        }
        List<Assignment> all = new ArrayList<>();
        edits.subList(start, end).forEach(edit -> all.addAll(edit.assignments));
        return all;
    }

    public Optional<Assignment> last(String property, int moment) {
        return assignments(moment).stream()
                .filter(each -> each.property().equals(property))
                .reduce((earlier, later) -> later);
    }

    /** The last value of a property that has no side effects. */
    public <T> T value(String property, int moment, Function<ScriptValue, T> reader, T fallback) {
        return last(property, moment)
                .map(found -> located(found, () -> reader.apply(found.value())))
                .orElse(fallback);
    }

    public boolean isEnabled(int moment) {
        return value("enabled", moment, ScriptValue::yes, true);
    }

    /** Gives each assignment up to a moment in turn, and puts its place in front of any complaint about it. */
    public void replay(int moment, Consumer<Assignment> action) {
        replay(moment, action, () -> {});
    }

    /** The same, with something to do at the end of each statement. */
    public void replay(int moment, Consumer<Assignment> action, Runnable afterStatement) {
        List<Assignment> all = assignments(moment);
        for (int i = 0; i < all.size(); i++) {
            Assignment assignment = all.get(i);
            String property = assignment.property();
            boolean switching = property.equals(Assignment.OPEN) || property.equals(Assignment.CLOSE);
            if (!switching && objectClass.properties().position(property) < 0) {
                throw new InputException("there is no property " + quote(property)).at(place(assignment.line()));
            }
            if (!switching && !property.equals("enabled")) {
                located(assignment, () -> {
                    action.accept(assignment);
                    return assignment;
                });
            }
            if (i + 1 == all.size()
                    || all.get(i + 1).line().order() != assignment.line().order()) {
                afterStatement.run();
            }
        }
    }

    /** Whether a complaint already starts with a line of the script. */
    public static boolean hasPlace(InputException complaint) {
        return PLACED.matcher(String.valueOf(complaint.getMessage())).lookingAt();
    }

    /** Where it was made, and its id, for a message. */
    public String place() {
        return place(line);
    }

    private String place(SourceLine where) {
        return objectClass == ObjectClass.SET ? where.toString() : where + ": " + id();
    }

    private <T> T located(Assignment assignment, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw hasPlace(e) ? e : e.at(place(assignment.line()) + ": " + assignment.property());
        }
    }
}
