package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.FeederEstimator.Listener;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Passes on the results from a time on. Findings that were raised before it, and still stand then, come first. */
public final class PeriodFilter implements Listener {
    private final Instant from;
    private final Listener next;
    private final Consumer<Estimate> alsoEstimates;
    private final Map<List<Object>, Finding> standing = new LinkedHashMap<>();

    public PeriodFilter(Instant from, Listener next, Consumer<Estimate> alsoEstimates) {
        this.from = from;
        this.next = next;
        this.alsoEstimates = alsoEstimates;
    }

    @Override
    public void onEstimate(Estimate estimate) {
        if (includes(estimate.time())) {
            standing.values().forEach(next::onFinding);
            standing.clear();
            next.onEstimate(estimate);
            alsoEstimates.accept(estimate);
        }
    }

    @Override
    public void onPhases(PhaseEstimate phases) {
        if (includes(phases.time())) {
            next.onPhases(phases);
        }
    }

    @Override
    public void onFinding(Finding finding) {
        List<Object> identity = List.of(finding.kind(), finding.element(), finding.phase());
        if (includes(finding.time())) {
            next.onFinding(finding);
        } else if (finding.state() == Finding.State.CLEARED) {
            standing.remove(identity);
        } else {
            standing.put(identity, finding);
        }
    }

    @Override
    public void onUsed(Reading reading) {
        if (includes(reading.time())) {
            next.onUsed(reading);
        }
    }

    @Override
    public void onDuplicate(Reading reading) {
        if (includes(reading.time())) {
            next.onDuplicate(reading);
        }
    }

    @Override
    public void onRejected(Reading reading, Rejection rejection) {
        onRejected(PhaseReading.of(reading), rejection);
    }

    @Override
    public void onRejected(PhaseReading reading, Rejection rejection) {
        if (includes(reading.reading().time())) {
            next.onRejected(reading, rejection);
        }
    }

    private boolean includes(Instant time) {
        return !time.isBefore(from);
    }
}
