package io.gridgauge.cli.internal.bench;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Reads a meter data system's export, in the order that costs most: meter after meter, so that all must be sorted. */
@Command(
        name = "read",
        description = "Times reading a month of 15-minute data, from so many meters and a tenth of them.")
public final class ReadBench extends Benchmark {
    private static final int INTERVALS = 30 * 96;
    private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("dd.MM.yyyy;HH:mm", Locale.ROOT);

    @Option(names = "--meters", paramLabel = "N", description = "Meters in the larger export (default: 5000).")
    private int meters = 5000;

    /** Counts the readings, and measures the heap as the first is handed on, when the sorter holds most. */
    private static final class Sink implements Consumer<PhaseReading> {
        private long count;
        private long heapBytes;
        private double pausedSeconds;
        private Instant last = Instant.MIN;

        @Override
        public void accept(PhaseReading phased) {
            if (count++ == 0) {
                double start = Resources.processCpuSeconds();
                heapBytes = Resources.liveHeapBytes();
                pausedSeconds = Resources.processCpuSeconds() - start;
            }
            if (phased.reading().time().isBefore(last)) {
                throw new IllegalStateException("the readings are not in time order");
            }
            last = phased.reading().time();
        }
    }

    @Override
    String heading() {
        return "Reading and sorting 30 days of 15-minute energy, with local times, decimal commas, units and quality";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        if (meters < 10 || meters > 100_000) {
            throw new InputException("--meters must be from 10 to 100000");
        }
        MarkdownTable table = new MarkdownTable("meters", "rows", "file MB", "CPU seconds", "µs a row", "live heap MB");
        try {
            read(meters / 10, new MarkdownTable("to warm up"));
            read(meters / 10, table);
            read(meters, table);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return table;
    }

    private static void read(int meters, MarkdownTable table) throws IOException {
        PointMap points = PointMap.of(IntStream.range(0, meters)
                .mapToObj(meter -> PointMap.Entry.of(id(meter), Point.atBus("b" + meter, Quantity.P_KWH)))
                .toList());
        ReadOptions options = ReadOptions.of(SourceProfile.DEFAULTS.with("zone", "Europe/Berlin"), points, "bench");
        Path file = Files.createTempFile("gridgauge-bench", ".csv");
        try {
            write(file, meters);
            Sink sink = new Sink();
            double start = Resources.processCpuSeconds();
            new ReadingInput(options, ReadObserver.SILENT).read(file, sink);
            double seconds = Resources.processCpuSeconds() - start - sink.pausedSeconds;
            table.row(
                    meters,
                    sink.count,
                    Files.size(file) / 1e6,
                    seconds,
                    1e6 * seconds / sink.count,
                    sink.heapBytes / 1e6);
        } finally {
            Files.delete(file);
        }
    }

    private static void write(Path file, int meters) throws IOException {
        List<String> times = IntStream.range(0, INTERVALS)
                .mapToObj(interval ->
                        LOCAL.format(LocalDate.of(2025, 6, 1).atStartOfDay().plusMinutes(15L * interval)))
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("Meter;Date;Start Time;Value;Unit;Status;Tariff\n");
            for (int meter = 0; meter < meters; meter++) {
                for (String time : times) {
                    out.write(id(meter) + ";" + time + ";0," + random.nextInt(100, 1000) + ";kWh;Actual;H0\n");
                }
            }
        }
    }

    private static String id(int meter) {
        return "M" + (1_000_000 + meter);
    }
}
