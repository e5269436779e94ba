package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.constants.CableScreen;
import io.gridgauge.formats.internal.opendss.constants.PlacedConductor;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import java.util.HashMap;
import java.util.Map;

/** A WireData, CNData or TSData. None of their properties has a side effect, but that one may stand in for another. */
final class DssConductor {
    private static final double AC_OVER_DC = 1.02;

    /** Of a solid round conductor. */
    private static final double GMR_OVER_RADIUS = 0.7788;

    private final Map<String, Double> numbers = new HashMap<>(Map.of("k", 2.0, "epsr", 2.3, "tapelap", 20.0));
    private final ScriptObject object;
    private LengthUnit resistanceUnit = LengthUnit.NONE;
    private LengthUnit gmrUnit = LengthUnit.NONE;
    private LengthUnit radiusUnit = LengthUnit.NONE;

    DssConductor(ScriptObject object, int moment) {
        this.object = object;
        object.replay(moment, this::set);
        gmrUnit = gmrUnit == LengthUnit.NONE ? radiusUnit : gmrUnit;
        radiusUnit = radiusUnit == LengthUnit.NONE ? gmrUnit : radiusUnit;
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        switch (property) {
            case "runits" -> resistanceUnit = LengthUnit.of(value);
            case "gmrunits" -> gmrUnit = LengthUnit.of(value);
            case "radunits" -> radiusUnit = LengthUnit.of(value);
            case "diam" -> numbers.put("radius", value.positive() / 2);
            case "k" -> numbers.put(property, (double) value.integer(1, 1000));
            // Files that OpenDSS writes have -1 for what was not given.
            default -> numbers.compute(property, (key, old) -> value.number() < 0 ? null : value.number());
        }
    }

    double amperes() {
        return numbers.getOrDefault("normamps", 0.0);
    }

    boolean isCable() {
        return object.objectClass() != ObjectClass.WIREDATA;
    }

    PlacedConductor at(double x, double height) {
        double perLength = 1 / resistanceUnit.metres;
        double ac = has("rac") || !has("rdc") ? need("rac") * perLength : AC_OVER_DC * need("rdc") * perLength;
        double dc = has("rdc") ? need("rdc") * perLength : ac / AC_OVER_DC;
        double gmr = has("gmrac") || !has("radius") ? need("gmrac") * gmrUnit.metres : GMR_OVER_RADIUS * size("radius");
        double radius = has("capradius") ? size("capradius") : has("radius") ? size("radius") : gmr / GMR_OVER_RADIUS;
        return new PlacedConductor(x, height, ac, dc, gmr, radius, isCable() ? screen() : null);
    }

    private CableScreen screen() {
        double farads = CableScreen.coaxialFarads(need("epsr"), size("diains"), size("inslayer"));
        if (object.objectClass() == ObjectClass.TSDATA) {
            return CableScreen.tape(size("diashield"), size("tapelayer"), need("tapelap"), farads);
        }
        double gmr = has("gmrstrand") ? need("gmrstrand") * gmrUnit.metres : GMR_OVER_RADIUS * size("diastrand") / 2;
        return CableScreen.concentricNeutral(
                (int) need("k"),
                need("rstrand") / resistanceUnit.metres,
                gmr,
                size("diastrand"),
                size("diacable"),
                farads);
    }

    private boolean has(String property) {
        return numbers.containsKey(property);
    }

    private double size(String property) {
        return need(property) * radiusUnit.metres;
    }

    private double need(String property) {
        Double number = numbers.get(property);
        if (number == null) {
            throw new InputException(property + " is missing").at(object.place());
        }
        return number;
    }
}
