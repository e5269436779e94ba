package io.gridgauge.formats;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.formats.internal.CsvLines;
import java.util.function.Supplier;

/** The parts of a multi-phase feeder's estimate as CSV tables, written as those of {@link EstimateTable} are. */
public enum PhaseTable {
    /** A row for each conductor of each bus. */
    PHASES("bus,phase,vm_pu,va_deg,p_mw,q_mvar,vm_sigma_pu,va_sigma_deg,p_sigma_mw,q_sigma_mvar,basis"),
    /** A row for each conductor of each branch, at its from end. */
    CURRENTS("branch,phase,p_mw,q_mvar,i_a"),
    /** A row for each live bus with three phases. */
    UNBALANCE("bus,unbalance_percent");

    private final String columns;

    PhaseTable(String columns) {
        this.columns = columns;
    }

    /** The header of {@link EstimateTable#SUSPECTS}, with {@code phase} as the last column. */
    public static String suspectsHeader() {
        return EstimateTable.SUSPECTS.header().strip() + ",phase\n";
    }

    /** The rows under {@link #suspectsHeader}, from the two estimates of one step. */
    public static String suspectRows(Estimate estimate, PhaseEstimate phases) {
        CsvLines lines = new CsvLines();
        for (int i = 0; i < estimate.suspects().size(); i++) {
            lines.text(estimate.time().toString()).text(estimate.feeder());
            EstimateTable.write(lines, estimate.suspects().get(i))
                    .text(phases.suspectPhases().get(i).label())
                    .endLine();
        }
        return lines.take();
    }

    /** The header line, with its line feed. */
    public String header() {
        return "time,feeder," + columns + "\n";
    }

    /** The estimate's rows, each with its line feed. */
    public String rows(PhaseEstimate phases) {
        CsvLines lines = new CsvLines();
        String time = phases.time().toString();
        Supplier<CsvLines> row = () -> lines.text(time).text(phases.feeder());
        switch (this) {
            case PHASES ->
                phases.nodes()
                        .forEach(node -> EstimateTable.writeValues(
                                row.get().text(node.bus().id()).text(node.phase()), node.bus()));
            case CURRENTS -> phases.currents().forEach(current -> write(row.get(), current));
            case UNBALANCE ->
                phases.unbalances()
                        .forEach(bus ->
                                row.get().text(bus.bus()).number(bus.percent()).endLine());
        }
        return lines.take();
    }

    private static void write(CsvLines row, PhaseEstimate.Current current) {
        row.text(current.branch()).text(current.phase());
        row.number(current.pMw()).number(current.qMvar()).number(current.iA()).endLine();
    }
}
