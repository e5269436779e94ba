package io.gridgauge.formats.internal.opendss.script;

import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Splits a line into arguments. Blanks or a comma separate them, and {@code !} or {@code //} ends the line. */
public final class Tokenizer {
    private static final String OPENING = "\"'([{";
    private static final String CLOSING = "\"')]}";

    /** Room for a year of values by the minute. */
    private static final int MAX_ARGUMENTS = 600_000;

    private final String line;
    private int at;

    private Tokenizer(String line) {
        this.line = line;
    }

    /** The arguments of a line. Two commas in a row, or nothing after {@code =}, give an empty value. */
    public static List<Argument> split(String line) {
        Tokenizer tokenizer = new Tokenizer(line);
        List<Argument> arguments = new ArrayList<>();
        tokenizer.skipBlanks();
        while (!tokenizer.atEnd()) {
            if (arguments.size() == MAX_ARGUMENTS) {
                throw new InputException("a line or a list has at most " + MAX_ARGUMENTS + " values");
            }
            arguments.add(tokenizer.argument());
        }
        return arguments;
    }

    /** Whether a character only takes up room. Old editors leave NUL and Ctrl-Z behind, and joined files their marks. */
    static boolean isBlank(char c) {
        return c <= ' ' || c == '\u00A0' || c == '\uFEFF';
    }

    private Argument argument() {
        ScriptValue first = value();
        Argument argument =
                accept('=') ? new Argument(first.text().toLowerCase(Locale.ROOT), value()) : new Argument("", first);
        accept(',');
        return argument;
    }

    private ScriptValue value() {
        int quote = atEnd() ? -1 : OPENING.indexOf(line.charAt(at));
        int start = at;
        ScriptValue value;
        if (quote >= 0) {
            int close = line.indexOf(CLOSING.charAt(quote), start + 1);
            int end = close < 0 ? line.length() : close;
            value = new ScriptValue(line.substring(start + 1, end).strip(), true);
            at = Math.min(end + 1, line.length());
        } else {
            while (!atEnd() && !isBlank(line.charAt(at)) && line.charAt(at) != ',' && line.charAt(at) != '=') {
                at++;
            }
            value = new ScriptValue(line.substring(start, at), false);
        }
        skipBlanks();
        return value;
    }

    private boolean accept(char delimiter) {
        if (atEnd() || line.charAt(at) != delimiter) {
            return false;
        }
        at++;
        skipBlanks();
        return true;
    }

    private void skipBlanks() {
        while (at < line.length() && isBlank(line.charAt(at))) {
            at++;
        }
    }

    private boolean atEnd() {
        return at == line.length() || line.charAt(at) == '!' || line.startsWith("//", at);
    }
}
