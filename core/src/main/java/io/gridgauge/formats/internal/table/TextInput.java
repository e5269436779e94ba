package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a file that may be compressed and may have any encoding, with a bound on the length of a row.
 * Bytes that cannot be decoded become U+FFFD, which matters only in a cell that is used.
 */
public final class TextInput extends Reader {
    static final int MAX_ROW_CHARS = 2_000_000;

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MARK_BYTES = 4;

    private final Reader characters;
    private int rowChars;

    public TextInput(InputStream bytes, @Nullable Charset encoding) throws IOException {
        InputStream in = new BufferedInputStream(bytes, BUFFER_BYTES);
        if (startsWith(peek(in), 0x1f, 0x8b)) {
            in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
        }
        byte[] start = peek(in);
        if (isZip(in)) {
            throw new InputException("this is a workbook or a zip archive, which cannot be read as a stream of text");
        }
        if (startsWith(start, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new InputException("this is an old (.xls) or an encrypted workbook; save it as plain .xlsx or CSV");
        }
        characters = new InputStreamReader(in, charset(start, encoding));
    }

    /** Looks at the first bytes of a stream that supports marks, and leaves them in it. */
    static boolean isZip(InputStream in) throws IOException {
        byte[] start = peek(in);
        return startsWith(start, 'P', 'K', 3, 4) || startsWith(start, 'P', 'K', 5, 6);
    }

    /** Starts the count towards {@link #MAX_ROW_CHARS} again. */
    void startRow() {
        rowChars = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        if (rowChars > MAX_ROW_CHARS) {
            throw new InputException("the row has over " + MAX_ROW_CHARS + " characters; is a quote left open?");
        }
        int count = characters.read(buffer, offset, length);
        rowChars += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        characters.close();
    }

    private static Charset charset(byte[] start, @Nullable Charset stated) {
        if (startsWith(start, 0xef, 0xbb, 0xbf)) {
            return StandardCharsets.UTF_8;
        }
        if (startsWith(start, 0xff, 0xfe, 0, 0) || startsWith(start, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(start, 0xff, 0xfe) || startsWith(start, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        if (stated == null && start.length == MARK_BYTES && (start[0] == 0 || start[1] == 0)) {
            return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return Objects.requireNonNullElse(stated, StandardCharsets.UTF_8);
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(MARK_BYTES);
        byte[] start = in.readNBytes(MARK_BYTES);
        in.reset();
        return start;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        int[] unsigned = new int[Math.min(bytes.length, mark.length)];
        Arrays.setAll(unsigned, i -> Byte.toUnsignedInt(bytes[i]));
        return Arrays.equals(unsigned, mark);
    }
}
