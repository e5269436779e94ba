package io.gridgauge.stream.internal.solving;

import io.gridgauge.stream.internal.store.PublishedStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What came of a {@link SolverJob}. */
public sealed interface JobResult {
    /**
     * The entries before position {@code to} are applied.
     *
     * @param bytes the size of those among them that were not published before
     * @param lastStep the last step published, once these records are
     * @param snapshot the state at {@code to}, when one is due; without bytes if the feeder is retired
     * @param open null if going idle would close nothing
     */
    @SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
    record Done(
            long to,
            long bytes,
            List<OutputRecord> records,
            PublishedStep lastStep,
            byte @Nullable [] snapshot,
            @Nullable OpenSteps open)
            implements JobResult {}

    /** The estimator is lost, and must be rebuilt from the store. */
    record Faulted(Throwable cause) implements JobResult {}
}
