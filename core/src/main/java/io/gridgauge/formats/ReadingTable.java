package io.gridgauge.formats;

import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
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
     * @throws InputException naming the line that cannot be read, before any reading is handed on; or on coming to a
     *     reading of one phase, which needs {@link #readPhases}
     */
    public static void read(Path file, Consumer<Reading> sink) throws IOException {
        readPhases(file, phased -> {
            if (phased.phase() != Phase.ALL) {
                throw new InputException(file + " has readings of single phases; use ReadingTable.readPhases");
            }
            sink.accept(phased.reading());
        });
    }

    /** As {@link #read}, for a file that may have a {@code phase} column. */
    public static void readPhases(Path file, Consumer<PhaseReading> sink) throws IOException {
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

    /** As {@link #header}, with {@code phase} as the last column. */
    public static String phaseHeader() {
        return COLUMNS + ",phase\n";
    }

    /** A line for each reading, under {@link #phaseHeader}. */
    public static String phaseRows(List<PhaseReading> readings) {
        CsvLines lines = new CsvLines();
        readings.forEach(phased ->
                write(lines, phased.reading()).text(phased.phase().label()).endLine());
        return lines.take();
    }

    /** As {@link #rejectedHeader}, with {@code phase} as the last column. */
    public static String rejectedPhaseHeader() {
        return COLUMNS + ",reason,detail,phase\n";
    }

    /** A line under {@link #rejectedPhaseHeader}. */
    public static String rejectedPhaseRow(PhaseReading phased, Rejection rejection) {
        CsvLines line = new CsvLines();
        write(line, phased.reading()).label(rejection.reason()).text(rejection.detail());
        line.text(phased.phase().label()).endLine();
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
