package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAckReturnCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to a persistent MQTT session. The broker keeps every message that has not been acknowledged, and
 * sends it again on the next connection.
 *
 * <p>Each connection has a client of its own, so a late acknowledgement can never land on a newer connection, where
 * its packet id may mean another message.
 */
final class MqttSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttSession.class);
    private static final int KEEP_ALIVE_SECONDS = 30;
    private static final int MAX_BURST = 1000;
    private static final long FIRST_WAIT_MILLIS = 500;
    private static final long NEXT_WAIT_MILLIS = 2;

    private final Mqtt3BlockingClient client;
    private final Mqtt3BlockingClient.Mqtt3Publishes messages;

    MqttSession(MqttSource source) {
        client = source.newClient();
        // Before connecting, because a resumed session starts to deliver at once.
        messages = client.publishes(MqttGlobalPublishFilter.ALL, true);
    }

    /** Returns whether the broker still had our session, and so our subscriptions. */
    boolean connect() throws IOException {
        try {
            return client.connectWith()
                    .cleanSession(false)
                    .keepAlive(KEEP_ALIVE_SECONDS)
                    .send()
                    .isSessionPresent();
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    void subscribe(TopicPattern pattern) throws IOException {
        List<Mqtt3SubAckReturnCode> granted;
        try {
            granted = client.subscribeWith()
                    .topicFilter(pattern.filter())
                    .qos(MqttQos.AT_LEAST_ONCE)
                    .send()
                    .getReturnCodes();
        } catch (RuntimeException e) {
            throw new IOException("the subscription to " + pattern.filter() + " failed: " + e.getMessage(), e);
        }
        if (granted.contains(Mqtt3SubAckReturnCode.SUCCESS_MAXIMUM_QOS_0)) {
            LOG.warn("The MQTT broker grants only QoS 0 for {}, so messages can be lost", pattern.filter());
        }
    }

    /** The messages that arrive close together; none after a short wait. */
    List<Mqtt3Publish> receive() throws IOException, InterruptedException {
        List<Mqtt3Publish> burst = new ArrayList<>();
        try {
            while (burst.size() < MAX_BURST) {
                Optional<Mqtt3Publish> next =
                        messages.receive(burst.isEmpty() ? FIRST_WAIT_MILLIS : NEXT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
                if (next.isEmpty()) {
                    break;
                }
                burst.add(next.get());
            }
        } catch (RuntimeException e) {
            throw failure(e);
        }
        if (burst.isEmpty() && !client.getState().isConnected()) {
            throw new IOException("the connection closed");
        }
        return burst;
    }

    /** Disconnects first: closing the flow acknowledges whatever it still holds. */
    @Override
    public void close() {
        client.toAsync().disconnect().handle((done, alreadyGone) -> true).join();
        messages.close();
    }

    private static IOException failure(RuntimeException e) {
        String message = Objects.toString(e.getMessage(), e.toString());
        return new IOException(message.replaceFirst("^([\\w$]+\\.)+[\\w$]+: ", ""), e);
    }
}
