package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One line of a feeder file: plain words, then {@code key=value} settings. It remembers what was asked of it, so that
 * {@link #finish} can refuse whatever was not.
 */
final class Statement {
    private static final int MAX_LENGTH = 50_000;
    private static final int MAX_SETTINGS = 64;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    private final Deque<String> words = new ArrayDeque<>();
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();
    private final String line;
    private int at;

    Statement(String line) {
        if (line.length() > MAX_LENGTH) {
            throw new InputException("a line has at most " + MAX_LENGTH + " characters");
        }
        this.line = line;
        while (skipSpace()) {
            String word = scanWord();
            if (skipSpace() && line.charAt(at) == '=') {
                at++;
                String value = skipSpace() ? scanWord() : "";
                if (settings.put(word.toLowerCase(Locale.ROOT), value) != null) {
                    throw new InputException(quote(word) + " is given twice");
                }
            } else {
                words.add(word);
            }
        }
    }

    /** Whether a character ends a word that is not in quotes. */
    static boolean isSeparator(int c) {
        return isSpace(c) || c == '=' || c == '#' || c == '"';
    }

    boolean isEmpty() {
        return words.isEmpty() && settings.isEmpty();
    }

    boolean hasWord() {
        return !words.isEmpty();
    }

    /** Takes on those settings of a {@code code} statement that this one does not give itself. */
    void inherit(Statement code) {
        code.settings.forEach(settings::putIfAbsent);
    }

    /** Leaves the settings to be checked by the statements that inherit them. */
    void defer() {
        if (settings.size() > MAX_SETTINGS) {
            throw new InputException("a statement has at most " + MAX_SETTINGS + " settings");
        }
        asked.addAll(settings.keySet());
    }

    /** Takes the next plain word. */
    String word(String what) {
        if (words.isEmpty()) {
            throw new InputException(what + " is missing");
        }
        return words.remove();
    }

    /** Whether any of these settings is given. */
    boolean has(String... keys) {
        boolean found = false;
        for (String key : keys) {
            found |= settings.containsKey(key);
        }
        return found;
    }

    String text(String key, String fallback) {
        asked.add(key);
        return settings.getOrDefault(key, fallback);
    }

    String text(String key) {
        if (!has(key)) {
            throw new InputException(key + " is missing");
        }
        return text(key, "");
    }

    double number(String key) {
        return parseNumber(key, text(key));
    }

    int whole(String key, int fallback) {
        return whole(key, number(key, fallback));
    }

    static int whole(String key, double value) {
        if (value != (int) value) {
            throw new InputException(key + " must be a whole number, not " + value);
        }
        return (int) value;
    }

    double number(String key, double fallback) {
        String value = text(key, "");
        return has(key) ? parseNumber(key, value) : fallback;
    }

    Complex complex(String reKey, String imKey, Complex fallback) {
        return new Complex(number(reKey, fallback.re()), number(imKey, fallback.im()));
    }

    /** A figure that may be given in a unit or in thousandths of it, but not in both. */
    double megaOrKilo(String megaKey, String kiloKey) {
        if (has(megaKey) && has(kiloKey)) {
            throw new InputException("give " + megaKey + " or " + kiloKey + ", not both");
        }
        return number(megaKey, number(kiloKey, 0) / 1000);
    }

    boolean flag(String key, boolean fallback) {
        String value = text(key, fallback ? "yes" : "no");
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "yes", "true", "1" -> true;
            case "no", "false", "0" -> false;
            default -> throw new InputException(key + " must be yes or no, not " + quote(value));
        };
    }

    /** Refuses any word or setting that was not used. */
    void finish() {
        if (!words.isEmpty()) {
            throw new InputException(quote(words.element()) + " is one word too many; settings read key=value");
        }
        for (String key : settings.keySet()) {
            if (!asked.contains(key)) {
                throw new InputException(
                        quote(key) + " does not belong here; this statement takes " + String.join(", ", asked));
            }
        }
    }

    static double parseNumber(String key, String value) {
        if (!NUMBER.matcher(value).matches()) {
            String hint = value.contains(",") ? " (write a decimal point, and no thousands separator)" : "";
            throw new InputException(key + " must be a number, not " + quote(value) + hint);
        }
        return Double.parseDouble(value);
    }

    /** Moves on to the next word, if there is one before the line's end or its comment. */
    private boolean skipSpace() {
        while (at < line.length() && isSpace(line.charAt(at))) {
            at++;
        }
        return at < line.length() && line.charAt(at) != '#';
    }

    private String scanWord() {
        int start = at;
        while (at < line.length() && !isSeparator(line.charAt(at))) {
            at++;
        }
        String word = at == start ? scanQuoted() : line.substring(start, at);
        if (word.indexOf('\uFFFD') >= 0) {
            throw new InputException(quote(word) + " is not UTF-8; save the file in that encoding");
        }
        return word;
    }

    /** A word in double quotes, in which two of them stand for one. */
    private String scanQuoted() {
        if (line.charAt(at) != '"') {
            throw new InputException("there is an '=' with no key before it");
        }
        int start = at + 1;
        do {
            at = line.indexOf('"', at + 1) + 1;
            if (at == 0) {
                throw new InputException("a quotation mark is not closed");
            }
        } while (line.startsWith("\"", at));
        return line.substring(start, at - 1).replace("\"\"", "\"");
    }

    private static boolean isSpace(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
