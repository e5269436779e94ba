package io.gridgauge.formats.internal.pandapower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.Row;
import io.gridgauge.grid.InputException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** A pandapower network's tables, each of which is a JSON text inside the JSON. Remembers which ones were read. */
final class Tables {
    /** Tables that name buses or elements, but take no part in pandapower's own power flow. */
    private static final Set<String> PASSIVE = Set.of("measurement", "controller", "group", "poly_cost", "pwl_cost");

    private final Json json;
    private final JsonNode net;
    private final Set<String> read = new HashSet<>(PASSIVE);

    Tables(Json json, JsonNode root) {
        this.json = json;
        net = content(root);
    }

    /** The network's own values, such as its frequency. */
    Row settings() {
        return Row.ofObject(net);
    }

    /** Visits each row with its index, and puts the element's name in front of any complaint. */
    void each(String name, BiConsumer<String, Row> action) {
        read.add(name);
        if (!net.has(name)) {
            return;
        }
        String place = "table " + quote(name);
        try {
            JsonNode table = content(net.path(name));
            JsonNode data = table.path("data");
            if (!data.isArray() || data.size() != table.path("index").size()) {
                throw new InputException("expected columns, an index and data of the same length");
            }
            Map<String, Integer> columns = Row.positions(table.path("columns"));
            for (int i = 0; i < data.size(); i++) {
                String index = Row.id("the index", table.path("index").path(i));
                place = "table " + quote(name) + ", index " + index;
                action.accept(index, Row.ofArray(columns, data.path(i)));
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
            return Row.positions(content(table).path("columns")).keySet().stream()
                    .anyMatch(Set.of("in_service", "bus", "from_bus", "hv_bus")::contains);
        } catch (InputException e) {
            throw e.at("table " + quote(name));
        }
    }

    private JsonNode content(JsonNode wrapper) {
        JsonNode object = wrapper.path("_object");
        return object.isTextual() ? json.parse(object.textValue()) : object;
    }
}
