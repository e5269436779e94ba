package io.gridgauge.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.pandapower.PandapowerReader;
import io.gridgauge.formats.internal.pgm.Dataset;
import io.gridgauge.formats.internal.pgm.PgmReader;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.util.function.Consumer;

/** Tells the JSON of pandapower from that of power-grid-model, and reads it. */
final class JsonNetworks {
    private JsonNetworks() {}

    /**
     * Reads a network.
     *
     * @param phases whether to make a multi-phase network, of the zero-sequence and per-phase data
     * @param notices is told of what was passed over and could matter
     */
    static Network read(String text, String name, boolean phases, Consumer<String> notices) {
        Json json = new Json();
        JsonNode root = json.parse(text);
        if (PandapowerReader.recognises(root)) {
            return PandapowerReader.read(json, root, name, phases, notices);
        }
        if (Dataset.recognises(root)) {
            return PgmReader.read(new Dataset(root), name, phases, notices);
        }
        if (Dataset.isUnwrapped(root)) {
            throw new InputException(
                    "this is in power-grid-model's deprecated form, without 'version', 'type' and 'data'; "
                            + "save it again with json_serialize_to_file");
        }
        throw new InputException("this JSON is neither from pandapower's to_json nor a power-grid-model input dataset");
    }
}
