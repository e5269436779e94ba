package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.Rejection.Reason.TOO_MANY;
import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;

import io.gridgauge.grid.Network;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import io.gridgauge.readings.internal.clock.ArrivalCheck;
import io.gridgauge.readings.internal.clock.Backlog;
import io.gridgauge.readings.internal.clock.ClockRecovery;
import io.gridgauge.readings.internal.clock.FeederClock;
import io.gridgauge.readings.internal.clock.PendingStep;
import io.gridgauge.readings.internal.clock.PublishedPeriods;
import io.gridgauge.readings.internal.history.ClosedSteps;
import io.gridgauge.readings.internal.samples.Refusal;
import io.gridgauge.readings.internal.samples.Sample;
import io.gridgauge.readings.internal.samples.Sampler;
import io.gridgauge.readings.internal.samples.Sigmas;
import io.gridgauge.readings.internal.samples.TagTable;
import io.gridgauge.readings.internal.samples.TimeWords;
import io.gridgauge.readings.internal.samples.Translation;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.LongStream;

/**
 * The time rules of one feeder: readings go in, in any order, and steps come out, once each and in order. Due steps
 * must be closed before more is offered.
 */
public final class Timeline {
    private static final long NONE = Long.MIN_VALUE;

    /** A clock that rests on no more readings than one meter sends at once gives way to more older ones. */
    private static final int READINGS_OF_ONE_METER = 3;

    private static final Rejection NOT_BORNE_OUT =
            new Rejection(TOO_FAR_AHEAD, "its time is more than a window ahead of the feeder's other readings");
    private static final Rejection BEFORE_START =
            new Rejection(TOO_OLD, "it is from before the feeder's first step, or its first since a long silence");

    private final Network network;
    private final Cadence cadence;
    private final TagTable tags;
    private final Sampler sampler;
    private final Backlog backlog;
    private final FeederClock clock;
    private final ArrivalCheck arrivals;
    private final PublishedPeriods published;
    private final ClockRecovery recovery;
    private final ClosedSteps history;

    /** The first step that has not closed. */
    private long nextStep = NONE;

    /** The last step that may close. */
    private long dueStep = NONE;

    private long readingsKept;
    private long readingsTooOld;
    private boolean unsettled;
    private boolean repeated;

    public Timeline(Network network, PointMap points, Cadence cadence) {
        this(network, points, cadence, Retention.WINDOW);
    }

    public Timeline(Network network, PointMap points, Cadence cadence, Retention retention) {
        this.network = network;
        this.cadence = cadence;
        Sigmas sigmas = new Sigmas(network);
        tags = new TagTable(network, points);
        sampler = new Sampler(network, points, tags, sigmas, cadence);
        backlog = new Backlog(cadence);
        clock = new FeederClock(cadence, backlog);
        arrivals = new ArrivalCheck(cadence, clock);
        published = new PublishedPeriods(cadence);
        recovery = new ClockRecovery(clock, arrivals, published);
        history = new ClosedSteps(network, tags, sigmas, cadence.window(), retention);
    }

    public void offer(Reading reading, ReadingListener listener) {
        offer(PhaseReading.of(reading), listener);
    }

    public void offer(PhaseReading reading, ReadingListener listener) {
        offer(reading, ArrivalCheck.UNKNOWN, listener);
    }

    /** The same, for a reading that arrived at this time, in epoch milliseconds. */
    public void offer(PhaseReading phased, long arrival, ReadingListener listener) {
        Reading reading = phased.reading();
        try {
            checkArrival(reading, arrival);
            Sample sample = sampler.sample(phased);
            if (sample == null) {
                listener.onUsed(phased);
            } else if (reading.good()) {
                take(withoutTooOldSteps(sample), phased, arrival, listener);
            } else {
                endHeldValue(cadence.stepOf(sample.timeMillis()), sample);
                throw Sampler.badQuality();
            }
        } catch (Refusal refusal) {
            listener.onRejected(phased, refusal.rejection());
        }
    }

