package io.gridgauge.formats.internal.opendss.script;

/** A value in a statement, with the lower-case name that stood before its {@code =}, or an empty name. */
public record Argument(String name, ScriptValue value) {
    public boolean isNamed() {
        return !name.isEmpty();
    }
}
