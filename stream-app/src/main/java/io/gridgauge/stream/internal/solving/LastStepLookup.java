package io.gridgauge.stream.internal.solving;

import io.gridgauge.stream.internal.store.PublishedStep;
import java.util.Optional;

/** Finds a feeder's last step on the estimates topic, for a journal that does not say. Thread-safe. */
@FunctionalInterface
public interface LastStepLookup {
    /** Empty if the topic cannot tell. May take long, and throws if the broker is out. */
    Optional<PublishedStep> lastOf(String feeder);
}
