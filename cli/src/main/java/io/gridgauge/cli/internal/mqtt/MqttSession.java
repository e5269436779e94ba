package io.gridgauge.cli.internal.mqtt;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to a persistent MQTT session. The broker keeps every message that has not been acknowledged, and
 * sends it again on the next connection.
 *
 * <p>Each connection has a client of its own, so a late acknowledgement can never land on a newer connection, where
 * its packet id may mean another message.
 */
abstract sealed class MqttSession implements AutoCloseable permits Mqtt3Session, Mqtt5Session {
    static final int KEEP_ALIVE_SECONDS = 30;

    private static final Logger LOG = LoggerFactory.getLogger(MqttSession.class);
    private static final int MAX_BURST = 1000;
    private static final long FIRST_WAIT_MILLIS = 500;
    private static final long NEXT_WAIT_MILLIS = 2;

    /** The most that some brokers take in one packet. */
    private static final int FILTERS_PER_PACKET = 8;

    /** Returns whether the broker still had our session, and so our subscriptions. */
    final boolean connect() throws IOException {
        try {
            return sendConnect();
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    final void subscribe(String filter) throws IOException {
        try {
            if (!sendSubscribe(filter)) {
                LOG.warn("The MQTT broker grants only QoS 0 for {}, so messages can be lost", filter);
            }
        } catch (RuntimeException e) {
            throw new IOException("the subscription to " + filter + " failed: " + e.getMessage(), e);
        }
    }

    /** Ends those of these subscriptions that the session has. */
    final void unsubscribe(List<String> filters) {
        for (int from = 0; from < filters.size(); from += FILTERS_PER_PACKET) {
            try {
                sendUnsubscribe(filters.subList(from, Math.min(filters.size(), from + FILTERS_PER_PACKET)));
            } catch (RuntimeException e) {
                LOG.debug("The MQTT broker refused to unsubscribe", e);
            }
        }
    }

    /** The messages that arrive close together; none after a short wait. */
    final List<MqttMessage> receive() throws IOException, InterruptedException {
        List<MqttMessage> burst = new ArrayList<>();
        try {
            while (burst.size() < MAX_BURST) {
                Optional<MqttMessage> next = next(burst.isEmpty() ? FIRST_WAIT_MILLIS : NEXT_WAIT_MILLIS);
                if (next.isEmpty()) {
                    break;
                }
                burst.add(next.get());
            }
        } catch (RuntimeException e) {
            throw failure(e);
        }
        if (burst.isEmpty() && !isConnected()) {
            throw new IOException("the connection closed");
        }
        return burst;
    }

    /** Must disconnect before it closes the flow of messages, since that acknowledges whatever the flow still holds. */
    @Override
    public abstract void close();

    abstract boolean sendConnect();

    /** Returns whether the broker granted QoS 1. */
    abstract boolean sendSubscribe(String filter);

    abstract void sendUnsubscribe(List<String> filters);

    abstract Optional<MqttMessage> next(long waitMillis) throws InterruptedException;

    abstract boolean isConnected();

    private static IOException failure(RuntimeException e) {
        String message = Objects.toString(e.getMessage(), e.toString());
        return new IOException(message.replaceFirst("^([\\w$]+\\.)+[\\w$]+: ", ""), e);
    }
}
