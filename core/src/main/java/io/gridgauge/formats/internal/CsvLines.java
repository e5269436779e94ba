package io.gridgauge.formats.internal;

import java.util.Locale;

/** Builds lines of CSV that are safe to open in a spreadsheet. */
public final class CsvLines {
    private final StringBuilder out = new StringBuilder();

    /** Adds a cell of users' text. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
    public CsvLines text(String text) {
        String safe = looksLikeFormula(text) ? "'" + text : text;
        if (needsQuotes(safe)) {
            out.append('"').append(safe.replace("\"", "\"\"")).append('"');
        } else {
            out.append(safe);
        }
        out.append(',');
        return this;
    }

    /** Adds a number, or an empty cell for one that is not finite. */
    public CsvLines number(double value) {
        Decimals.append(out, value);
        out.append(',');
        return this;
    }

    /** Adds a number with all its digits. */
    public CsvLines exact(double value) {
        out.append(value).append(',');
        return this;
    }

    /** Adds a constant's name in lower case. */
    public CsvLines label(Enum<?> constant) {
        out.append(constant.name().toLowerCase(Locale.ROOT)).append(',');
        return this;
    }

    /** Ends a line that has at least one cell. */
    public void endLine() {
        out.setCharAt(out.length() - 1, '\n');
    }

    /** The lines since the last call. */
    public String take() {
        String lines = out.toString();
        out.setLength(0);
        return lines;
    }

    /** The text that {@link #text} was given, from the cell that it wrote. */
    public static String unguard(String cell) {
        return cell.startsWith("'") && looksLikeFormula(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static boolean looksLikeFormula(String text) {
        return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 && !text.matches("[-+][0-9.]*");
    }

    private static boolean needsQuotes(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t') {
                return true;
            }
        }
        return false;
    }
}
