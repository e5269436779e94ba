package io.gridgauge.formats;

import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.PowerFlow;

/** A power flow as CSV. Numbers have ten significant digits, and an unknown one is left empty. */
public enum PowerFlowTable {
    /** A row for each bus. */
    BUSES("bus,vm_pu,va_deg,p_mw,q_mvar"),
    /** A row for each line, transformer and switch. */
    BRANCHES("branch,from_bus,to_bus,closed,p_from_mw,q_from_mvar,p_to_mw,q_to_mvar,i_from_a,i_to_a,"
            + "loading_percent,loss_mw,loss_mvar");

    private final String columns;

    PowerFlowTable(String columns) {
        this.columns = columns;
    }

    /** The header and the rows, each with its line feed. */
    public String text(PowerFlow flow) {
        CsvLines lines = new CsvLines();
        switch (this) {
            case BUSES -> flow.buses().forEach(bus -> write(lines, bus));
            case BRANCHES -> flow.branches().forEach(branch -> write(lines, branch));
        }
        return columns + "\n" + lines.take();
    }

    /** The same table with a row for each conductor of a bus, or of a branch's end. */
    public String byPhase(PhasePowerFlow flow) {
        CsvLines lines = new CsvLines();
        if (this == BUSES) {
            for (PhasePowerFlow.TerminalResult each : flow.terminals()) {
                lines.text(each.bus().id())
                        .text(each.phase())
                        .number(each.vmPu())
                        .number(each.vaDeg());
                lines.number(each.pMw()).number(each.qMvar()).endLine();
            }
            return "bus,phase,vm_pu,va_deg,p_mw,q_mvar\n" + lines.take();
        }
        for (PhasePowerFlow.WireResult each : flow.wires()) {
            lines.text(each.branch().id()).text(each.bus().id()).text(each.phase());
            lines.number(each.flow().pMw())
                    .number(each.flow().qMvar())
                    .number(each.flow().amperes())
                    .endLine();
        }
        return "branch,bus,phase,p_mw,q_mvar,i_a\n" + lines.take();
    }

    private static void write(CsvLines row, PowerFlow.BusResult bus) {
        row.text(bus.bus().id()).number(bus.vmPu()).number(bus.vaDeg());
        row.number(bus.pMw()).number(bus.qMvar()).endLine();
    }

    private static void write(CsvLines row, PowerFlow.BranchResult result) {
        PowerFlow.Flow from = result.from();
        PowerFlow.Flow to = result.to();
        row.text(result.branch().id())
                .text(result.branch().from())
                .text(result.branch().to());
        row.number(result.closed() ? 1 : 0);
        row.number(from.pMw()).number(from.qMvar()).number(to.pMw()).number(to.qMvar());
        row.number(from.amperes()).number(to.amperes()).number(result.loadingPercent());
        row.number(from.pMw() + to.pMw()).number(from.qMvar() + to.qMvar()).endLine();
    }
}
