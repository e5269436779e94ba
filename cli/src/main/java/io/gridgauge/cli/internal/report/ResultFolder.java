package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.FindingTable;
import io.gridgauge.formats.PhaseTable;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of {@code --out}: a file for each table, the rejected readings, and the network as it was learnt. */
public final class ResultFolder implements Closeable {
    private static final String REJECTED = "rejected.csv";

    /** For a balanced feeder's readings of single phases, since its {@code rejected.csv} has no column for them. */
    private static final String REJECTED_PHASES = "rejected-phases.csv";

    private final Path folder;
    private final boolean multiPhase;
    private final Map<ResultTable, Writer> tables = new EnumMap<>(ResultTable.class);
    private final Writer rejected;
    private @Nullable Writer rejectedPhases;

    /** Throws {@link InputException} if that would replace one of the run's inputs. */
    public ResultFolder(Path folder, boolean multiPhase, List<Path> inputs) throws IOException {
        this.folder = folder;
        this.multiPhase = multiPhase;
        Files.createDirectories(folder);
        for (Path input : inputs) {
            if (wouldReplace(input)) {
                throw new InputException("--out " + folder + " would overwrite " + input + "; choose another folder");
            }
        }
        for (ResultTable table : ResultTable.values()) {
            if (multiPhase || !table.isByPhase()) {
                tables.put(
                        table, start(name(table), isWithPhase(table) ? PhaseTable.suspectsHeader() : table.header()));
            }
        }
        rejected = start(REJECTED, multiPhase ? ReadingTable.rejectedPhaseHeader() : ReadingTable.rejectedHeader());
        Files.deleteIfExists(folder.resolve(REJECTED_PHASES));
    }

    void write(Estimate estimate) {
        tables.forEach((table, file) -> write(file, isWithPhase(table) ? "" : table.rows(estimate)));
    }

    void write(Estimate estimate, PhaseEstimate phases) {
        tables.forEach((table, file) ->
                write(file, isWithPhase(table) ? PhaseTable.suspectRows(estimate, phases) : table.rows(phases)));
    }

    void write(Finding finding) {
        tables.forEach((table, file) -> write(file, table == ResultTable.FINDINGS ? FindingTable.row(finding) : ""));
    }

    void write(PhaseReading reading, Rejection rejection) {
        if (multiPhase) {
            write(rejected, ReadingTable.rejectedPhaseRow(reading, rejection));
        } else if (reading.phase() == Phase.ALL) {
            write(rejected, ReadingTable.rejectedRow(reading.reading(), rejection));
        } else {
            if (rejectedPhases == null) {
                rejectedPhases = start(REJECTED_PHASES, ReadingTable.rejectedPhaseHeader());
            }
            write(rejectedPhases, ReadingTable.rejectedPhaseRow(reading, rejection));
        }
    }

    /** Writes {@code corrected.feeder} or, for several feeders, {@code corrected-ID.feeder} for each. */
    void writeCorrected(Map<String, Network> byFeeder) throws IOException {
        for (Map.Entry<String, Network> feeder : byFeeder.entrySet()) {
            String suffix =
                    byFeeder.size() == 1 ? "" : "-" + URLEncoder.encode(feeder.getKey(), StandardCharsets.UTF_8);
            Files.writeString(folder.resolve("corrected" + suffix + ".feeder"), FeederFile.write(feeder.getValue()));
        }
    }

    @Override
    public void close() throws IOException {
        for (Writer file : tables.values()) {
            file.close();
        }
        rejected.close();
        if (rejectedPhases != null) {
            rejectedPhases.close();
        }
    }

    private boolean isWithPhase(ResultTable table) {
        return multiPhase && table == ResultTable.SUSPECTS;
    }

    private boolean wouldReplace(Path input) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(this::isOurs).filter(Files::exists).toList()) {
                if (Files.exists(input) && Files.isSameFile(file, input)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isOurs(Path file) {
        String name = file.getFileName().toString();
        return name.equals(REJECTED)
                || name.equals(REJECTED_PHASES)
                || name.matches("corrected(-.*)?\\.feeder")
                || Stream.of(ResultTable.values())
                        .anyMatch(table -> name(table).equals(name) && (multiPhase || !table.isByPhase()));
    }

    private static String name(ResultTable table) {
        return table.label() + ".csv";
    }

    private Writer start(String name, String header) {
        try {
            Writer file = Files.newBufferedWriter(folder.resolve(name));
            file.write(header);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(Writer file, String rows) {
        try {
            file.write(rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
