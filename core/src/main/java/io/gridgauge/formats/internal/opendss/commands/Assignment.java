package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.InputException;

/** A value given to a property, whose name is written out in full if the class has it. */
public record Assignment(String property, ScriptValue value, SourceLine line) {
    /** Stand for the commands {@code Open} and {@code Close}. The value lists the terminal and the conductor, or 0. */
    public static final String OPEN = "open command", CLOSE = "close command";

    /** The refusal of a property that could change the answer and is not understood. */
    public InputException unsupported() {
        return new InputException(quote(value.text()) + " is not supported");
    }
}
