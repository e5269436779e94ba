package io.gridgauge.stream.internal.solving;

import io.gridgauge.stream.internal.store.PublishedStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one feeder's journal, for a solver thread.
 *
 * @param snapshot what to restore first
 * @param from the first entry's position
 * @param entries encoded inputs; the solver may stop before the last
 * @param published the entries before this position only rebuild the state
 * @param abandoned the entries before this position do not reach the estimator
 * @param lastStep the last step published; null if the journal does not say
 */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record SolverJob(
        byte @Nullable [] snapshot,
        long from,
        List<byte[]> entries,
        long published,
        long abandoned,
        @Nullable PublishedStep lastStep) {}
