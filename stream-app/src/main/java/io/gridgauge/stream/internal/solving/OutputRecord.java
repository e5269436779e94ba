package io.gridgauge.stream.internal.solving;

import org.jspecify.annotations.Nullable;

/** A record that is ready for its topic. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record OutputRecord(String topic, byte @Nullable [] key, byte[] value) {}
