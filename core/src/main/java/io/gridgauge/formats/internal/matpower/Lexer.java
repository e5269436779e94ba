package io.gridgauge.formats.internal.matpower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits MATLAB text into tokens, one at a time, without its comments and line continuations. */
final class Lexer {
    enum Kind {
        NUMBER,
        NAME,
        STRING,
        SYMBOL,
        NEWLINE,
        END
    }

    private static final int MAX_TOKEN_LENGTH = 1000;
    private static final Pattern NUMBER =
            Pattern.compile("(\\d++(\\.(?![*/^]|\\.\\.)\\d*+)?|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+");
    private static final Pattern SYMBOL = Pattern.compile("\\.[*/^]|.", Pattern.DOTALL);

    private final String source;
    private final Matcher matcher;
    private int at;
    private int line = 1;
    private Kind kind = Kind.SYMBOL;
    private String text = ";";
    private boolean spaceBefore;
    private int openBrackets;

    Lexer(String source) {
        this.source = source;
        matcher = NUMBER.matcher(source);
    }

    Kind kind() {
        return kind;
    }

    /** The line of the current token. */
    int line() {
        return line;
    }

    /** Inside brackets, space separates elements: {@code [1 -2]} has two and {@code [1 - 2]} one. */
    boolean spaceBefore() {
        return spaceBefore;
    }

    boolean spaceAfter() {
        return at < source.length() && isSpace(source.charAt(at));
    }

    /** Whether a bracket before the current token is still open. */
    boolean inBrackets() {
        return openBrackets > 0;
    }

    /** Whether the current token is this symbol or name. */
    boolean is(String symbol) {
        return kind != Kind.STRING && text.equals(symbol);
    }

    boolean accept(String symbol) {
        boolean found = is(symbol);
        if (found) {
            next();
        }
        return found;
    }

    void expect(String symbol) {
        if (!accept(symbol)) {
            throw unexpected("'" + symbol + "'");
        }
    }

    String name() {
        if (kind != Kind.NAME) {
            throw unexpected("a name");
        }
        return next();
    }

    InputException unexpected(String wanted) {
        String found = kind == Kind.NEWLINE ? "the end of the line" : quote(text);
        return new InputException(
                "expected " + wanted + ", found " + (kind == Kind.END ? "the end of the file" : found));
    }

    /** Moves on, and returns the text of the token that it leaves. */
    String next() {
        String left = text;
        boolean afterValue = kind == Kind.NUMBER || kind == Kind.NAME || is(")") || is("]");
        line += kind == Kind.NEWLINE ? 1 : 0;
        openBrackets += is("(") || is("[") || is("{") ? 1 : is(")") || is("]") || is("}") ? -1 : 0;
        int before = at;
        skipBlanks();
        spaceBefore = at > before;
        if (at == source.length()) {
            take(Kind.END, at);
        } else if (endOfLine(at, 1) == at) {
            take(Kind.NEWLINE, startOfNextLine());
        } else if (source.charAt(at) == '"' || (source.charAt(at) == '\'' && (spaceBefore || !afterValue))) {
            takeString();
        } else if (!take(Kind.NUMBER, NUMBER) && !take(Kind.NAME, NAME)) {
            take(Kind.SYMBOL, SYMBOL);
        }
        return left;
    }

    private void skipBlanks() {
        while (at < source.length()) {
            char c = source.charAt(at);
            if (isSpace(c)) {
                at++;
            } else if (source.startsWith("...", at)) {
                skipLine();
            } else if (c == '%' || c == '#') {
                skipComment();
            } else {
                return;
            }
        }
    }

    /** A block comment's marks stand alone on their lines, and blocks nest. */
    private void skipComment() {
        int depth = wholeLineIs("%{") ? 1 : 0;
        while (depth > 0 && at < source.length()) {
            skipLine();
            depth += wholeLineIs("%{") ? 1 : 0;
            depth -= wholeLineIs("%}") ? 1 : 0;
        }
        at = endOfLine(at, source.length());
    }

    private boolean wholeLineIs(String mark) {
        int start = at;
        while (start > 0 && !isLineEnd(source.charAt(start - 1))) {
            start--;
        }
        return source.substring(start, endOfLine(at, source.length())).strip().equals(mark);
    }

    private void skipLine() {
        at = endOfLine(at, source.length());
        at = startOfNextLine();
        line++;
    }

    /** The end of the line, looking at most {@code reach} characters ahead. */
    private int endOfLine(int from, int reach) {
        int end = from;
        while (end < source.length() && end - from < reach && !isLineEnd(source.charAt(end))) {
            end++;
        }
        return end;
    }

    private int startOfNextLine() {
        return Math.min(source.length(), at + (source.startsWith("\r\n", at) ? 2 : 1));
    }

    /** A doubled quotation mark comes out as two strings in a row, which does no harm to names that are skipped. */
    private void takeString() {
        int close = source.indexOf(source.charAt(at), at + 1);
        if (close < 0 || endOfLine(at, close - at) < close) {
            throw new InputException("a quotation mark is not closed");
        }
        at++;
        take(Kind.STRING, close);
        at++;
    }

    private boolean take(Kind candidate, Pattern pattern) {
        boolean found = matcher.usePattern(pattern).region(at, source.length()).lookingAt();
        if (found) {
            take(candidate, matcher.end());
        }
        return found;
    }

    private void take(Kind found, int end) {
        if (end - at > MAX_TOKEN_LENGTH) {
            throw new InputException("a name, number or string has at most " + MAX_TOKEN_LENGTH + " characters");
        }
        kind = found;
        text = source.substring(at, end);
        at = end;
    }

    private static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }

    private static boolean isSpace(char c) {
        return !isLineEnd(c) && (Character.isWhitespace(c) || Character.isSpaceChar(c));
    }
}
