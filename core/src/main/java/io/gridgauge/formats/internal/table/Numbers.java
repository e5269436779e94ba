package io.gridgauge.formats.internal.table;

import io.gridgauge.formats.internal.table.Dialect.DecimalMark;
import io.gridgauge.grid.InputException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's numbers, and learns its decimal mark from the first number that can be read in only one way. */
public final class Numbers {
    private static final int MAX_CHARS = 100;
    private static final Pattern WITH_POINT = spelling("\\.", ",");
    private static final Pattern WITH_COMMA = spelling(",", ".");
    private static final Pattern SIGN_AROUND = Pattern.compile("\\((.+)\\)|(.+)-");

    private @Nullable DecimalMark mark;
    private boolean shown;

    public Numbers(@Nullable DecimalMark stated) {
        this.mark = stated;
    }

    /**
     * The number in a cell, which may be NaN or infinite.
     *
     * @param delimiter the file's; where it is a comma, a point is taken as the decimal mark until shown otherwise
     * @throws Ambiguity for a number like 1,234 while the mark is not known
     */
    public double parse(String cell, char delimiter) {
        if (mark != null ? isPlain(cell, mark == DecimalMark.POINT ? '.' : ',') : isPlain(cell, '0')) {
            return Double.parseDouble(cell.replace(',', '.'));
        }
        String text = cell.length() > MAX_CHARS ? "" : normalised(cell);
        boolean point = WITH_POINT.matcher(text).matches();
        boolean comma = WITH_COMMA.matcher(text).matches();
        if (!point && !comma) {
            return named(text, cell);
        }
        if (point != comma) {
            learn(point ? DecimalMark.POINT : DecimalMark.COMMA, cell);
        } else if (mark == null && (text.contains(",") || (text.contains(".") && delimiter != ','))) {
            throw new Ambiguity("the mark in " + Cells.quoted(cell)
                    + " may part decimals or thousands; say which with --decimal point or --decimal comma");
        }
        String digits = mark == DecimalMark.COMMA ? text.replace(".", "").replace(',', '.') : text.replace(",", "");
        return Double.parseDouble(digits.replace("'", ""));
    }

    /**
     * Learns the mark from a cell, if it shows it, ahead of parsing. That overrules the stated one, which may have been
     * meant for another file of the same run.
     */
    public void learnFrom(String cell) {
        String text = cell.length() > MAX_CHARS ? "" : normalised(cell);
        boolean point = WITH_POINT.matcher(text).matches();
        if (point != WITH_COMMA.matcher(text).matches()) {
            mark = shown ? mark : null;
            shown = true;
            learn(point ? DecimalMark.POINT : DecimalMark.COMMA, cell);
        }
    }

    private void learn(DecimalMark found, String cell) {
        if (mark != null && mark != found) {
            throw new InputException(Cells.quoted(cell) + " does not fit the file's decimal mark, a "
                    + mark.name().toLowerCase(Locale.ROOT) + "; --decimal states it");
        }
        mark = found;
    }

    /** The usual case, told without a regular expression: digits, with an optional minus and decimal mark. A digit as the mark allows none. */
    private static boolean isPlain(String cell, char point) {
        int points = 0;
        int digits = 0;
        for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c == point) {
                points++;
            } else {
                return false;
            }
        }
        return points <= 1 && digits > 0 && digits < MAX_CHARS;
    }

    /** With an ASCII minus in front, and an apostrophe for any blank that groups thousands. */
    private static String normalised(String written) {
        String cell = Normalizer.normalize(written, Normalizer.Form.NFKC);
        StringBuilder text = new StringBuilder(cell.length());
        for (int i = cell.startsWith("'") ? 1 : 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            boolean dash = c == '\u2212' || c == '\u2013';
            text.append(dash ? '-' : (Character.isSpaceChar(c) || c == '\u2019') ? '\'' : c);
        }
        Matcher around = SIGN_AROUND.matcher(text);
        return around.matches() ? "-" + around.group(around.group(1) == null ? 2 : 1) : text.toString();
    }

    private static double named(String text, String cell) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "nan", "-nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> throw new InputException(Cells.quoted(cell) + " is not a number");
        };
    }

    private static Pattern spelling(String decimalMark, String groupMark) {
        String whole = "(?:\\d+|[1-9]\\d{0,2}(?:['" + groupMark + "]\\d{3})+(?![\\d" + decimalMark + "]*[eE]))";
        return Pattern.compile(
                "[-+]?(?:" + whole + "(?:" + decimalMark + "\\d*)?|" + decimalMark + "\\d+)(?:[eE][-+]?\\d{1,3})?");
    }
}
