package io.gridgauge.formats.internal.table;

/** A cell that can be read in two ways, unless other cells of the file settle it. The message names the flag that does. */
public final class Ambiguity extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Ambiguity(String message) {
        super(message, null, false, false);
    }
}