    /** Makes every step up to the clock's due, and settles the fate of every reading. */
    public void offerIdle(ReadingListener listener) {
        offerIdle(Long.MAX_VALUE, listener);
    }

    /** The same, but for the steps whose grace period lasts beyond this time, which stay open. */
    public void offerIdle(long nowMillis, ReadingListener listener) {
        boolean wasSet = clock.isSet();
        clock.settle();
        if (clock.isSet()) {
            clockMoved(wasSet, listener);
            rejectFarAhead(listener);
            dueStep = Math.max(dueStep, Math.min(clock.step(), cadence.lastEndedBy(nowMillis)));
        }
        unsettled = clock.isSet() && dueStep < clock.step();
    }

    /** The end of the grace period of the earliest open step, if readings have opened a step since the last idle. */
    public Optional<Instant> nextClosing() {
        return unsettled ? Optional.of(graceEnd(Math.min(stepToClose(), clock.step()))) : Optional.empty();
    }

    /** The end of the grace period of the clock's step, if readings have opened a step since the last idle. */
    public Optional<Instant> openUntil() {
        return unsettled ? Optional.of(graceEnd(clock.step())) : Optional.empty();
    }

    /** How many readings wait in steps that have not closed. */
    public int waitingReadings() {
        return backlog.steps().tailMap(nextStep).values().stream()
                .filter(pending -> pending.pointCount() > 0)
                .mapToInt(PendingStep::size)
                .sum();
    }

    public boolean hasDueStep() {
        return nextStep <= dueStep && stepToClose() <= dueStep;
    }

    /** Closes the step that is due, and gives the window that ends with it. */
    public Window closeDueStep() {
        long step = stepToClose();
        history.window().clearRevised();
        SortedMap<Long, List<Sample>> late = backlog.removeBefore(step);
        if (!late.isEmpty()) {
            history.amend(late, step);
        }
        if (step != nextStep) {
            history.clear();
        }
        PendingStep closing = backlog.remove(step);
        clock.stepClosed(closing.pointCount());
        List<Sample> samples = closing.sorted();
        history.append(step, samples);
        for (Sample sample : samples) {
            if (sample.steps() > 1) {
                backlog.add(step + 1, from(step + 1, sample));
            }
        }
        nextStep = step + 1;
        repeated = !published.add(step);
        return history.window();
    }

    /** Whether the step that closed last had closed before, when the clock was wrongly ahead. */
    public boolean isRepeated() {
        return repeated;
    }

    /** Counts a step as published that saved state of version 1 names beside the timeline. */
    public void markPublished(long step) {
        published.add(step);
    }

    /** This timeline under a changed network, point map or cadence. No time is covered by two steps. */
    public Timeline reconfigured(Network newNetwork, PointMap newPoints, Cadence newCadence, Retention newRetention) {
        Timeline next = new Timeline(newNetwork, newPoints, newCadence, newRetention);
        Translation translation = new Translation(network, tags, newNetwork, next.tags);
        next.sampler.inherit(sampler);
        next.history.inherit(history, translation, cadence.stepMillis() == newCadence.stepMillis());
        next.backlog.inherit(backlog, translation);
        next.clock.inherit(clock);
        next.arrivals.inherit(arrivals);
        next.published.inherit(published);
        next.nextStep = nextStep == NONE ? NONE : newCadence.stepOf(nextStep * cadence.stepMillis() - 1) + 1;
        next.dueStep = dueStep == NONE ? NONE : newCadence.stepOf((dueStep + 1) * cadence.stepMillis()) - 1;
        next.readingsKept = readingsKept;
        next.unsettled = unsettled;
        return next;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putLongs("progress", nextStep, dueStep, readingsKept, readingsTooOld);
        checkpoint.putBoolean("unsettled", unsettled);
        clock.save(checkpoint.child("clock"));
        backlog.save(checkpoint.child("backlog"));
        history.save(checkpoint.child("history"));
        sampler.save(checkpoint.child("meters"));
        arrivals.save(checkpoint);
        published.save(checkpoint);
        recovery.save(checkpoint);
    }

