package io.gridgauge.estimation;

import io.gridgauge.estimation.internal.StepResult;
import io.gridgauge.estimation.internal.StepSolver;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Retention;
import io.gridgauge.readings.internal.Timeline;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Turns one feeder's readings into estimates. It is a deterministic state machine that never looks at the wall clock:
 * the same calls give the same estimates, bit for bit, also across a {@link #checkpoint()}. Not thread-safe.
 *
 * <pre>{@code
 * FeederEstimator estimator = new FeederEstimator(new Feeder("f1", network, Settings.DEFAULTS));
 * List<Estimate> estimates = new ArrayList<>();
 * readings.forEach(reading -> estimator.accept(reading, estimates::add));
 * estimator.closeOpenSteps(estimates::add);
 * }</pre>
 *
 * <p>The first readings after a gap can close a window's worth of steps in one call.
 */
public final class FeederEstimator {
    private final Feeder feeder;
    private final Learning learning;
    private final Timeline timeline;
    private final StepSolver solver;

    /**
     * Hears estimates, in time order, and each reading's fate. A fate is reported at once, except before the feeder's
     * first step closes and for a reading more than a window ahead: then other readings must first bear its time out.
     * Time goes back only when a feeder recovers from a clock that was wrongly ahead, and no step is heard twice.
     */
    @FunctionalInterface
    public interface Listener extends ReadingListener {
        void onEstimate(Estimate estimate);

        /** Follows each estimate of a multi-phase feeder. */
        default void onPhases(PhaseEstimate phases) {}

        /** Follows the estimate of the step in which a finding was raised, updated or cleared. */
        default void onFinding(Finding finding) {}
    }

    public FeederEstimator(Feeder feeder) {
        this(feeder, Learning.DEFAULTS);
    }

    public FeederEstimator(Feeder feeder, Learning learning) {
        this(
                feeder,
                learning,
                new Timeline(feeder.network(), feeder.points(), cadence(feeder), retention(feeder, learning)),
                new StepSolver(feeder, learning));
    }

    private FeederEstimator(Feeder feeder, Learning learning, Timeline timeline, StepSolver solver) {
        this.feeder = feeder;
        this.learning = learning;
        this.timeline = timeline;
        this.solver = solver;
    }

    /** An estimator that goes on from a checkpoint that was taken with an equal feeder. */
    public static FeederEstimator restore(Feeder feeder, Checkpoint checkpoint) {
        return restore(feeder, Learning.DEFAULTS, checkpoint);
    }

    /** The same, for an estimator that was made with this {@code learning}. */
    public static FeederEstimator restore(Feeder feeder, Learning learning, Checkpoint checkpoint) {
        FeederEstimator estimator = new FeederEstimator(feeder, learning);
        estimator.timeline.restore(checkpoint.child("timeline"));
        estimator.solver.restore(checkpoint.child("method"));
        if (checkpoint.version() == 1 && checkpoint.getLong("spent") != Long.MIN_VALUE) {
            estimator.timeline.markPublished(checkpoint.getLong("spent"));
        }
        return estimator;
    }

    public Feeder feeder() {
        return feeder;
    }

    public Learning learning() {
        return learning;
    }

    /** The findings that are raised and not yet cleared, as they were last published, gravest first. */
    public List<Finding> findings() {
        return solver.findings();
    }

    /** The feeder's network with all that has been learnt of it. */
    public Network correctedNetwork() {
        return solver.correctedNetwork();
    }

    /** Takes in a reading, and publishes the steps that it closes. A bad reading is rejected, never thrown. */
    public void accept(Reading reading, Listener listener) {
        accept(PhaseReading.of(reading), listener);
    }

    /** The same, for a reading that may name a phase. */
    public void accept(PhaseReading reading, Listener listener) {
        if (isOwn(reading, listener)) {
            timeline.offer(reading, listener);
            closeDueSteps(listener);
        }
    }

    /**
     * The same, for a reading that reached the broker at {@code arrival}. It is rejected if it is dated well after that,
     * unless the whole feeder has got there step by step, as a simulation does that runs fast.
     */
    public void accept(PhaseReading reading, Instant arrival, Listener listener) {
        if (isOwn(reading, listener)) {
            timeline.offer(reading, arrival.toEpochMilli(), listener);
            closeDueSteps(listener);
        }
    }

    /**
     * Publishes every step up to the feeder's clock without waiting out the grace period, and settles every reading's
     * fate: for an idle feeder, or the end of a file. Readings may follow.
     */
    public void closeOpenSteps(Listener listener) {
        timeline.offerIdle(listener);
        closeDueSteps(listener);
    }

    /**
     * As {@link #closeOpenSteps}, but only for the steps whose grace period is over at {@code now}. A live feeder that
     * reports once a step then need not wait for the scan after next. Call it from {@link #nextClosing()} on.
     */
    public void closeStepsEndedBy(Instant now, Listener listener) {
        timeline.offerIdle(now.toEpochMilli(), listener);
        closeDueSteps(listener);
    }

    /** When, in event time, the grace period of the earliest open step ends; empty when {@link #openUntil()} is. */
    public Optional<Instant> nextClosing() {
        return timeline.nextClosing();
    }

    /** When, in event time, the grace period of the clock's step ends; empty if going idle would do nothing. */
    public Optional<Instant> openUntil() {
        return timeline.openUntil();
    }

    /** How many readings wait for their steps to close. After {@link #closeOpenSteps}, those ahead of the clock. */
    public int waitingReadings() {
        return timeline.waitingReadings();
    }

    /** All state but the feeder itself. Its size is bounded by the network, the window and the stated limits. */
    public Checkpoint checkpoint() {
        Checkpoint checkpoint = new Checkpoint();
        timeline.save(checkpoint.child("timeline"));
        solver.save(checkpoint.child("method"));
        return checkpoint;
    }

    /**
     * An estimator for this feeder with a changed network, settings or point map; this one if nothing changed. It
     * keeps the clock, and the readings, switch states and learnt statistics of whatever kept its id. A new step
     * length empties the window and starts the learning again, with no {@link #findings}. This estimator must not be used afterwards.
     */
    public FeederEstimator reconfigured(Feeder changed) {
        return reconfigured(changed, learning);
    }

    /** The same, with a change in what may be learnt too. */
    public FeederEstimator reconfigured(Feeder changed, Learning changedLearning) {
        if (changed.equals(feeder) && changedLearning.equals(learning)) {
            return this;
        }
        FeederEstimator next = new FeederEstimator(
                changed,
                changedLearning,
                timeline.reconfigured(
                        changed.network(), changed.points(), cadence(changed), retention(changed, changedLearning)),
                new StepSolver(changed, changedLearning));
        if (changed.settings().step().equals(feeder.settings().step())) {
            next.solver.inherit(solver);
        }
        return next;
    }

    private boolean isOwn(PhaseReading reading, Listener listener) {
        String id = reading.reading().feeder();
        if (!id.equals(feeder.id())) {
            String detail = "it is of feeder '" + id + "', not '" + feeder.id() + "'";
            listener.onRejected(reading, new Rejection(Rejection.Reason.WRONG_FEEDER, detail));
        }
        return id.equals(feeder.id());
    }

    private void closeDueSteps(Listener listener) {
        while (timeline.hasDueStep()) {
            StepResult result = solver.solve(timeline.closeDueStep());
            if (!timeline.isRepeated()) {
                result.publish(listener);
            }
        }
    }

    /** The paper's methods solve the whole window in every step, and so need every bit of it. */
    private static Retention retention(Feeder feeder, Learning learning) {
        Method method = feeder.settings().method();
        return new Retention(
                learning.lateSteps(feeder.settings().step()), method == Method.CALIBRATED || method == Method.WLS);
    }

    private static Cadence cadence(Feeder feeder) {
        return StepSolver.cadence(feeder.settings());
    }
}
