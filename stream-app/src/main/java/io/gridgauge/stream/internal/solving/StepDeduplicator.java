package io.gridgauge.stream.internal.solving;

import io.gridgauge.stream.internal.store.PublishedStep;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Lets each of a feeder's steps out once, even if the journal was written by a release that closed steps at other
 * entries than this one does. What comes after the last published step is new, whichever entry closes it: the replay
 * may run past that step, or end short of it.
 */
final class StepDeduplicator {
    /** Something that the replay gave, and that may yet turn out to be published already. */
    private record Buffered(boolean finding, Runnable publish) {}

    private enum Verdict {
        PUBLISH,
        BUFFER,
        DROP
    }

    private final List<Buffered> buffer = new ArrayList<>();
    private final boolean lastStepKnown;
    private final boolean findingsPublished;
    private PublishedStep last;
    private long lastBufferedMs = Long.MIN_VALUE;
    private boolean replaying = true;
    private Verdict verdict = Verdict.DROP;

    /** Whether the estimator has yet to close the last published step again. */
    private boolean behind;

    /**
     * @param last if empty, every step of the replay counts as published
     * @param findingsPublished false for a journal of release 1, which had none
     */
    StepDeduplicator(Optional<PublishedStep> last, boolean findingsPublished) {
        this.last = last.orElse(PublishedStep.NONE);
        this.lastStepKnown = last.isPresent();
        this.findingsPublished = findingsPublished;
        this.behind = this.last.inJournal();
    }

    PublishedStep last() {
        return last;
    }

    /**
     * Judges the step that has just closed.
     *
     * @param window a published step that is further ahead than this was dated by a wrong clock, and is not waited for
     */
    void startStep(Instant start, Duration window) {
        long startMs = start.toEpochMilli();
        if (replaying) {
            verdict = judgeReplayed(startMs);
        } else if (behind && startMs <= last.startMs() && last.startMs() - startMs < window.toMillis()) {
            behind = startMs < last.startMs();
            verdict = Verdict.DROP;
        } else {
            published(startMs);
            verdict = Verdict.PUBLISH;
        }
    }

    /** Publishes one of that step's estimates now, later or never. */
    void estimate(Runnable publish) {
        if (verdict == Verdict.PUBLISH) {
            publish.run();
        } else if (verdict == Verdict.BUFFER) {
            buffer.add(new Buffered(false, publish));
        }
    }

    /** The same for a finding. One that a new entry raises is new, even in a step that is not. */
    void finding(Runnable publish) {
        if (!replaying) {
            publish.run();
        } else if (verdict == Verdict.BUFFER || !findingsPublished) {
            buffer.add(new Buffered(true, publish));
        }
    }

    /** Publishes what the replay gave beyond the last published step. Later calls do nothing. */
    void endReplay() {
        replaying = false;
        buffer.forEach(buffered -> buffered.publish().run());
        buffer.clear();
        if (lastBufferedMs != Long.MIN_VALUE) {
            published(lastBufferedMs);
            lastBufferedMs = Long.MIN_VALUE;
        }
    }

    /** A retirement publishes every open step, and a new registration may then start at any time. */
    void retired() {
        if (replaying) {
            discardBuffer();
            behind = last.inJournal();
        } else {
            last = PublishedStep.NONE;
            behind = false;
        }
    }

    void snapshotTaken() {
        last = new PublishedStep(last.startMs(), behind);
    }

    private Verdict judgeReplayed(long startMs) {
        if (last.inJournal() && startMs == last.startMs()) {
            // Later steps than this one came before it if the feeder's clock was set back.
            discardBuffer();
            behind = false;
            return Verdict.DROP;
        }
        if (!lastStepKnown || (behind && startMs < last.startMs())) {
            return Verdict.DROP;
        }
        lastBufferedMs = startMs;
        return Verdict.BUFFER;
    }

    private void discardBuffer() {
        buffer.removeIf(buffered -> findingsPublished || !buffered.finding());
        lastBufferedMs = Long.MIN_VALUE;
        verdict = Verdict.DROP;
    }

    private void published(long startMs) {
        last = new PublishedStep(startMs, true);
        behind = false;
    }
}
