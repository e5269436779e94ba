package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.constants.EarthModel;
import io.gridgauge.formats.internal.opendss.constants.LineConstants;
import io.gridgauge.formats.internal.opendss.constants.PlacedConductor;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A LineGeometry, or what a line's own {@code spacing} and {@code wires} amount to. */
final class DssGeometry {
    private static final class Position {
        double x;
        double height;

        @Nullable
        LengthUnit unit;

        @Nullable
        DssConductor conductor;
    }

    /** What the constants depend on. */
    private record CrossSection(List<PlacedConductor> conductors, int kept, EarthModel earth, double ohmMetres) {}

    private final CircuitSnapshot snapshot;
    private final List<Position> positions = new ArrayList<>();
    private LengthUnit lastUnit = LengthUnit.FT;
    private int selected;
    private int phases;
    private boolean reduced;
    private double amperes;

    DssGeometry(CircuitSnapshot snapshot) {
        this.snapshot = snapshot;
    }

    static DssGeometry of(ScriptObject object, CircuitSnapshot snapshot) {
        DssGeometry geometry = new DssGeometry(snapshot);
        object.replay(snapshot.moment(), geometry::set);
        return geometry;
    }

    /** The start of a line's own geometry, in which the neutrals are always reduced. */
    static DssGeometry ofSpacing(Assignment spacing, CircuitSnapshot snapshot) {
        DssGeometry geometry = new DssGeometry(snapshot);
        geometry.reduced = true;
        geometry.space(spacing, true);
        return geometry;
    }

    void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "nconds" -> resize(DssTerminals.phases(value));
            case "nphases" -> phases = DssTerminals.phases(value);
            case "cond" -> {
                selected = value.integer(1, positions.size()) - 1;
                position().unit = Objects.requireNonNullElse(position().unit, lastUnit);
            }
            case "x" -> position().x = value.number();
            case "h" -> position().height = value.number();
            case "units" -> {
                lastUnit = LengthUnit.of(value);
                position().unit = lastUnit;
            }
            case "normamps" -> amperes = Math.max(0, value.number());
            case "reduce" -> reduced = value.yes();
            case "spacing" -> space(assignment, false);
            case "wire" -> position().conductor = conductor(ObjectClass.WIREDATA, value, assignment);
            case "cncable" -> position().conductor = conductor(ObjectClass.CNDATA, value, assignment);
            case "tscable" -> position().conductor = conductor(ObjectClass.TSDATA, value, assignment);
            case "wires" -> fill(ObjectClass.WIREDATA, assignment);
            case "cncables" -> fill(ObjectClass.CNDATA, assignment);
            case "tscables" -> fill(ObjectClass.TSDATA, assignment);
            default -> throw assignment.unsupported();
        }
    }

    /** How many conductors a line of this geometry has. */
    int conductors() {
        return reduced && phases > 0 ? Math.min(phases, positions.size()) : positions.size();
    }

    /** The stated rating, or else that of the first conductor. */
    double amperes() {
        DssConductor first = positions.isEmpty() ? null : positions.get(0).conductor;
        return amperes > 0 || first == null ? amperes : first.amperes();
    }

    LineConstants perMetre(EarthModel earth, double earthOhmMetres) {
        if (positions.isEmpty()) {
            throw new InputException("the geometry has no conductors");
        }
        List<PlacedConductor> placed = new ArrayList<>();
        for (Position position : positions) {
            if (position.conductor == null) {
                throw new InputException("conductor " + (placed.size() + 1) + " has no wire or cable");
            }
            double metres = Objects.requireNonNullElse(position.unit, LengthUnit.FT).metres;
            placed.add(position.conductor.at(position.x * metres, position.height * metres));
        }
        return snapshot.lineConstants.computeIfAbsent(
                new CrossSection(placed, conductors(), earth, earthOhmMetres),
                key -> LineConstants.of(
                        placed, conductors(), earth, snapshot.options().hertz(), earthOhmMetres));
    }

    private void resize(int count) {
        positions.clear();
        Stream.generate(Position::new).limit(count).forEach(positions::add);
        selected = 0;
        lastUnit = LengthUnit.FT;
    }

    private Position position() {
        if (positions.isEmpty()) {
            throw new InputException("nconds must come first");
        }
        return positions.get(selected);
    }

    private void space(Assignment assignment, boolean takesItsSize) {
        ScriptObject spacing = snapshot.named(ObjectClass.LINESPACING, assignment.value(), assignment);
        int moment = snapshot.moment();
        snapshot.spend(spacing, moment);
        spacing.replay(moment, any -> {});
        int count = spacing.value("nconds", moment, DssTerminals::phases, 3);
        if (takesItsSize) {
            resize(count);
            phases = spacing.value("nphases", moment, DssTerminals::phases, 3);
        }
        double[] x = spacing.value("x", moment, ScriptValue::numbers, new double[0]);
        double[] heights = spacing.value("h", moment, ScriptValue::numbers, new double[0]);
        if (count != positions.size() || x.length < count || heights.length < count) {
            throw new InputException(
                    spacing.id() + " needs an x and an h for each of " + positions.size() + " conductors");
        }
        lastUnit = spacing.value("units", moment, LengthUnit::of, LengthUnit.FT);
        for (int i = 0; i < count; i++) {
            positions.get(i).x = x[i];
            positions.get(i).height = heights[i];
            positions.get(i).unit = lastUnit;
        }
    }

    /** Cables are the phases. Wires are all the conductors or, after cables, the bare neutrals beside them. */
    private void fill(ObjectClass kind, Assignment assignment) {
        List<ScriptValue> names = assignment.value().items();
        DssConductor head = positions.isEmpty() ? null : positions.get(0).conductor;
        int first = kind == ObjectClass.WIREDATA && head != null && head.isCable() ? phases : 0;
        if (first + names.size() > positions.size()) {
            throw assignment.value().wrong("at most " + Math.max(0, positions.size() - first) + " names");
        }
        for (int i = 0; i < names.size(); i++) {
            positions.get(first + i).conductor = conductor(kind, names.get(i), assignment);
        }
    }

    private DssConductor conductor(ObjectClass kind, ScriptValue name, Assignment assignment) {
        ScriptObject object = snapshot.named(kind, name, assignment);
        int moment = snapshot.moment();
        return snapshot.shared(object, moment, DssConductor.class, () -> new DssConductor(object, moment));
    }
}
