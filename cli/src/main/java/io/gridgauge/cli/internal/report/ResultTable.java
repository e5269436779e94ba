package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.formats.EstimateTable;
import io.gridgauge.formats.FindingTable;
import io.gridgauge.formats.PhaseTable;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code --table} can name: a part of the estimates, a part of the estimates by phase, or the findings. */
public enum ResultTable {
    BUSES(EstimateTable.BUSES, null),
    BRANCHES(EstimateTable.BRANCHES, null),
    VIOLATIONS(EstimateTable.VIOLATIONS, null),
    SUSPECTS(EstimateTable.SUSPECTS, null),
    STEPS(EstimateTable.STEPS, null),
    FINDINGS(null, null),
    PHASES(null, PhaseTable.PHASES),
    CURRENTS(null, PhaseTable.CURRENTS),
    UNBALANCE(null, PhaseTable.UNBALANCE);

    /** For a flag's help. */
    public static final String NAMES = "buses (default), branches, violations, suspects, steps or findings;"
            + " for a multi-phase feeder also phases, currents or unbalance.";

    private final @Nullable EstimateTable ofEstimate;
    private final @Nullable PhaseTable ofPhases;

    ResultTable(@Nullable EstimateTable ofEstimate, @Nullable PhaseTable ofPhases) {
        this.ofEstimate = ofEstimate;
        this.ofPhases = ofPhases;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether only a multi-phase feeder has rows in it. */
    public boolean isByPhase() {
        return ofPhases != null;
    }

    public String header() {
        if (ofEstimate != null) {
            return ofEstimate.header();
        }
        return ofPhases != null ? ofPhases.header() : FindingTable.header();
    }

    /** Empty for a table that is not made of these. */
    public String rows(Estimate estimate) {
        return ofEstimate == null ? "" : ofEstimate.rows(estimate);
    }

    /** Empty for a table that is not made of these. */
    public String rows(PhaseEstimate phases) {
        return ofPhases == null ? "" : ofPhases.rows(phases);
    }
}
