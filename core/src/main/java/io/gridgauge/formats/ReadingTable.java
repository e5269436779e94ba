package io.gridgauge.formats;

import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.formats.internal.scada.ReadObserver;
import io.gridgauge.formats.internal.scada.ReadOptions;
import io.gridgauge.formats.internal.scada.ReadingInput;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Readings as CSV. What is written here reads back as the same readings, to the last bit. */
public final class ReadingTable {
    private static final String COLUMNS = "time,feeder,bus,quantity,value,sigma,branch,tag,quality";

    private ReadingTable() {}

    /**
     * Hands on a file's readings in time order. The file may be larger than the heap.
     *
     * @throws io.gridgauge.grid.InputException naming the line that cannot be read, before any reading is handed on
     */
    public static void read(Path file, Consumer<Reading> sink) throws IOException {
        new ReadingInput(ReadOptions.DEFAULTS, ReadObserver.SILENT).read(file, sink);
    }

    /** The header line, with its line feed. */
    public static String header() {
        return COLUMNS + "\n";
    }

    /** A line for each reading. */
    public static String rows(List<Reading> readings) {
        CsvLines lines = new CsvLines();
        readings.forEach(reading -> write(lines, reading).endLine());
        return lines.take();
    }

    /** The header of a table of rejected readings, which can itself be read as readings. */
    public static String rejectedHeader() {
        return COLUMNS + ",reason,detail\n";
    }

    public static String rejectedRow(Reading reading, Rejection rejection) {
        CsvLines line = new CsvLines();
        write(line, reading).label(rejection.reason()).text(rejection.detail()).endLine();
        return line.take();
    }

    private static CsvLines write(CsvLines row, Reading reading) {
        Point.Located at = reading.point() instanceof Point.Located located ? located : null;
        row.text(reading.time().toString()).text(reading.feeder());
        row.text(at == null ? "" : Objects.toString(at.bus(), ""))
                .text(at == null ? "" : at.quantity().label());
        row.exact(reading.value());
        if (reading.hasSigma()) {
            row.exact(reading.sigma());
        } else {
            row.text("");
        }
        row.text(at == null ? "" : Objects.toString(at.branch(), ""));
        row.text(reading.point() instanceof Point.Tag tag ? tag.name() : "");
        return row.text(reading.good() ? "" : "bad");
    }
}
