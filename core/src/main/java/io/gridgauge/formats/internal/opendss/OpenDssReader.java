package io.gridgauge.formats.internal.opendss;

import io.gridgauge.formats.internal.opendss.assembly.NetworkAssembly;
import io.gridgauge.formats.internal.opendss.commands.Interpreter;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.commands.ScriptedCircuit;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.script.ScriptFiles;
import io.gridgauge.formats.internal.opendss.script.ScriptNotices;
import io.gridgauge.grid.Network;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Makes a multi-phase network of the circuit that an OpenDSS script ends with, as a snapshot. */
public final class OpenDssReader {
    private static final Pattern SIGNATURE = Pattern.compile(
            "^[\\h\\x00\\uFEFF]*+(new[\\h,]++(object\\h*+=\\h*+)?+[\"'(\\[]?+\\w++\\.|(redirect|compile)[\\h,]++\\S)",
            Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private OpenDssReader() {}

    public static boolean recognises(String text) {
        return SIGNATURE.matcher(text).find();
    }

    /** Reads the text of a master file, and the files that it names. */
    public static Network read(String text, Path master, String name, Consumer<String> notices) {
        ScriptNotices remarks = new ScriptNotices();
        ScriptFiles files = new ScriptFiles(master, remarks);
        ScriptedCircuit circuit = Interpreter.run(files.withLegacyBytes(text, master), master, files, remarks);
        Network network =
                new NetworkAssembly(new CircuitSnapshot(circuit, ScriptObject.END, files, remarks), name).build();
        circuit.options()
                .last("mode", ScriptObject.END)
                .filter(mode -> !mode.value().word().startsWith("s"))
                .ifPresent(mode -> remarks.add(mode.line(), "the circuit is read as a snapshot, whatever the mode"));
        remarks.report(notices);
        return network;
    }
}
