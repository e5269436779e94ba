package io.gridgauge.formats.internal.opendss.script;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds and reads the files that a script names, as Windows would, within one allowance for the whole script. */
public final class ScriptFiles {
    private static final int MAX_FILES = 20_000;
    private static final int MAX_MEBIBYTES = 128;
    private static final int MAX_PATH_LENGTH = 1000;
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private final Path masterFolder;
    private final ScriptNotices notices;
    private final Map<Path, Map<String, Path>> listings = new HashMap<>();
    private int files;
    private long bytes;

    public ScriptFiles(Path master, ScriptNotices notices) {
        masterFolder = folderOf(master);
        this.notices = notices;
    }

    public static Path folderOf(Path file) {
        return file.toAbsolutePath().resolveSibling("").normalize();
    }

    /** How messages name a file: from the master file's folder. */
    public String nameOf(Path file) {
        boolean sameDrive =
                masterFolder.getRoot() != null && masterFolder.getRoot().equals(file.getRoot());
        return (sameDrive ? masterFolder.relativize(file) : file).toString().replaceAll("\\p{Cc}", "?");
    }

    /**
     * The file or folder of a name, in any letter case and with either slash. An absolute path that is not there is taken
     * to be from the author's machine, and the longest end of it that exists in the statement's folder stands in.
     */
    public Optional<Path> find(String name, SourceLine line) {
        count(0);
        if (name.length() > MAX_PATH_LENGTH) {
            return Optional.empty();
        }
        String path = name.replace('\\', '/');
        List<String> parts = List.of(path.split("/+"));
        if (!path.startsWith("/") && !path.matches("[A-Za-z]:.*")) {
            return walk(line.folder(), parts);
        }
        Optional<Path> found = existing(line.folder(), path);
        for (int first = 1; found.isEmpty() && first < parts.size(); first++) {
            found = walk(line.folder(), parts.subList(first, parts.size()));
            found.ifPresent(file -> notices.add(
                    line,
                    "an absolute path does not exist here, and its end was found" + " beside the script instead"));
        }
        return found;
    }

    /** As {@link #find}, for a file that the circuit needs. */
    public Path require(String name, SourceLine line) {
        return find(name, line)
                .filter(Files::isRegularFile)
                .or(() -> find(name + ".dss", line).filter(Files::isRegularFile))
                .orElseThrow(() -> new InputException("there is no file " + quote(name)));
    }

    /** A file's text. Bytes that are not UTF-8 are read as Windows-1252, so that names with accents stay distinct. */
    public String text(Path file) {
        String text;
        try {
            text = NetworkText.read(file);
        } catch (InputException e) {
            throw e.at(nameOf(file));
        }
        count(text.length());
        return withLegacyBytes(text, file);
    }

    /** The text of a file as {@link #text} gives it, from what {@link NetworkText#read} gave. */
    public String withLegacyBytes(String text, Path file) {
        if (text.indexOf('\uFFFD') < 0 || !Files.isRegularFile(file)) {
            return text;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes(file));
        if (in.remaining() >= 2 * text.length() && text.indexOf(0) < 0) {
            // UTF-16, in which the replacement character is the file's own.
            return text;
        }
        CharBuffer out = CharBuffer.allocate(in.remaining());
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WINDOWS));
        }
        return out.flip().toString();
    }

    public byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(NetworkText.MAX_BYTES + 1);
            NetworkText.checkSize(content.length);
            count(content.length);
            return content;
        } catch (IOException e) {
            throw new InputException(nameOf(file) + " cannot be read: " + e.getMessage(), e);
        }
    }

    private void count(int size) {
        bytes += size;
        if (size == 0 && ++files > MAX_FILES) {
            throw new InputException("a script may name files at most " + MAX_FILES + " times");
        }
        if (bytes > (long) MAX_MEBIBYTES << 20) {
            throw new InputException("a script may read at most " + MAX_MEBIBYTES + " MiB in all");
        }
    }

    private Optional<Path> walk(Path folder, List<String> parts) {
        Optional<Path> found = Optional.of(folder);
        for (String part : parts) {
            found = found.flatMap(parent -> existing(parent, part)
                    .or(() -> Optional.ofNullable(listing(parent).get(part.toLowerCase(Locale.ROOT)))));
        }
        return found;
    }

    private static Optional<Path> existing(Path folder, String name) {
        try {
            return Optional.of(folder.resolve(name).normalize()).filter(Files::exists);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** A folder's entries by their names in lower case; none if it cannot be listed. */
    private Map<String, Path> listing(Path folder) {
        return listings.computeIfAbsent(folder, key -> {
            Map<String, Path> byName = new HashMap<>();
            try (Stream<Path> entries = Files.list(folder)) {
                entries.sorted()
                        .forEach(entry -> byName.putIfAbsent(
                                String.valueOf(entry.getFileName()).toLowerCase(Locale.ROOT), entry));
            } catch (IOException | UncheckedIOException e) {
                byName.clear();
            }
            return byName;
        });
    }
}
