package io.gridgauge.formats.internal.opendss.script;

import java.util.Iterator;
import java.util.function.ObjIntConsumer;

/** The statements of one file: its lines, less block comments and empty ones. */
public final class ScriptLines {
    private ScriptLines() {}

    /**
     * Gives each line that is not blank, with its number. A block comment takes up whole lines.
     *
     * @return the line of a block comment that is never closed, or 0
     */
    public static int forEach(String text, ObjIntConsumer<String> action) {
        int commentStart = 0;
        Iterator<String> lines = text.lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            int first = 0;
            while (first < line.length() && Tokenizer.isBlank(line.charAt(first))) {
                first++;
            }
            if (commentStart == 0 && line.startsWith("/*", first)) {
                commentStart = number;
            }
            if (commentStart > 0) {
                commentStart = line.contains("*/") ? 0 : commentStart;
                continue;
            }
            if (first < line.length()) {
                action.accept(line.startsWith("~", first) ? "~ " + line.substring(first + 1) : line, number);
            }
        }
        return commentStart;
    }
}
