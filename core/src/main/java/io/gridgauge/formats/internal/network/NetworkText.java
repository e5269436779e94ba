package io.gridgauge.formats.internal.network;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The text of a network file. */
public final class NetworkText {
    /** Decoding can briefly take six times a file's size, and has to fit a 256 MB heap with room to spare. */
    private static final int MAX_MEBIBYTES = 16;

    public static final int MAX_BYTES = MAX_MEBIBYTES << 20;

    private static final int MAX_QUOTED = 60;

    private NetworkText() {}

    /**
     * Reads UTF-8, or UTF-16 where the first bytes show it. Bytes of another encoding become U+FFFD, which is harmless
     * in a comment or a name that nothing refers to.
     */
    public static String read(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException("this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            checkSize(bytes.length);
            return withoutByteOrderMark(new String(bytes, charset(bytes)));
        } catch (NoSuchFileException e) {
            throw new InputException("there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new InputException("permission to read it is denied", e);
        } catch (IOException e) {
            throw new InputException("it cannot be read: " + e.getMessage(), e);
        }
    }

    public static void checkSize(int length) {
        if (length > MAX_BYTES) {
            throw new InputException("a network file has at most " + MAX_MEBIBYTES + " MiB");
        }
    }

    public static String withoutByteOrderMark(String text) {
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** A piece of the input, short and printable, to put in a message. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** Every format starts with an ASCII character, so a zero byte gives UTF-16 away even without a mark. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            return StandardCharsets.UTF_16BE;
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
