package io.gridgauge.formats;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.feeder.FeederReader;
import io.gridgauge.formats.internal.matpower.MatpowerReader;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.formats.internal.pandapower.PandapowerReader;
import io.gridgauge.formats.internal.pgm.Dataset;
import io.gridgauge.formats.internal.pgm.PgmReader;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Reads a network in any supported format, which is told from the content and not from the file's name. */
public final class NetworkFiles {
    /** The names of the networks that need no file. */
    public static final List<String> BUILT_IN = List.of("case9", "case14", "case33bw");

    private static final int MAX_NAME_LENGTH = 200;

    private NetworkFiles() {}

    /**
     * Reads a built-in network, or else a file.
     *
     * @throws InputException naming the file, the place in it and the fault
     */
    public static Network read(String pathOrBuiltInName) {
        if (BUILT_IN.contains(pathOrBuiltInName)) {
            return builtIn(pathOrBuiltInName);
        }
        try {
            Path file = Path.of(pathOrBuiltInName);
            if (Files.notExists(file)) {
                throw new InputException(pathOrBuiltInName + ": there is no such file, and the built-in networks are "
                        + String.join(", ", BUILT_IN));
            }
            return read(file);
        } catch (InvalidPathException e) {
            throw new InputException(NetworkText.quote(pathOrBuiltInName) + " is not a path: " + e.getReason(), e);
        }
    }

    /**
     * Reads a file. Unless it is a feeder file, which states a name, the network is named after it.
     *
     * @throws InputException naming the file, the place in it and the fault
     */
    public static Network read(Path file) {
        try {
            return parse(NetworkText.read(file), nameOf(file));
        } catch (InputException e) {
            throw e.at(file.toString());
        }
    }

    static Network parse(String text, String name) {
        if (Json.recognises(text)) {
            return parseJson(text, name);
        }
        if (FeederReader.recognises(text)) {
            return FeederReader.read(text);
        }
        if (MatpowerReader.recognises(text)) {
            return MatpowerReader.read(text, name);
        }
        throw new InputException((text.isBlank() ? "the file is empty" : "the format is unknown")
                + ": expected a feeder file that starts with '" + FeederReader.HEADER
                + "', a MATPOWER case (.m), or the JSON of pandapower or power-grid-model");
    }

    private static Network parseJson(String text, String name) {
        Json json = new Json();
        JsonNode root = json.parse(text);
        if (PandapowerReader.recognises(root)) {
            return PandapowerReader.read(json, root, name);
        }
        if (Dataset.recognises(root)) {
            return PgmReader.read(new Dataset(root), name);
        }
        throw new InputException("this JSON is neither from pandapower's to_json nor a power-grid-model input dataset");
    }

    private static String nameOf(Path file) {
        String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
        name = name.replaceAll("[\\p{Cc}\\uFFFD]", "");
        return name.isBlank() || name.length() > MAX_NAME_LENGTH ? "network" : name;
    }

    private static Network builtIn(String name) {
        try (InputStream in = Objects.requireNonNull(NetworkFiles.class.getResourceAsStream(name + ".feeder"), name)) {
            return FeederFile.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
