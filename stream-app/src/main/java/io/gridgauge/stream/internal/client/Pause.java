package io.gridgauge.stream.internal.client;

import io.gridgauge.schemas.RegistryUnavailableException;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waiting between tries. An interrupt ends the wait as it ends a Kafka call, with an {@link InterruptException}. */
final class Pause {
    private static final Duration FOR_REGISTRY = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(Pause.class);

    private Pause() {}

    static void of(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Repeats a call for as long as the schema registry is out. */
    static <T> T untilRegistryAnswers(Supplier<T> call) {
        while (true) {
            try {
                return call.get();
            } catch (RegistryUnavailableException e) {
                forRegistry(e);
            }
        }
    }

    static void forRegistry(RegistryUnavailableException outage) {
        LOG.warn("{}; trying again", outage.getMessage());
        of(FOR_REGISTRY);
    }
}
