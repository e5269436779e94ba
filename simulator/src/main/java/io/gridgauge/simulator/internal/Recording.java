package io.gridgauge.simulator.internal;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Writes simulated steps to a folder: the network, the readings, the true states and the faults. */
public final class Recording implements Closeable {
    private static final String NETWORK = "network.feeder";
    private static final String READINGS = "readings.csv";
    private static final String TRUTH = "truth.csv";
    private static final String FAULTS = "faults.csv";

    private final CsvLines lines = new CsvLines();
    private final Writer readings;
    private final Writer truth;
    private final Writer faults;

    /** Creates the folder if need be. An earlier recording in it is replaced; other files of these names are not. */
    public Recording(Path folder, Network network) throws IOException {
        refuseToOverwriteOthers(folder);
        Files.createDirectories(folder);
        writeUnlessPresent(folder.resolve(NETWORK), network);
        truth = open(folder.resolve(TRUTH), "time,feeder,bus,vm_pu,va_deg,p_mw,q_mvar\n");
        faults = open(folder.resolve(FAULTS), "time,feeder,bus,branch,quantity,fault,value,healthy_value\n");
        readings = open(folder.resolve(READINGS), ReadingTable.header());
    }

    public void add(SimulatedStep step) throws IOException {
        readings.write(ReadingTable.rows(step.readings()));
        truth.write(truthRows(step));
        faults.write(faultRows(step));
    }

    @Override
    public void close() throws IOException {
        try (truth;
                faults) {
            readings.close();
        }
    }

    private String truthRows(SimulatedStep step) {
        String time = step.time().toString();
        TrueState state = step.truth();
        for (int bus = 0; bus < state.network().publishedBusCount(); bus++) {
            lines.text(time)
                    .text(step.feeder())
                    .text(state.network().buses().get(bus).id())
                    .number(state.vmPu(bus))
                    .number(state.vaDeg(bus))
                    .number(state.pMw(bus))
                    .number(state.qMvar(bus))
                    .endLine();
        }
        return lines.take();
    }

    private String faultRows(SimulatedStep step) {
        for (FaultyReading faulty : step.faults()) {
            Point.Located point = (Point.Located) faulty.reading().point();
            lines.text(step.time().toString())
                    .text(step.feeder())
                    .text(Objects.toString(point.bus(), ""))
                    .text(Objects.toString(point.branch(), ""))
                    .label(point.quantity())
                    .label(faulty.fault())
                    .number(faulty.reading().value())
                    .number(faulty.healthyValue())
                    .endLine();
        }
        return lines.take();
    }

    private static void refuseToOverwriteOthers(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(folder + " is a file, and a recording needs a folder");
        }
        List<String> all = List.of(NETWORK, READINGS, TRUTH, FAULTS);
        List<String> present =
                all.stream().filter(name -> Files.exists(folder.resolve(name))).toList();
        if (!present.isEmpty() && !present.equals(all)) {
            throw new InputException(folder.resolve(present.get(0))
                    + " is not part of a recording and would be overwritten; choose another folder");
        }
    }

    /** The file may be the very one that was simulated, with its author's comments. */
    private static void writeUnlessPresent(Path file, Network network) throws IOException {
        if (!Files.exists(file) || !NetworkFiles.read(file.toString()).equals(network)) {
            Files.writeString(file, FeederFile.write(network));
        }
    }

    private static Writer open(Path file, String header) throws IOException {
        Writer writer = Files.newBufferedWriter(file);
        writer.write(header);
        return writer;
    }
}
