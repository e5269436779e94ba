package io.gridgauge.formats.internal.feeder;

import io.gridgauge.grid.Complex;

/** Writes the statements of a feeder file, leaving out settings that are at their defaults. */
final class StatementWriter {
    private final StringBuilder out;

    StatementWriter(int version) {
        out = new StringBuilder(FeederReader.MAGIC + " " + version);
    }

    String text() {
        return out + "\n";
    }

    void start(String keyword, String... words) {
        out.append('\n').append(keyword);
        for (String word : words) {
            out.append(' ').append(quoted(word));
        }
    }

    void set(String key, String value) {
        out.append(' ').append(key).append('=').append(quoted(value));
    }

    void set(String key, String value, String fallback) {
        if (!value.equals(fallback)) {
            set(key, value);
        }
    }

    void set(String key, double value) {
        set(key, number(value));
    }

    void set(String key, double value, double fallback) {
        if (Double.compare(value, fallback) != 0) {
            set(key, value);
        }
    }

    void set(String reKey, String imKey, Complex value, Complex fallback) {
        set(reKey, value.re(), fallback.re());
        set(imKey, value.im(), fallback.im());
    }

    void set(String key, boolean value, boolean fallback) {
        if (value != fallback) {
            set(key, value ? "yes" : "no");
        }
    }

    /** The shortest text that reads back as the same number. */
    static String number(double value) {
        String text = Double.toString(value);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    private static String quoted(String word) {
        boolean plain = !word.isEmpty() && word.chars().noneMatch(Statement::isSeparator);
        return plain ? word : '"' + word.replace("\"", "\"\"") + '"';
    }
}
