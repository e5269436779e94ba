package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.formats.internal.pgm.SensorReadings;
import io.gridgauge.formats.internal.scada.ReadingSorter;
import io.gridgauge.formats.internal.scada.layout.ReadingLayout;
import io.gridgauge.formats.internal.table.Table;
import io.gridgauge.formats.internal.table.TableFile;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PhaseReading;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Reads readings from a file in time order, or from a pipe as they arrive. */
public final class ReadingInput {
    private static final long MAX_SORT_BYTES = 128 << 20;
    private static final int READINGS_PER_REPORT = 1024;

    private final ReadOptions options;
    private final ReadObserver observer;

    public ReadingInput(ReadOptions options, ReadObserver observer) {
        this.options = options;
        this.observer = observer;
    }

    /**
     * Hands on a file's readings by time, and those of one time in the file's order. The whole file is checked before
     * the first is handed on, and it may be larger than the heap.
     *
     * @throws InputException naming the line that cannot be read, or if the file has no readings
     */
    public void read(Path file, Consumer<PhaseReading> sink) throws IOException {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new InputException(
                    file + ": " + (Files.exists(file) ? "not a file that can be read" : "no such file"));
        }
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
            readSensors(file).forEach(sink);
            return;
        }
        ReadingParser parser = new ReadingParser(file.toString(), options, observer);
        if (!pass(file, parser, Files.isRegularFile(file), sink)) {
            pass(file, parser, false, sink);
        }
    }

    /** Hands on each reading as soon as its row is complete. Only earlier rows can settle an ambiguous one. */
    public void follow(InputStream in, String origin, Consumer<PhaseReading> sink) {
        ReadingParser parser = new ReadingParser(origin, options, observer);
        parser.startPass(false);
        parser.parse(new Table(in, origin, options.dialect().encoding(), parser::isHeader, ReadingLayout.WANTED), sink);
        parser.endPass();
    }

    /** The sensors in a power-grid-model file have neither feeder nor time. */
    private List<PhaseReading> readSensors(Path file) {
        String feeder = options.defaultFeeder();
        if (feeder == null) {
            throw new InputException(file + " names no feeder; name it with --feeder");
        }
        return SensorReadings.read(file, feeder, Instant.EPOCH, options.sensorsByPhase(), observer::notice);
    }

    private boolean pass(Path file, ReadingParser parser, boolean mayRepeat, Consumer<PhaseReading> sink)
            throws IOException {
        long budgetBytes = Math.min(MAX_SORT_BYTES, Runtime.getRuntime().maxMemory() / 8);
        try (ReadingSorter sorter = new ReadingSorter(budgetBytes)) {
            long size = Files.size(file);
            parser.startPass(mayRepeat);
            new TableFile(
                            options.dialect(),
                            parser::isHeader,
                            ReadingLayout.WANTED,
                            options.profile().sheets(),
                            parser::notice)
                    .forEach(file, in -> new Reporting(in, size), table -> parser.parse(table, sorter::add));
            if (!parser.endPass()) {
                return false;
            }
            if (sorter.size() == 0) {
                String of = options.onlyFeeder() == null ? "" : " of feeder '" + options.onlyFeeder() + "'";
                throw new InputException(file + ": there are no readings" + of);
            }
            Iterator<PhaseReading> sorted = sorter.sorted();
            for (long done = 1; sorted.hasNext(); done++) {
                sink.accept(sorted.next());
                if (done % READINGS_PER_REPORT == 0 || done == sorter.size()) {
                    observer.delivered(done, sorter.size());
                }
            }
            return true;
        }
    }

    private final class Reporting extends FilterInputStream {
        private final long size;
        private long position;

        Reporting(InputStream in, long size) {
            super(in);
            this.size = size;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            position += Math.max(0, count);
            observer.parsed(position, size);
            return count;
        }
    }
}