    public void restore(Checkpoint checkpoint) {
        long[] progress = checkpoint.getLongs("progress");
        nextStep = progress[0];
        dueStep = progress[1];
        readingsKept = progress[2];
        readingsTooOld = progress[3];
        unsettled = checkpoint.getBoolean("unsettled");
        clock.restore(checkpoint.child("clock"));
        backlog.restore(checkpoint.child("backlog"));
        history.restore(checkpoint.child("history"));
        if (checkpoint.version() == 1) {
            LongStream.rangeClosed(1, history.runLength()).forEach(age -> published.add(nextStep - age));
        } else {
            sampler.restore(checkpoint.child("meters"));
            arrivals.restore(checkpoint);
            published.restore(checkpoint);
            recovery.restore(checkpoint);
        }
    }

    private Instant graceEnd(long step) {
        return cadence.start(Math.max(step, nextStep) + 1).plusMillis(cadence.graceMillis());
    }

    /** The next step or, after a silence longer than the window, the first that has readings. */
    private long stepToClose() {
        long firstRead = backlog.firstReadFrom(nextStep);
        return firstRead - cadence.window() > nextStep ? firstRead : nextStep;
    }

    private void checkArrival(Reading reading, long arrival) throws Refusal {
        if (arrival != ArrivalCheck.UNKNOWN) {
            long time = Sampler.epochMillis(reading.time());
            if (!arrivals.admits(time, arrival)) {
                throw new Refusal(
                        TOO_FAR_AHEAD,
                        reading.point() + " is dated " + TimeWords.of(time - arrival)
                                + " after its arrival: is its sender's clock or time zone wrong?");
            }
        }
    }

    private void take(Sample sample, PhaseReading reading, long arrival, ReadingListener listener) throws Refusal {
        long step = cadence.stepOf(sample.timeMillis());
        if (isDuplicate(step, sample)) {
            listener.onDuplicate(reading);
            return;
        }
        followIfReturning(step, sample, arrival);
        if (step >= nextStep) {
            takeOpen(step, sample, reading, listener);
            return;
        }
        long open = nextStep;
        takeLate(step, sample);
        if (step + sample.steps() > open) {
            takeOpen(open, from(open, sample), reading, listener);
        } else {
            listener.onUsed(reading);
        }
    }

    /** An interval's sample from the first of its steps that still takes readings, if any does. */
    private Sample withoutTooOldSteps(Sample sample) {
        long step = cadence.stepOf(sample.timeMillis());
        long first = Math.min(history.firstCovered(), nextStep);
        return step < first && step + sample.steps() > first ? from(first, sample) : sample;
    }

    /** An interval's sample from one of its later steps on. */
    private Sample from(long step, Sample sample) {
        long passed = step - cadence.stepOf(sample.timeMillis());
        return sample.cut(step * cadence.stepMillis(), (int) (sample.steps() - passed));
    }

    /** Takes the clock back to a sample that is far behind it, once it is clear that the clock is what is wrong. */
    private void followIfReturning(long step, Sample sample, long arrival) {
        boolean inGap = nextStep <= dueStep && step >= nextStep - 1 && step <= dueStep;
        boolean tooOld = step < nextStep && !history.covers(step);
        if (inGap || tooOld) {
            boolean led = clock.isLedBy(sample.key()) || history.wasRead(sample.key());
            if (recovery.goesBackTo(sample, step, led, arrival, inGap ? 0 : Math.max(1, history.runLength()))) {
                if (!inGap) {
                    history.goBack(step * cadence.stepMillis() - 1);
                    nextStep = step;
                }
                backlog.bringBackTo(nextStep, arrivals.isClockAhead(arrival));
                clock.goBack(sample.timeMillis());
                dueStep = nextStep - 1;
            }
        } else if (step >= nextStep) {
            recovery.clear();
        }
    }

    private boolean isDuplicate(long step, Sample sample) throws Refusal {
        return backlog.contains(step, sample)
                || (step < nextStep && history.covers(step) && history.contains(step, sample));
    }

