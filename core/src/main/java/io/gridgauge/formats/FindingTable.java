package io.gridgauge.formats;

import io.gridgauge.estimation.Finding;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.grid.Phase;
import java.util.List;

/** Findings as a CSV table, written as those of {@link EstimateTable} are. */
public final class FindingTable {
    private static final List<Phase> BY_NUMBER = List.of(Phase.A, Phase.B, Phase.C);

    private FindingTable() {}

    /** The header line, with its line feed. */
    public static String header() {
        return "time,feeder,state,kind,element,phase,filed,estimated,sigma,detail\n";
    }

    /** The finding's row, with its line feed. The values of {@code wrong_phase} are written as letters. */
    public static String row(Finding finding) {
        CsvLines row = new CsvLines();
        row.text(finding.time().toString()).text(finding.feeder());
        row.label(finding.state()).label(finding.kind()).text(finding.element()).text(finding.phase());
        write(row, finding.kind(), finding.filed());
        write(row, finding.kind(), finding.estimated());
        row.number(finding.sigma()).text(finding.detail()).endLine();
        return row.take();
    }

    private static void write(CsvLines row, Finding.Kind kind, double value) {
        if (kind == Finding.Kind.WRONG_PHASE && value >= 1 && value <= BY_NUMBER.size()) {
            row.text(BY_NUMBER.get((int) value - 1).label());
        } else {
            row.number(value);
        }
    }
}
