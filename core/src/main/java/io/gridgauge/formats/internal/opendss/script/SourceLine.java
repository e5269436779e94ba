package io.gridgauge.formats.internal.opendss.script;

import java.nio.file.Path;

/**
 * Where and when a statement was read.
 *
 * @param file as it is named in messages; empty for the master file, which the caller names
 * @param folder what paths in the statement are relative to
 * @param order how many statements of the whole script came before it
 */
public record SourceLine(String file, int number, Path folder, int order) {
    @Override
    public String toString() {
        return "line " + number + (file.isEmpty() ? "" : " of " + file);
    }
}