    private void takeOpen(long step, Sample sample, PhaseReading reading, ReadingListener listener) throws Refusal {
        boolean wasSet = clock.isSet();
        long stepBefore = wasSet ? clock.step() : NONE;
        boolean onTime = clock.isNear(sample.timeMillis());
        // A step's first reading always has room, or a full backlog could keep every step from closing.
        boolean kept = hasRoom(step) || (onTime && backlog.get(step) == null);
        if (kept) {
            keep(step, sample, reading, listener);
        }
        unsettled = true;
        clock.observe(sample.timeMillis());
        if (clock.isSet()) {
            dueStep = Math.max(dueStep, cadence.lastEndedBy(clock.millis()));
            if (clock.step() != stepBefore) {
                clockMoved(wasSet, listener);
                if (onTime) {
                    rejectFarAhead(listener);
                }
            }
        }
        if (!kept) {
            throw noRoom();
        }
    }

    private void keep(long step, Sample sample, PhaseReading reading, ReadingListener listener) {
        PendingStep pending = backlog.add(step, sample);
        readingsKept++;
        if (isBeyondHorizon(step)) {
            pending.held().add(reading);
        } else {
            listener.onUsed(reading);
        }
    }

    private void takeLate(long step, Sample sample) throws Refusal {
        if (!history.covers(step)) {
            String detail = step + history.lateSteps() >= nextStep
                    ? BEFORE_START.detail()
                    : "it is more than " + TimeWords.of(history.lateSteps() * cadence.stepMillis())
                            + " behind the feeder's clock; --late sets how old a reading may be";
            if (readingsKept <= READINGS_OF_ONE_METER && history.runLength() == 1 && ++readingsTooOld >= readingsKept) {
                startOver(step);
            }
            throw new Refusal(TOO_OLD, detail);
        }
        if (backlog.isFull()) {
            throw noRoom();
        }
        backlog.add(step, sample.steps() == 1 ? sample : sample.cut(sample.timeMillis(), 1));
        for (long later = step + 1; later < Math.min(step + sample.steps(), nextStep); later++) {
            backlog.add(later, sample.cut(later * cadence.stepMillis(), 1));
        }
    }

    private void endHeldValue(long step, Sample end) {
        if ((step >= nextStep || history.covers(step)) && hasRoom(step) && !backlog.contains(step, end)) {
            backlog.add(step, end);
        }
    }

    /** Forgets a first step that was published from a wrong time. */
    private void startOver(long rightStep) {
        clock.unset();
        history.goBack(rightStep * cadence.stepMillis());
        nextStep = NONE;
        dueStep = NONE;
    }

    private void clockMoved(boolean wasSet, ReadingListener listener) {
        if (!wasSet) {
            backlog.reject(NONE, clock.step() - cadence.horizon(), PendingStep::isStraggler, BEFORE_START, listener);
        }
        backlog.release(clock.step() + cadence.horizon(), listener);
    }

    private void rejectFarAhead(ReadingListener listener) {
        backlog.reject(clock.step() + cadence.horizon() + 1, Long.MAX_VALUE, any -> true, NOT_BORNE_OUT, listener);
    }

    private boolean isBeyondHorizon(long step) {
        return !clock.isSet() || step > clock.step() + cadence.horizon();
    }

    private boolean hasRoom(long step) {
        if (backlog.isFull()) {
            return false;
        }
        if (!isBeyondHorizon(step) || backlog.get(step) != null) {
            return true;
        }
        long firstHeld = clock.isSet() ? clock.step() + cadence.horizon() + 1 : NONE;
        return backlog.steps().tailMap(firstHeld).size() < Backlog.MAX_HELD_STEPS;
    }

    private Refusal noRoom() {
        return backlog.isFull()
                ? new Refusal(TOO_MANY, Backlog.MAX_SAMPLES + " readings already wait for their steps to close")
                : new Refusal(TOO_FAR_AHEAD, NOT_BORNE_OUT.detail());
    }
}
