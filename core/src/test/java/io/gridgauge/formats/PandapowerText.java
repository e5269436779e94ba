package io.gridgauge.formats;

/** Writes small networks in pandapower's JSON, with buses 3 and 35. */
final class PandapowerText {
    private PandapowerText() {}

    static String net(double kv, String tables) {
        String buses = frame("bus", "{'columns': ['vn_kv'], 'index': [3, 35], 'data': [[" + kv + "], [" + kv + "]]}");
        return "{\"_class\": \"pandapowerNet\", \"_object\": {" + buses + tables + "\"f_hz\": 50}}";
    }

    /** A table of one row, with index 4. */
    static String table(String name, String columns, String row) {
        return frame(
                name, "{'columns': ['" + columns.replace(" ", "', '") + "'], 'index': [4], 'data': [[" + row + "]]}");
    }

    static String frame(String name, String json) {
        return "\"" + name + "\": {\"_class\": \"DataFrame\", \"_object\": \"" + json.replace("'", "\\\"") + "\"}, ";
    }
}
