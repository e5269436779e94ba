package io.gridgauge.stream.internal.web;

import io.gridgauge.stream.internal.client.KafkaSettings;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a {@link Fleet} up to date from the topics, so that any instance shows every feeder. It reads only while
 * somebody uses the page or the API: otherwise each instance would decode the whole fleet's output for nobody.
 */
public final class FleetFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FleetFollower.class);
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration RETRY = Duration.ofSeconds(2);

    private final KafkaSettings settings;
    private final Fleet fleet;
    private final Thread thread = new Thread(this::run, "gridgauge-page");
    private volatile boolean closed;

    private FleetFollower(KafkaSettings settings, Fleet fleet) {
        this.settings = settings;
        this.fleet = fleet;
    }

    /** Returns at once. A cluster that is out shows on the page, and is tried again. */
    public static FleetFollower start(KafkaSettings settings, Fleet fleet) {
        FleetFollower follower = new FleetFollower(settings, fleet);
        follower.thread.setDaemon(true);
        follower.thread.start();
        return follower;
    }

    @Override
    public void close() {
        closed = true;
        try {
            thread.join(RETRY.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (!closed) {
                boolean failed = fleet.isWatched() && !follow();
                Thread.sleep((failed ? RETRY : PAUSE).toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Follows the topics until nobody watches; false if it was cut short. */
    private boolean follow() {
        try (TopicReader reader = new TopicReader(settings, fleet)) {
            while (!closed && fleet.isWatched()) {
                reader.poll(PAUSE);
            }
            fleet.setLink(Fleet.Link.LOADING);
            return true;
        } catch (RuntimeException e) {
            if (fleet.setLink(Fleet.Link.LOST) && !closed) {
                LOG.warn("The live page cannot read its topics, and keeps trying: {}", e.toString());
            }
            return false;
        }
    }
}
