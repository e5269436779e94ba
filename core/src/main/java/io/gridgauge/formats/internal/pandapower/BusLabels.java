package io.gridgauge.formats.internal.pandapower;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.grid.Network;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names and coordinates of buses. They change no result, so one that cannot be used is passed over. */
final class BusLabels {
    private static final int MAX_NAME_LENGTH = 200;
    private static final String NUMBER = "\\s*+(-?\\d{1,20}+(?:\\.\\d++)?+(?:[eE][-+]?\\d{1,2}+)?+)\\s*+";

    /** The GeoJSON point of version 3. */
    private static final Pattern POINT =
            Pattern.compile("\"coordinates\"\\s*+:\\s*+\\[" + NUMBER + "," + NUMBER + "[],]");

    private BusLabels() {}

    static void addTo(Network.Builder network, String bus, JsonRow row) {
        String name = row.text("name").replaceAll("[\\p{Cc}\\uFFFD]", " ").strip();
        if (!name.isEmpty() && name.length() <= MAX_NAME_LENGTH) {
            network.name(bus, name);
        }
        Matcher point =
                POINT.matcher(row.node("geo").isObject() ? row.node("geo").toString() : row.text("geo"));
        if (point.find()) {
            place(network, bus, Double.parseDouble(point.group(1)), Double.parseDouble(point.group(2)));
        }
    }

    /** Reads the table of coordinates that version 2 has. */
    static void addGeodata(Network.Builder network, DataFrames tables, Set<String> buses) {
        tables.each("bus_geodata", (bus, row) -> {
            if (buses.contains(bus)) {
                place(
                        network,
                        bus,
                        row.node("x").asDouble(Double.NaN),
                        row.node("y").asDouble(Double.NaN));
            }
        });
    }

    private static void place(Network.Builder network, String bus, double x, double y) {
        if (Math.abs(x) + Math.abs(y) < 1e20) {
            network.position(bus, new Network.Position(x, y));
        }
    }
}
