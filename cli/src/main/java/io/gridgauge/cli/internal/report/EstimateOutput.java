package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.formats.FindingTable;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes results as they come: one table to standard output and, if asked, every table to a folder. */
public final class EstimateOutput implements FeederEstimator.Listener, Closeable {
    private final PrintWriter out;
    private final ResultTable printed;
    private final boolean multiPhase;
    private final @Nullable ResultFolder folder;
    private final EstimateSummary summary = new EstimateSummary();
    private @Nullable Estimate latest;
    private boolean started;

    public EstimateOutput(PrintWriter out, ResultTable printed, boolean multiPhase, @Nullable ResultFolder folder) {
        this.out = out;
        this.printed = printed;
        this.multiPhase = multiPhase;
        this.folder = folder;
    }

    @Override
    public void onEstimate(Estimate estimate) {
        latest = estimate;
        summary.count(estimate);
        if (!multiPhase) {
            summary.countSuspects(estimate, List.of());
        }
        if (folder != null) {
            folder.write(estimate);
        }
        print(printed.rows(estimate));
    }

    @Override
    public void onPhases(PhaseEstimate phases) {
        Estimate estimate = Objects.requireNonNull(latest);
        summary.countSuspects(estimate, phases.suspectPhases());
        if (folder != null) {
            folder.write(estimate, phases);
        }
        print(printed.rows(phases));
    }

    @Override
    public void onFinding(Finding finding) {
        summary.count(finding);
        if (folder != null) {
            folder.write(finding);
        }
        print(printed == ResultTable.FINDINGS ? FindingTable.row(finding) : "");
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
        onRejected(PhaseReading.of(reading), rejection);
    }

    @Override
    public void onRejected(PhaseReading reading, Rejection rejection) {
        summary.count(reading.reading(), rejection);
        if (folder != null) {
            folder.write(reading, rejection);
        }
    }

    /** Takes each feeder's network as it was learnt, at the end of the run. */
    public void onCorrected(Map<String, Network> byFeeder) throws IOException {
        if (folder != null) {
            folder.writeCorrected(byFeeder);
        }
    }

    public boolean hasSteps() {
        return started;
    }

    /** Lines for standard error; none if all went well. */
    public List<String> summary() {
        return summary.lines();
    }

    @Override
    public void close() throws IOException {
        if (folder != null) {
            folder.close();
        }
    }

    private void print(String rows) {
        out.print(started ? "" : printed.header());
        started = true;
        out.print(rows);
        if (out.checkError()) {
            throw new IllegalStateException("standard output was closed, or its disk is full");
        }
    }
}
