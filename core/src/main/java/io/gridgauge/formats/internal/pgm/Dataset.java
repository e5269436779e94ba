package io.gridgauge.formats.internal.pgm;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.InputException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The components of a power-grid-model input dataset, whose rows may be objects or, in compact form, arrays. */
public final class Dataset {
    /** What is read, and what takes no part in power-grid-model's own default calculation either. */
    private static final Set<String> KNOWN = Set.of(
            "node",
            "line",
            "asym_line",
            "link",
            "generic_branch",
            "transformer",
            "three_winding_transformer",
            "source",
            "shunt",
            "sym_load",
            "asym_load",
            "sym_gen",
            "asym_gen",
            "voltage_regulator",
            "sym_voltage_sensor",
            "asym_voltage_sensor",
            "sym_power_sensor",
            "asym_power_sensor",
            "sym_current_sensor",
            "asym_current_sensor",
            "transformer_tap_regulator",
            "fault");

    private final JsonNode root;

    /** Checks the dataset's kind, that every component is supported, and that no id is used twice. */
    public Dataset(JsonNode root) {
        this.root = root;
        String version = root.path("version").asText();
        if (!version.startsWith("1.")) {
            throw new InputException("only version 1 of power-grid-model's format is supported, not " + quote(version));
        }
        if (!root.path("type").asText().equals("input")
                || root.path("is_batch").asBoolean()
                || !root.path("data").isObject()) {
            throw new InputException("only a single power-grid-model dataset of type 'input' can be read");
        }
        Set<String> ids = new HashSet<>();
        for (Map.Entry<String, JsonNode> component : root.path("data").properties()) {
            each(component.getKey(), (id, row) -> {
                if (!KNOWN.contains(component.getKey())) {
                    throw new InputException("this kind of component is not supported");
                }
                if (!ids.add(id)) {
                    throw new InputException("another component has the same id");
                }
            });
        }
    }

    /** Whether this is a dataset in power-grid-model's deprecated form, which has the components at the top. */
    public static boolean isUnwrapped(JsonNode root) {
        return root.path("node").isArray();
    }

    public static boolean recognises(JsonNode root) {
        return root.has("data") && root.has("type") && root.has("version");
    }

    /** Visits each row with its id, and puts the component's name in front of any complaint. */
    void each(String component, BiConsumer<String, JsonRow> action) {
        JsonNode rows = root.path("data").path(component);
        String name = KNOWN.contains(component) ? component : quote(component);
        String place = name;
        try {
            if (!rows.isArray() && !rows.isMissingNode()) {
                throw new InputException("expected a list");
            }
            Map<String, Integer> attributes =
                    JsonRow.positions(root.path("attributes").path(component));
            for (int i = 0; i < rows.size(); i++) {
                place = name + " row " + (i + 1);
                JsonRow row = rows.path(i).isObject()
                        ? JsonRow.ofObject(rows.path(i))
                        : JsonRow.ofArray(attributes, rows.path(i));
                String id = row.id("id");
                place = name + " " + id;
                action.accept(id, row);
            }
        } catch (InputException e) {
            throw e.at(place);
        }
    }
}
