package io.gridgauge.formats.internal.network;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** One element of a JSON table, with its values by name. A value that is absent, null or NaN counts as not given. */
public final class JsonRow {
    private final Function<String, JsonNode> cells;

    private JsonRow(Function<String, JsonNode> cells) {
        this.cells = cells;
    }

    public static JsonRow ofObject(JsonNode object) {
        return new JsonRow(object::path);
    }

    /** An array whose positions have the names that {@link #positions} found. */
    public static JsonRow ofArray(Map<String, Integer> positions, JsonNode array) {
        if (!array.isArray() || array.size() != positions.size()) {
            throw new InputException("a row must have one value for each of the " + positions.size() + " columns");
        }
        return new JsonRow(name -> array.path(positions.getOrDefault(name, -1)));
    }

    /** The position of each name in an array of names. */
    public static Map<String, Integer> positions(JsonNode names) {
        Map<String, Integer> positions = new HashMap<>();
        for (JsonNode name : names) {
            if (positions.put(name.isValueNode() ? name.asText() : name.toString(), positions.size()) != null) {
                throw new InputException("there are two columns " + quote(name.asText()));
            }
        }
        return positions;
    }

    /** A whole number, as an id. */
    public static String id(String name, JsonNode value) {
        if (!value.isNumber() || !value.canConvertToExactIntegral() || !value.canConvertToLong()) {
            throw wrong(name, "a whole number", value);
        }
        return Long.toString(value.longValue());
    }

    public String id(String name) {
        return id(name, cells.apply(name));
    }

    /** A cell as the file has it. */
    public JsonNode node(String name) {
        return cells.apply(name);
    }

    /** This row with some numbers replaced. */
    public JsonRow with(Map<String, Double> numbers) {
        return new JsonRow(
                name -> numbers.containsKey(name) ? DoubleNode.valueOf(numbers.get(name)) : cells.apply(name));
    }

    /** Whether the table has this column at all. */
    public boolean hasColumn(String name) {
        return !cells.apply(name).isMissingNode();
    }

    public boolean has(String name) {
        return isGiven(cells.apply(name));
    }

    public double number(String name) {
        return number(name, cells.apply(name));
    }

    public double number(String name, double fallback) {
        return has(name) ? number(name) : fallback;
    }

    public double positive(String name) {
        double value = number(name);
        if (value <= 0) {
            throw new InputException(name + " must be positive, not " + value);
        }
        return value;
    }

    public double positive(String name, double fallback) {
        return has(name) ? positive(name) : fallback;
    }

    /** Two values as one complex number; each is zero if it is not given. */
    public Complex complexOrZero(String reName, String imName) {
        return new Complex(number(reName, 0), number(imName, 0));
    }

    public Complex complex(String reName, String imName) {
        return new Complex(number(reName), number(imName));
    }

    /** A value for each of three phases, where one number stands for all three; NaN for any that is not given. */
    public double[] phases(String name) {
        JsonNode value = cells.apply(name);
        if (value.isArray() && value.size() != 3) {
            throw new InputException(name + " must have three values, not " + value.size());
        }
        double[] phases = new double[3];
        for (int phase = 0; phase < phases.length; phase++) {
            JsonNode cell = value.isArray() ? value.path(phase) : value;
            phases[phase] = isGiven(cell) ? number(name, cell) : Double.NaN;
        }
        return phases;
    }

    public boolean flag(String name, boolean fallback) {
        JsonNode value = cells.apply(name);
        if (value.isBoolean() || !isGiven(value)) {
            return value.isBoolean() ? value.booleanValue() : fallback;
        }
        if (!value.isNumber() || (value.doubleValue() != 0 && value.doubleValue() != 1)) {
            throw wrong(name, "true, false, 1 or 0", value);
        }
        return value.doubleValue() == 1;
    }

    /** Empty if it is not given. */
    public String text(String name) {
        return has(name) ? cells.apply(name).asText() : "";
    }

    private static boolean isGiven(JsonNode value) {
        return !value.isMissingNode() && !value.isNull() && !(value.isNumber() && Double.isNaN(value.doubleValue()));
    }

    private static double number(String name, JsonNode value) {
        if (value.isNumber() && isGiven(value)) {
            return value.doubleValue() + 0.0;
        }
        return switch (value.asText()) {
            case "inf", "+inf" -> Double.POSITIVE_INFINITY;
            case "-inf" -> Double.NEGATIVE_INFINITY;
            default -> throw wrong(name, "a number", value);
        };
    }

    private static InputException wrong(String name, String wanted, JsonNode value) {
        String found = value.isContainerNode() ? "a list or an object" : quote(value.asText());
        return new InputException(name + (isGiven(value) ? " must be " + wanted + ", not " + found : " is missing"));
    }
}
