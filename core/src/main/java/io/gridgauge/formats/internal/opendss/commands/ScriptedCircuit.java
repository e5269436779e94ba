package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** All that a script has said since it last cleared its circuit. */
public final class ScriptedCircuit {
    static final int MAX_OBJECTS = 250_000;

    /** A bus's position on a map or a drawing, with x to the east and y to the north. */
    public record Position(double x, double y) {}

    private final Map<ObjectClass, Map<String, ScriptObject>> byClass = new EnumMap<>(ObjectClass.class);
    private final List<ScriptObject> inOrder = new ArrayList<>();
    private final ScriptObject options;
    final Map<String, Position> positions = new HashMap<>();
    final Map<String, Double> statedBasesKv = new HashMap<>();
    final TreeSet<Integer> controlledSolutions = new TreeSet<>();

    @Nullable
    SourceLine baseCalculation;

    @Nullable
    SourceLine ratingFromBases;

    ScriptedCircuit(SourceLine start) {
        options = new ScriptObject(ObjectClass.SET, "", start);
    }

    /** The objects in the order in which they were made. */
    public List<ScriptObject> objects() {
        return inOrder;
    }

    public Collection<ScriptObject> objects(ObjectClass objectClass) {
        return byClass.getOrDefault(objectClass, Map.of()).values();
    }

    public Optional<ScriptObject> find(ObjectClass objectClass, String name) {
        return Optional.ofNullable(byClass.getOrDefault(objectClass, Map.of()).get(name));
    }

    public ScriptObject require(ObjectClass objectClass, String name) {
        return find(objectClass, name)
                .orElseThrow(() -> new InputException("there is no " + objectClass.label() + " " + quote(name)));
    }

    /** The object of an id such as {@code Line.L1}. */
    public ScriptObject require(ScriptValue id) {
        String[] parts = id.word().split("\\.", 2);
        if (parts.length < 2) {
            throw id.wrong("a class and a name, such as Line.L1");
        }
        return require(objectClass(parts[0]), parts[1]);
    }

    /** The options of {@code Set}. */
    public ScriptObject options() {
        return options;
    }

    /** By bus. */
    public Map<String, Position> positions() {
        return positions;
    }

    /** By bus, the line-to-line bases that {@code SetkVBase} gave. */
    public Map<String, Double> statedBasesKv() {
        return statedBasesKv;
    }

    /** The last {@code CalcVoltageBases}. */
    public Optional<SourceLine> baseCalculation() {
        return Optional.ofNullable(baseCalculation);
    }

    /** The moment of the last {@code Solve} before another at which controls could act; -1 if there was none. */
    public int controlledSolutionBefore(int moment) {
        return Objects.requireNonNullElse(controlledSolutions.lower(moment), -1);
    }

    /** The last {@code SetLoadAndGenKV}. */
    public Optional<SourceLine> ratingFromBases() {
        return Optional.ofNullable(ratingFromBases);
    }

    boolean hasSource() {
        return !objects(ObjectClass.VSOURCE).isEmpty();
    }

    ScriptObject add(ObjectClass objectClass, String name, SourceLine line) {
        if (inOrder.size() == MAX_OBJECTS) {
            throw new InputException("a circuit has at most " + MAX_OBJECTS + " objects");
        }
        ScriptObject object = new ScriptObject(objectClass, name, line);
        byClass.computeIfAbsent(objectClass, key -> new LinkedHashMap<>()).put(name, object);
        inOrder.add(object);
        return object;
    }

    static ObjectClass objectClass(String label) {
        return ObjectClass.named(label)
                .orElseThrow(() -> new InputException("there is no class of objects " + quote(label)));
    }
}
