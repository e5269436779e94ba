package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.Rejection.Reason.TOO_MANY;
import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;

import io.gridgauge.grid.Network;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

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
    private static final Rejection BEFORE_WINDOW = new Rejection(TOO_OLD, "its step is older than the feeder's window");

    private final Network network;
    private final Cadence cadence;
    private final Sampler sampler;
    private final Backlog backlog;
    private final FeederClock clock;
    private final History history;

    /** The first step that has not closed. */
    private long nextStep = NONE;

    /** The last step that may close. */
    private long dueStep = NONE;

    private long readingsKept;
    private long readingsTooOld;
    private boolean unsettled;

    public Timeline(Network network, PointMap points, Cadence cadence) {
        this.network = network;
        this.cadence = cadence;
        sampler = new Sampler(network, points);
        backlog = new Backlog(cadence);
        clock = new FeederClock(cadence, backlog);
        history = new History(network, cadence.window());
    }

    public void offer(Reading reading, ReadingListener listener) {
        try {
            Sample sample = sampler.sample(reading);
            long step = cadence.stepOf(sample.timeMillis());
            if (!reading.good()) {
                endHeldValue(step, sample);
                throw Sampler.badQuality();
            }
            if (isDuplicate(step, sample)) {
                listener.onDuplicate(reading);
            } else if (step >= nextStep) {
                takeOpen(step, sample, reading, listener);
            } else {
                takeLate(step, sample);
                listener.onUsed(reading);
            }
        } catch (Refusal refusal) {
            listener.onRejected(reading, refusal.rejection());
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
            history.amend(late);
        }
        if (step != nextStep) {
            history.clear();
        }
        PendingStep closing = backlog.remove(step);
        clock.stepClosed(closing.pointCount());
        history.append(step, closing.sorted());
        nextStep = step + 1;
        return history.window();
    }

    /** This timeline under a changed network, point map or cadence. No time is covered by two steps. */
    public Timeline reconfigured(Network newNetwork, PointMap newPoints, Cadence newCadence) {
        Timeline next = new Timeline(newNetwork, newPoints, newCadence);
        Translation translation = new Translation(network, newNetwork, newPoints);
        next.history.inherit(history, translation, cadence.stepMillis() == newCadence.stepMillis());
        next.backlog.inherit(backlog, translation);
        next.clock.inherit(clock);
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
    }

    private Instant graceEnd(long step) {
        return cadence.start(Math.max(step, nextStep) + 1).plusMillis(cadence.graceMillis());
    }

    /** The next step or, after a silence longer than the window, the first that has readings. */
    private long stepToClose() {
        long firstRead = backlog.firstReadFrom(nextStep);
        return firstRead - cadence.window() > nextStep ? firstRead : nextStep;
    }

    private boolean isDuplicate(long step, Sample sample) throws Refusal {
        return backlog.contains(step, sample)
                || (step < nextStep && history.covers(step) && history.contains(step, sample));
    }

    private void takeOpen(long step, Sample sample, Reading reading, ReadingListener listener) throws Refusal {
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

    private void keep(long step, Sample sample, Reading reading, ReadingListener listener) {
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
            if (readingsKept <= READINGS_OF_ONE_METER
                    && history.window().size() == 1
                    && ++readingsTooOld >= readingsKept) {
                startOver();
            }
            throw new Refusal(TOO_OLD, BEFORE_WINDOW.detail());
        }
        if (backlog.isFull()) {
            throw noRoom();
        }
        backlog.add(step, sample);
    }

    private void endHeldValue(long step, Sample end) {
        if ((step >= nextStep || history.covers(step)) && hasRoom(step) && !backlog.contains(step, end)) {
            backlog.add(step, end);
        }
    }

    /** Forgets a first step that was published from a wrong time. */
    private void startOver() {
        clock.unset();
        history.clear();
        nextStep = NONE;
        dueStep = NONE;
    }

    private void clockMoved(boolean wasSet, ReadingListener listener) {
        if (!wasSet) {
            backlog.reject(NONE, clock.step() - cadence.horizon(), PendingStep::isStraggler, BEFORE_WINDOW, listener);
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
