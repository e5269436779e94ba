package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.script.Argument;
import io.gridgauge.formats.internal.opendss.script.ScriptFiles;
import io.gridgauge.formats.internal.opendss.script.ScriptLines;
import io.gridgauge.formats.internal.opendss.script.Tokenizer;
import io.gridgauge.grid.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;

/** Reads the numbers of shapes and curves from the files that a script names: text, or 4- or 8-byte floating point. */
record NumberFiles(ScriptFiles files) {
    /** A list that is written out, or else is {@code (file=NAME column=N header=yes)}, {@code sngfile} or {@code dblfile}. */
    double[] list(Assignment assignment) {
        List<Argument> arguments = Tokenizer.split(assignment.value().text());
        if (arguments.isEmpty() || !arguments.get(0).isNamed()) {
            return assignment.value().numbers();
        }
        int column = 0;
        boolean header = false;
        for (Argument option : arguments) {
            column = option.name().startsWith("c") ? option.value().integer(1, 100_000) - 1 : column;
            header |= option.name().startsWith("h") && option.value().yes();
        }
        Argument source = arguments.get(0);
        return read(source.name(), files.require(source.value().text(), assignment.line()), column, 1, header);
    }

    /** A column, from 0, of the file that an assignment names. */
    double[] column(Assignment assignment, int column, int columns) {
        return read(
                assignment.property(),
                files.require(assignment.value().text(), assignment.line()),
                column,
                columns,
                false);
    }

    private double[] read(String kind, Path file, int column, int columns, boolean header) {
        DoubleStream.Builder numbers = DoubleStream.builder();
        if (kind.startsWith("s") || kind.startsWith("d")) {
            int width = kind.startsWith("s") ? Float.BYTES : Double.BYTES;
            ByteBuffer bytes = ByteBuffer.wrap(files.bytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = column * width; at + width <= bytes.limit(); at += columns * width) {
                numbers.add(width == Float.BYTES ? bytes.getFloat(at) : bytes.getDouble(at));
            }
            return numbers.build().toArray();
        }
        ScriptLines.forEach(files.text(file), (text, number) -> {
            List<Argument> row = Tokenizer.split(text);
            if (row.isEmpty() || (header && number == 1)) {
                return;
            }
            if (row.size() <= column || !row.get(column).value().isPlainNumber()) {
                throw new InputException(
                        "line " + number + " of " + files.nameOf(file) + " has no number in column " + (column + 1));
            }
            numbers.add(row.get(column).value().number());
        });
        return numbers.build().toArray();
    }
}
