package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.commands.ScriptedCircuit;
import io.gridgauge.formats.internal.opendss.constants.LineConstants;
import io.gridgauge.formats.internal.opendss.script.ScriptFiles;
import io.gridgauge.formats.internal.opendss.script.ScriptNotices;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A script's circuit as it was at one moment, with what its elements share. */
public final class CircuitSnapshot {
    /** Bounds what lines and loads may replay of the objects that they name. */
    private static final int MAX_REPLAYED = 20_000_000;

    /** Those of the most three-phase lines that a network may have. */
    private static final int MAX_MATRIX_ENTRIES = 9 * Network.MAX_ELEMENTS;

    /** An object after so many edits, as read into a type. */
    private record Version(ScriptObject object, int edits, Class<?> type) {}

    final ScriptedCircuit circuit;
    final ScriptFiles files;
    final Map<Object, LineConstants> lineConstants = new HashMap<>();
    private final int moment;
    private final ScriptNotices notices;
    private final CircuitOptions options;
    private final Map<Version, Object> versions = new HashMap<>();
    private Map<String, Double> basesKv = Map.of();
    private long replayed;
    private int matrixEntries;

    public CircuitSnapshot(ScriptedCircuit circuit, int moment, ScriptFiles files, ScriptNotices notices) {
        this.circuit = circuit;
        this.moment = moment;
        this.files = files;
        this.notices = notices;
        options = new CircuitOptions(circuit, moment);
    }

    /** The same circuit at another moment, of which nothing is remarked. */
    public CircuitSnapshot at(int earlier) {
        return new CircuitSnapshot(circuit, earlier, files, new ScriptNotices());
    }

    public ScriptedCircuit circuit() {
        return circuit;
    }

    public int moment() {
        return moment;
    }

    public CircuitOptions options() {
        return options;
    }

    /** The objects that had been made by then, in that order. */
    public Stream<ScriptObject> objects() {
        return circuit.objects().stream().takeWhile(object -> object.line().order() <= moment);
    }

    /** The enabled objects of a class. */
    public Stream<ScriptObject> enabled(ObjectClass objectClass) {
        return circuit.objects(objectClass).stream()
                .filter(object -> object.line().order() <= moment && object.isEnabled(moment));
    }

    public void remark(ScriptObject object, String remark) {
        notices.add(object.place(), remark);
    }

    public void remark(Object place, String remark) {
        notices.add(place, remark);
    }

    /** Takes the buses' nominal voltages, once they are known. */
    public void useBases(Map<String, Double> kvByBus) {
        basesKv = kvByBus;
    }

    /** Between lines. A bus with nothing but loads on it is dead, and any base will do for it. */
    public double baseKv(String bus) {
        return basesKv.getOrDefault(bus, 1.0);
    }

    /** The object that an assignment names, which must have been made before it. */
    ScriptObject named(ObjectClass objectClass, ScriptValue name, Assignment assignment) {
        ScriptObject object = circuit.require(objectClass, name.word());
        if (object.line().order() > assignment.line().order()) {
            throw new InputException(object.id() + " is made only later, at " + object.line());
        }
        return object;
    }

    /** What an object that many may name was at a moment. It is read once for each of its states. */
    <T> T shared(ScriptObject object, int when, Class<T> type, Supplier<T> reader) {
        Version version = new Version(object, object.editsUpTo(when), type);
        Object value = versions.get(version);
        if (value == null) {
            spend(object, when);
            value = reader.get();
            versions.put(version, value);
        }
        return type.cast(value);
    }

    /** Accounts for an element's matrix before room is made for it. */
    void countMatrixEntries(int count) {
        matrixEntries += count;
        if (matrixEntries > MAX_MATRIX_ENTRIES) {
            throw new InputException(
                    "the elements' matrices may have at most " + MAX_MATRIX_ENTRIES + " entries in all");
        }
    }

    /** Accounts for replaying an object on behalf of another. */
    void spend(ScriptObject object, int when) {
        replayed += object.editsUpTo(when);
        object.assignments(when)
                .forEach(each -> replayed += 1 + each.value().text().length() / 16);
        if (replayed > MAX_REPLAYED) {
            throw new InputException("the script edits and reuses its codes too often to be read");
        }
    }
}
