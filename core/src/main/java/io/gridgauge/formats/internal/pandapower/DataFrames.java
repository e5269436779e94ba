package io.gridgauge.formats.internal.pandapower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A pandapower network's tables, each of which is a JSON text inside the JSON. Remembers which ones were read. */
final class DataFrames {
    /** Tables that name buses or elements, but take no part in pandapower's own power flow. */
    private static final Set<String> PASSIVE = Set.of("measurement", "controller", "group", "poly_cost", "pwl_cost");

    private final Json json;
    private final JsonNode net;
    private final Set<String> read = new HashSet<>(PASSIVE);
    private final Map<String, JsonNode> parsed = new HashMap<>();

    DataFrames(Json json, JsonNode root) {
        this.json = json;
        net = content(root);
    }

    /** Whether the network is from version 1, which had other columns and units. */
    boolean outdated() {
        return net.has("sn_kva") && !net.has("sn_mva");
    }

    /** Says what pandapower's own power flow could be told to use, and this reader does not. */
    void noteUnused(Consumer<String> notices) {
        List<String> options = new ArrayList<>();
        net.path("user_pf_options").fieldNames().forEachRemaining(name -> options.add(quote(name)));
        if (!options.isEmpty()) {
            notices.accept("user_pf_options are ignored, and runpp's defaults hold: "
                    + String.join(", ", options.subList(0, Math.min(10, options.size()))));
        }
        int controllers = rows("controller");
        if (controllers > 0) {
            notices.accept("the table 'controller' (" + controllers
                    + " rows) is ignored: taps and set points stay as the file has them");
        }
    }

    /** The network's own values, such as its frequency. */
    JsonRow settings() {
        return JsonRow.ofObject(net);
    }

    /** Visits each row with its index, and puts the element's name in front of any complaint. */
    void each(String name, BiConsumer<String, JsonRow> action) {
        read.add(name);
        if (!net.has(name)) {
            return;
        }
        String place = "table " + quote(name);
        try {
            JsonNode table = table(name);
            JsonNode data = table.path("data");
            if (!data.isArray() || data.size() != table.path("index").size()) {
                throw new InputException("expected columns, an index and data of the same length");
            }
            Map<String, Integer> columns = JsonRow.positions(table.path("columns"));
            for (int i = 0; i < data.size(); i++) {
                String index = JsonRow.id("the index", table.path("index").path(i));
                place = "table " + quote(name) + ", index " + index;
                action.accept(index, JsonRow.ofArray(columns, data.path(i)));
            }
        } catch (InputException e) {
            throw e.at(place);
        }
    }

    /** Refuses any element in service in a table that was not read, so that none is dropped unseen. */
    void refuseUnread() {
        for (Map.Entry<String, JsonNode> entry : net.properties()) {
            String name = entry.getKey();
            if (!read.contains(name) && !name.startsWith("res_") && !name.startsWith("_") && holdsElements(name)) {
                each(name, (index, row) -> {
                    if (row.flag("in_service", true)) {
                        throw new InputException(
                                "this kind of element is not supported; replace it or take it out of service");
                    }
                });
            }
        }
    }

    /** Elements, unlike a user's own notes, can be in service or are connected to a bus. */
    private boolean holdsElements(String name) {
        JsonNode table = net.path(name);
        if (!table.path("_class").asText().endsWith("DataFrame")) {
            return false;
        }
        try {
            return JsonRow.positions(table(name).path("columns")).keySet().stream()
                    .anyMatch(Set.of("in_service", "bus", "from_bus", "hv_bus")::contains);
        } catch (InputException e) {
            throw e.at("table " + quote(name));
        }
    }

    int rows(String name) {
        return table(name).path("index").size();
    }

    /** Parses a table once, since the file has one allowance of tokens. */
    private JsonNode table(String name) {
        return parsed.computeIfAbsent(name, key -> content(net.path(key)));
    }

    /** What pandapower has wrapped with a class name: an object, or JSON in a string. */
    JsonNode content(JsonNode wrapper) {
        JsonNode object = wrapper.path("_object");
        return object.isTextual() ? json.parse(object.textValue()) : object;
    }
}
