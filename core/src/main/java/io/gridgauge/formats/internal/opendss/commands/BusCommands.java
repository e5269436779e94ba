package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.Argument;
import io.gridgauge.formats.internal.opendss.script.ScriptFiles;
import io.gridgauge.formats.internal.opendss.script.ScriptLines;
import io.gridgauge.formats.internal.opendss.script.ScriptNotices;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.formats.internal.opendss.script.Tokenizer;
import io.gridgauge.formats.internal.opendss.script.Vocabulary;
import io.gridgauge.grid.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The commands that give buses their positions and voltage bases. A position changes no result, so none is refused. */
record BusCommands(ScriptedCircuit circuit, ScriptFiles files, ScriptNotices notices) {
    private static final Vocabulary POSITION = new Vocabulary("bus x y");
    private static final Vocabulary BASE = new Vocabulary("bus kvll kvln");

    /** Reads lines of a bus and two coordinates. */
    void readPositions(String name, boolean latitudeFirst, SourceLine line) {
        Optional<Path> file = files.find(name, line).filter(Files::isRegularFile);
        if (file.isEmpty()) {
            notices.add(line, "there is no file " + quote(name) + " of bus coordinates");
            return;
        }
        String shown = files.nameOf(file.get());
        ScriptLines.forEach(files.text(file.get()), (text, number) -> {
            List<ScriptValue> row =
                    Tokenizer.split(text).stream().map(Argument::value).toList();
            // The first line may be a heading.
            if (!row.isEmpty() && !place(row, latitudeFirst) && number > 1) {
                notices.add("line " + number + " of " + shown, "not a bus and two coordinates, so it was passed over");
            }
        });
    }

    void setPosition(List<Argument> arguments, SourceLine line) {
        Map<String, ScriptValue> values = byName(POSITION, arguments);
        if (values.size() < 3 || !place(List.of(need(values, "bus"), need(values, "x"), need(values, "y")), false)) {
            notices.add(line, "not a bus and two coordinates, so it was passed over");
        }
    }

    void setBase(List<Argument> arguments) {
        Map<String, ScriptValue> values = byName(BASE, arguments);
        ScriptValue toNeutral = values.get("kvln");
        double kv = toNeutral == null ? need(values, "kvll").positive() : Math.sqrt(3) * toNeutral.positive();
        circuit.statedBasesKv.put(need(values, "bus").word(), kv);
    }

    private boolean place(List<ScriptValue> row, boolean latitudeFirst) {
        if (row.size() < 3 || !row.get(1).isPlainNumber() || !row.get(2).isPlainNumber()) {
            return false;
        }
        double x = Double.parseDouble(row.get(latitudeFirst ? 2 : 1).text());
        double y = Double.parseDouble(row.get(latitudeFirst ? 1 : 2).text());
        if (!(Math.abs(x) < 1e12 && Math.abs(y) < 1e12) || circuit.positions.size() == ScriptedCircuit.MAX_OBJECTS) {
            return false;
        }
        circuit.positions.put(row.get(0).word().split("\\.", 2)[0], new ScriptedCircuit.Position(x, y));
        return true;
    }

    private static Map<String, ScriptValue> byName(Vocabulary names, List<Argument> arguments) {
        Map<String, ScriptValue> values = new HashMap<>();
        int position = -1;
        for (Argument argument : arguments) {
            position = argument.isNamed() ? names.position(argument.name()) : position + 1;
            if (!names.word(position).isEmpty()) {
                values.put(names.word(position), argument.value());
            }
        }
        return values;
    }

    private static ScriptValue need(Map<String, ScriptValue> values, String name) {
        ScriptValue value = values.get(name);
        if (value == null) {
            throw new InputException(name + " is missing");
        }
        return value;
    }
}
