package io.gridgauge.stream.internal.client;

import io.gridgauge.readings.PointMap;
import io.gridgauge.schemas.RegistryUnavailableException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The registered point maps, for a producer that may or may not be allowed to read them. Not thread-safe. */
public final class PointMapCache {
    private static final Logger LOG = LoggerFactory.getLogger(PointMapCache.class);
    private static final long MAX_AGE_NANOS = Duration.ofMinutes(1).toNanos();

    private final KafkaSettings settings;
    private final Map<String, PointMap> byFeeder = new HashMap<>();
    private long expiry = System.nanoTime();

    public PointMapCache(KafkaSettings settings) {
        this.settings = settings;
    }

    /** The feeder's map as it was at most a minute ago; an empty one if it is not known. */
    public PointMap of(String feeder) {
        if (System.nanoTime() - expiry >= 0) {
            try {
                Feeders.all(settings)
                        .forEach((id, registration) ->
                                byFeeder.put(id, registration.feeder().points()));
            } catch (ClusterException | RegistryUnavailableException e) {
                LOG.debug("The registered point maps cannot be read", e);
            }
            expiry = System.nanoTime() + MAX_AGE_NANOS;
        }
        return byFeeder.getOrDefault(feeder, PointMap.EMPTY);
    }
}
