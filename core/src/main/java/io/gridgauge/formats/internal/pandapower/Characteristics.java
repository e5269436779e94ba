package io.gridgauge.formats.internal.pandapower;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.model.Require;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The curves on which version 2 of pandapower lets a transformer's short-circuit voltages follow its tap. */
final class Characteristics {
    private static final List<String> COLUMNS = Stream.of("", "_hv", "_mv", "_lv")
            .flatMap(side -> Stream.of("vk" + side + "_percent", "vkr" + side + "_percent"))
            .toList();

    private final DataFrames tables;
    private final Map<String, JsonRow> rows = new HashMap<>();
    private final Map<String, Curve> curves = new HashMap<>();

    /** Points by rising x. */
    private record Curve(List<Double> x, List<Double> y, boolean smooth) {
        /** Straight between the points or, if smooth, on the parabola through the nearest three. */
        double at(double tap) {
            int order = Math.min(x.size(), smooth ? 3 : 2);
            int first = 0;
            while (first + order < x.size() && x.get(first + 1) < tap) {
                first++;
            }
            double position = smooth ? tap : Math.max(x.get(0), Math.min(x.get(x.size() - 1), tap));
            double value = 0;
            for (int i = first; i < first + order; i++) {
                double weight = 1;
                for (int j = first; j < first + order; j++) {
                    weight *= i == j ? 1 : (position - x.get(j)) / (x.get(i) - x.get(j));
                }
                value += weight * y.get(i);
            }
            return value;
        }
    }

    Characteristics(DataFrames tables) {
        this.tables = tables;
        tables.each("characteristic", rows::put);
    }

    /** A transformer's row with the short-circuit voltages of a tap position. */
    JsonRow at(JsonRow transformer, double tap) {
        Map<String, Double> values = new HashMap<>();
        for (String column : COLUMNS) {
            if (transformer.has(column + "_characteristic")) {
                values.put(
                        column,
                        curves.computeIfAbsent(transformer.id(column + "_characteristic"), this::curve)
                                .at(tap));
            }
        }
        return transformer.with(values);
    }

    private Curve curve(String index) {
        JsonRow row = rows.get(index);
        if (row == null) {
            throw new InputException("there is no characteristic " + index);
        }
        JsonNode object = row.node("object");
        JsonNode fields = tables.content(object);
        List<Double> x = numbers(fields.path("x_vals"));
        List<Double> y = numbers(fields.path("y_vals"));
        if (x.isEmpty()
                || x.size() != y.size()
                || IntStream.range(1, x.size()).anyMatch(i -> !(x.get(i - 1) < x.get(i)))) {
            throw new InputException("characteristic " + index + " needs rising x_vals, and as many y_vals");
        }
        boolean straight = fields.path("kwargs").path("kind").asText().equals("linear");
        return new Curve(x, y, object.path("_class").asText().contains("Spline") && !straight);
    }

    /** A list or a NumPy array, of plain or NumPy numbers. */
    private List<Double> numbers(JsonNode list) {
        List<Double> numbers = new ArrayList<>();
        for (JsonNode item : list.isObject() ? tables.content(list) : list) {
            numbers.add((item.isObject() ? item.path("_object") : item).asDouble(Double.NaN));
        }
        Require.that(
                numbers.size() <= TapChanger.MAX_TABLE_ROWS,
                "a characteristic has at most " + TapChanger.MAX_TABLE_ROWS + " points");
        return numbers;
    }
}
