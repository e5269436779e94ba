package io.gridgauge.formats;

import io.gridgauge.formats.internal.feeder.FeederReader;
import io.gridgauge.formats.internal.matpower.MatpowerReader;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.formats.internal.opendss.OpenDssReader;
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
import java.util.function.Consumer;

/** Reads a network in any supported format, which is told from the content and not from the file's name. */
public final class NetworkFiles {
    /** The names of the networks that need no file. */
    public static final List<String> BUILT_IN = List.of("case9", "case14", "case33bw", "riverside");

    private static final int MAX_NAME_LENGTH = 200;

    private NetworkFiles() {}

    /**
     * Reads a built-in network, or else a file.
     *
     * @throws InputException naming the file, the place in it and the fault
     */
    public static Network read(String pathOrBuiltInName) {
        return read(pathOrBuiltInName, notice -> {});
    }

    /**
     * Reads a built-in network, or else a file.
     *
     * @param notices is told of each thing in the file that was passed over and could matter, in a line for the user
     * @throws InputException naming the file, the place in it and the fault
     */
    public static Network read(String pathOrBuiltInName, Consumer<String> notices) {
        return read(pathOrBuiltInName, false, notices);
    }

    /**
     * As {@link #read(String, Consumer)}, but reads a pandapower or power-grid-model file as a multi-phase network, with
     * its zero-sequence and per-phase data. The other formats say themselves whether they have phases.
     */
    public static Network readPhases(String pathOrBuiltInName, Consumer<String> notices) {
        return read(pathOrBuiltInName, true, notices);
    }

    /**
     * Reads a file. Unless it is a feeder file, which states a name, the network is named after it.
     *
     * @throws InputException naming the file, the place in it and the fault
     */
    public static Network read(Path file) {
        return read(file, false, notice -> {});
    }

    private static Network read(String pathOrBuiltInName, boolean phases, Consumer<String> notices) {
        if (BUILT_IN.contains(pathOrBuiltInName)) {
            return builtIn(pathOrBuiltInName);
        }
        try {
            Path file = Path.of(pathOrBuiltInName);
            if (Files.notExists(file)) {
                throw new InputException(pathOrBuiltInName + ": there is no such file, and the built-in networks are "
                        + String.join(", ", BUILT_IN));
            }
            return read(file, phases, notices);
        } catch (InvalidPathException e) {
            throw new InputException(NetworkText.quote(pathOrBuiltInName) + " is not a path: " + e.getReason(), e);
        }
    }

    private static Network read(Path file, boolean phases, Consumer<String> notices) {
        try {
            return parse(NetworkText.read(file), file, phases, notice -> notices.accept(file + ": " + notice));
        } catch (InputException e) {
            throw e.at(file.toString());
        }
    }

    static Network parse(String text, String name) {
        return parse(text, Path.of(name + ".txt"), false, notice -> {});
    }

    static Network parse(String text, Path file, boolean phases, Consumer<String> notices) {
        String name = nameOf(file);
        if (Json.recognises(text)) {
            return JsonNetworks.read(text, name, phases, notices);
        }
        if (FeederReader.recognises(text)) {
            return FeederReader.read(text);
        }
        if (MatpowerReader.recognises(text)) {
            return MatpowerReader.read(text, name, notices);
        }
        if (OpenDssReader.recognises(text)) {
            return OpenDssReader.read(text, file, name, notices);
        }
        throw new InputException((text.isBlank() ? "the file is empty" : "the format is unknown")
                + ": expected a feeder file that starts with '" + FeederReader.HEADER
                + "', an OpenDSS script, a MATPOWER case (.m), or the JSON of pandapower or power-grid-model");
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
