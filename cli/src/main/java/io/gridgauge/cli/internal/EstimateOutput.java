package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.formats.EstimateTable;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes estimates as they come: one table to standard output and, if asked, every table to a folder. */
final class EstimateOutput implements FeederEstimator.Listener, Closeable {
    private static final String REJECTED = "rejected.csv";

    private final PrintWriter out;
    private final EstimateTable printed;
    private final EstimateSummary summary;
    private final Map<EstimateTable, Writer> files = new EnumMap<>(EstimateTable.class);
    private final Writer rejected;
    private boolean started;

    EstimateOutput(PrintWriter out, EstimateTable printed, @Nullable Path folder, EstimateSummary summary)
            throws IOException {
        this.out = out;
        this.printed = printed;
        this.summary = summary;
        if (folder == null) {
            rejected = Writer.nullWriter();
            return;
        }
        Files.createDirectories(folder);
        for (EstimateTable table : EstimateTable.values()) {
            files.put(table, start(folder, name(table), table.header()));
        }
        rejected = start(folder, REJECTED, ReadingTable.rejectedHeader());
    }

    /** Whether writing to a folder would replace this file. */
    static boolean overwrites(Path folder, Path file) throws IOException {
        for (String name : Stream.concat(
                        Stream.of(EstimateTable.values()).map(EstimateOutput::name), Stream.of(REJECTED))
                .toList()) {
            if (Files.exists(file)
                    && Files.exists(folder.resolve(name))
                    && Files.isSameFile(folder.resolve(name), file)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void onEstimate(Estimate estimate) {
        summary.count(estimate);
        files.forEach((table, file) -> write(file, table.rows(estimate)));
        out.print(started ? "" : printed.header());
        started = true;
        out.print(printed.rows(estimate));
        if (out.checkError()) {
            throw new IllegalStateException("standard output was closed, or its disk is full");
        }
    }

    @Override
    public void onUsed(Reading reading) {
        summary.countUsed();
    }

    @Override
    public void onDuplicate(Reading reading) {
        summary.countDuplicate();
    }

    @Override
    public void onRejected(Reading reading, Rejection rejection) {
        summary.count(reading, rejection);
        write(rejected, ReadingTable.rejectedRow(reading, rejection));
    }

    @Override
    public void close() throws IOException {
        for (Writer file : files.values()) {
            file.close();
        }
        rejected.close();
    }

    private static String name(EstimateTable table) {
        return table.name().toLowerCase(Locale.ROOT) + ".csv";
    }

    private static Writer start(Path folder, String name, String header) throws IOException {
        Writer file = Files.newBufferedWriter(folder.resolve(name));
        file.write(header);
        return file;
    }

    private static void write(Writer file, String rows) {
        try {
            file.write(rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
