package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.Figures;
import io.gridgauge.stream.internal.metrics.NormalSupply;
import io.gridgauge.stream.internal.metrics.NormalSupply.Outage;
import io.gridgauge.stream.internal.metrics.PhaseFigures;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One registered feeder, as the topics tell of it. Thread-safe. */
public final class FeederView {
    /** Versions differ from one view to the next, and very likely between instances behind one address. */
    private static final AtomicLong VERSIONS = new AtomicLong(System.currentTimeMillis());

    /** The limit that EN 50160 sets for the supply's voltage unbalance. */
    private static final double UNBALANCE_LIMIT_PERCENT = 2;

    private record Step(Estimate estimate, Instant publishedAt, Outage outage) {}

    /** The newest step that had readings, and when the one before that was published. */
    private record Data(Instant until, int points, Instant publishedAt, Instant previousPublishedAt) {}

    private final FeederHistory history = new FeederHistory();
    private final FindingLog findings = new FindingLog();
    private final FeederEvents events = new FeederEvents();
    private final RejectionLog rejections;
    private Feeder feeder;
    private NormalSupply supply;
    private int revision;
    private long version = VERSIONS.incrementAndGet();
    private @Nullable Step step;
    private @Nullable PhaseFigures phases;
    private @Nullable Headline headline;
    private Set<Condition> stepConditions = Set.of();
    private @Nullable Data data;

    public FeederView(Feeder feeder) {
        this.feeder = feeder;
        supply = new NormalSupply(feeder.network());
        revision = feeder.network().hashCode();
        rejections = new RejectionLog(patience(feeder), mostPoints(feeder));
    }

    /** Carries on under a new registration. */
    public synchronized void register(Feeder newFeeder) {
        feeder = newFeeder;
        supply = new NormalSupply(feeder.network());
        revision = feeder.network().hashCode();
        rejections.resize(patience(feeder), mostPoints(feeder));
        version = VERSIONS.incrementAndGet();
    }

    public synchronized void accept(Estimate estimate, Instant publishedAt, int stepsKept) {
        Outage outage = supply.outage(estimate);
        step = new Step(estimate, publishedAt, outage);
        if (Figures.hasReadings(estimate)) {
            Instant until = estimate.time().plus(feeder.settings().step());
            data = new Data(
                    until, estimate.measurements().size(), publishedAt, data == null ? Instant.MIN : data.publishedAt);
        }
        history.add(estimate, network(), stepsKept);
        events.add(estimate, outage, network(), publishedAt);
        stepChanged();
    }

    public synchronized void accept(PhaseEstimate estimate, int stepsKept) {
        phases = new PhaseFigures(estimate, network());
        history.add(phases, network(), stepsKept);
        stepChanged();
    }

    public synchronized void accept(Finding finding, Instant publishedAt) {
        events.add(findings.add(finding, feeder), publishedAt);
        stepChanged();
    }

    public synchronized void accept(RejectedInput rejection, @Nullable String point, Instant at) {
        if (rejections.add(rejection, point, at)) {
            events.addFirstOfEpisode(rejection, at);
        }
        version = VERSIONS.incrementAndGet();
    }

    public synchronized Network network() {
        return feeder.network();
    }

    public synchronized Optional<StepDetail> newest() {
        PhaseFigures byPhase = phasesOfStep();
        return Optional.ofNullable(step)
                .map(shown -> new StepDetail(
                        shown.estimate, shown.outage, byPhase == null ? null : StepDetail.ByPhase.of(byPhase)));
    }

    public synchronized List<Series> history() {
        return history.ofFeeder();
    }

    public synchronized List<Series> busHistory(String id) {
        return history.ofBus(id);
    }

    public synchronized List<Series> branchHistory(String id) {
        return history.ofBranch(id);
    }

    public synchronized FindingLog.Report findings() {
        return findings.report();
    }

    public RejectionLog.Report rejections() {
        return rejections.report();
    }

    public synchronized List<FeederEvents.Event> events() {
        return events.newestFirst();
    }

    /** The feeder as it stands now. One that is {@code simulated} has a clock of its own, and its data no age. */
    public synchronized FeederSummary summary(Instant now, boolean simulated) {
        Settings settings = feeder.settings();
        double dataAge = data == null || simulated
                ? Double.NaN
                : (double) Duration.between(data.until, now).toSeconds();
        Set<Condition> conditions = conditions(now, dataAge);
        return new FeederSummary(
                feeder.id(),
                revision,
                version,
                network().publishedBusCount(),
                network().multiPhase(),
                settings.method().label(),
                settings.step().toSeconds(),
                conditions.stream().findFirst().orElse(Condition.NORMAL),
                conditions,
                step == null
                        ? Double.NaN
                        : (double) Math.max(
                                0, Duration.between(step.publishedAt, now).toSeconds()),
                dataAge,
                rejections.recentCount(now),
                findings.openCount(),
                headline);
    }

    private Set<Condition> conditions(Instant now, double dataAgeSeconds) {
        Duration patience = patience(feeder);
        Set<Condition> conditions = EnumSet.noneOf(Condition.class);
        if (step == null) {
            conditions.add(Condition.WAITING);
        } else if (step.publishedAt.plus(patience).isBefore(now)) {
            conditions.add(Condition.STALE);
        } else {
            conditions.addAll(stepConditions);
            if (headline != null && headline.unbalancePercent() > UNBALANCE_LIMIT_PERCENT) {
                conditions.add(Condition.WARNING);
            }
        }
        // Meters often fall silent with the supply, so an outage stands until a step ends it.
        if ((step != null && step.outage.exists()) || findings.hasOutage()) {
            conditions.add(Condition.OUTAGE);
        }
        if (rejections.recentCount(now) > 0) {
            conditions.add(isRejecting() ? Condition.REJECTING : Condition.WARNING);
        }
        if (findings.openCount() > 0) {
            conditions.add(Condition.FINDING);
        }
        if (dataAgeSeconds > patience.plus(feeder.settings().grace()).toSeconds()) {
            conditions.add(Condition.DELAYED);
        }
        return conditions;
    }

    /**
     * Compares points and not readings, because a step merges a point's readings into one. It looks back over a whole
     * step, so that the answer does not change with each scan.
     */
    private boolean isRejecting() {
        return data == null || rejections.hasPointsSince(Math.max(1, (data.points + 1) / 2), data.previousPublishedAt);
    }

    private void stepChanged() {
        if (step != null) {
            headline = Headline.of(step.estimate, phasesOfStep(), step.outage, network());
            stepConditions = Condition.of(step.estimate, findings.openCount() > 0);
        }
        version = VERSIONS.incrementAndGet();
    }

    private @Nullable PhaseFigures phasesOfStep() {
        return step != null && phases != null && phases.estimate().time().equals(step.estimate.time()) ? phases : null;
    }

    /** How long something may fail to come before that means anything. */
    private static Duration patience(Feeder feeder) {
        return feeder.settings().step().multipliedBy(2).plusMinutes(1);
    }

    private static int mostPoints(Feeder feeder) {
        return 3 * feeder.network().publishedBusCount() + 64;
    }
}
