package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.ReadingTable;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Point;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.faults.FaultyReading;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Writes simulated steps to a folder: the network, the readings, the true states, and all that was made wrong. */
public final class Recording implements Closeable {
    private static final String NETWORK = "network.feeder";
    private static final String READINGS = "readings.csv";
    private static final String TRUTH = "truth.csv";
    private static final String FAULTS = "faults.csv";
    private static final String TRUE_NETWORK = "true.feeder";
    private static final String ERRORS = "errors.csv";

    private final CsvLines lines = new CsvLines();
    /** A multi-phase feeder's files have a column for the phase, and its true states are by conductor. */
    private final boolean phased;

    private final Writer readings;
    private final Writer truth;
    private final Writer faults;

    /** Creates the folder if need be. An earlier recording in it is replaced; other files of these names are not. */
    public Recording(Path folder, Scenario scenario, List<Simulation> simulations) throws IOException {
        phased = scenario.network().multiPhase();
        boolean hasErrors =
                simulations.stream().anyMatch(simulation -> !simulation.errors().isEmpty());
        refuseToOverwriteOthers(folder, hasErrors);
        Files.createDirectories(folder);
        if (hasErrors || isEarlierErrorList(folder)) {
            writeErrors(folder, scenario, simulations);
        }
        writeUnlessPresent(folder.resolve(NETWORK), scenario.filed());
        truth = open(
                folder.resolve(TRUTH), "time,feeder,bus," + (phased ? "phase," : "") + "vm_pu,va_deg,p_mw,q_mvar\n");
        faults = open(
                folder.resolve(FAULTS),
                "time,feeder,bus,branch,quantity,fault,value,healthy_value" + (phased ? ",phase\n" : "\n"));
        readings = open(folder.resolve(READINGS), phased ? ReadingTable.phaseHeader() : ReadingTable.header());
    }

    public void add(SimulatedStep step) throws IOException {
        readings.write(phased ? ReadingTable.phaseRows(step.phaseReadings()) : ReadingTable.rows(step.readings()));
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

    private void writeErrors(Path folder, Scenario scenario, List<Simulation> simulations) throws IOException {
        for (Simulation simulation : simulations) {
            for (PlantedError error : simulation.errors()) {
                lines.text(simulation
                                .nextTime()
                                .plus(scenario.step().multipliedBy(error.step()))
                                .toString())
                        .text(simulation.feeder())
                        .label(error.kind())
                        .text(error.element())
                        .number(error.filed())
                        .number(error.actual())
                        .text(error.detail())
                        .endLine();
            }
        }
        writeUnlessPresent(folder.resolve(TRUE_NETWORK), scenario.network());
        Files.writeString(folder.resolve(ERRORS), "time,feeder,kind,element,filed,actual,detail\n" + lines.take());
    }

    /** Such a list would mislead if it were left as it is. */
    private static boolean isEarlierErrorList(Path folder) {
        return Stream.of(TRUE_NETWORK, ERRORS, FAULTS).allMatch(name -> Files.exists(folder.resolve(name)));
    }

    private String truthRows(SimulatedStep step) {
        String time = step.time().toString();
        Network network = step.truth().network();
        Terminals terminals = Terminals.of(network);
        for (int terminal = 0; terminal < terminals.first(network.publishedBusCount()); terminal++) {
            BusEstimate state = step.truth().atTerminal(terminal);
            lines.text(time).text(step.feeder()).text(state.id());
            (phased ? lines.text(terminals.label(terminal)) : lines)
                    .number(state.vmPu())
                    .number(state.vaDeg())
                    .number(state.pMw())
                    .number(state.qMvar())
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
                    .number(faulty.healthyValue());
            (phased ? lines.text(faulty.phase().label()) : lines).endLine();
        }
        return lines.take();
    }

    private static void refuseToOverwriteOthers(Path folder, boolean hasErrors) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(folder + " is a file, and a recording needs a folder");
        }
        requireAllOrNone(folder, List.of(NETWORK, READINGS, TRUTH, FAULTS));
        if (hasErrors && Stream.of(TRUE_NETWORK, ERRORS).map(folder::resolve).anyMatch(Files::exists)) {
            requireAllOrNone(folder, List.of(TRUE_NETWORK, ERRORS, FAULTS));
        }
    }

    private static void requireAllOrNone(Path folder, List<String> all) {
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
