package io.gridgauge.stream.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * An input that was not used, with the place where it arrived.
 *
 * @param reason a short fixed word, fit for a metric's label
 * @param detail the cause in a sentence
 * @param original bytes that can be produced to {@code topic} again
 */
@SuppressWarnings("ArrayRecordComponent") // Carried to the rejected topic, never compared.
public record RejectedInput(
        String reason,
        String detail,
        @Nullable String feeder,
        String topic,
        int partition,
        long offset,
        byte[] original) {}
