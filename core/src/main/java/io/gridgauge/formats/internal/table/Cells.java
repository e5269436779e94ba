package io.gridgauge.formats.internal.table;

import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.InputException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Takes from a cell what people and spreadsheets put around its content. */
public final class Cells {
    private static final int MAX_NAME_CHARS = 1000;
    private static final int QUOTED_CHARS = 60;
    private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");

    private Cells() {}

    /** The cell without surrounding blanks of any kind, and without the {@code ="…"} that keeps it text in Excel. */
    public static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        boolean wrapped = end - start >= 3 && cell.startsWith("=\"", start) && cell.charAt(end - 1) == '"';
        return wrapped ? cell.substring(start + 2, end - 1) : cell.substring(start, end);
    }

    /** The trimmed cells, up to the last that is not empty. */
    static List<String> trimmed(String... row) {
        List<String> cells = new ArrayList<>(row.length);
        for (String cell : row) {
            cells.add(trim(cell));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** A heading in lower case, with nothing but its letters and digits, and those without accents. */
    public static String keyword(String heading) {
        String decomposed = Normalizer.normalize(heading.toLowerCase(Locale.ROOT), Normalizer.Form.NFKD);
        return NOT_ALPHANUMERIC.matcher(decomposed).replaceAll("").replace("ß", "ss");
    }

    /** A cell that names a feeder, bus, branch or tag, and so must have been decoded without loss. Accents are composed. */
    public static String name(String cell) {
        if (cell.indexOf('\uFFFD') >= 0) {
            throw new InputException(
                    quoted(cell) + " is not UTF-8; name the file's code page, as with --encoding windows-1252");
        }
        if (cell.length() > MAX_NAME_CHARS) {
            throw new InputException(quoted(cell) + " is longer than " + MAX_NAME_CHARS + " characters");
        }
        return CsvLines.unguard(Normalizer.normalize(cell, Normalizer.Form.NFC));
    }

    /** The cell, shortened and in quotes, for a message. */
    public static String quoted(String cell) {
        return "'" + (cell.length() > QUOTED_CHARS ? cell.substring(0, QUOTED_CHARS) + "..." : cell) + "'";
    }

    /** Also blank: no-break and zero-width spaces, stray byte-order marks, and DOS's end-of-file mark. */
    private static boolean isBlank(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }
}
