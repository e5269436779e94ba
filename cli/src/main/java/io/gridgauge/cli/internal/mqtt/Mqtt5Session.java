package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAckReasonCode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A session in MQTT 5, which lets the bridge take a whole burst before it acknowledges any of it. */
final class Mqtt5Session extends MqttSession {
    /**
     * The messages that may wait here for Kafka. A broker's own window is small (20 in Mosquitto), and it drops what
     * overflows the queue behind that. The protocol's maximum would not do: as the default, it is never sent.
     */
    private static final int RECEIVE_MAXIMUM = 60_000;

    private final Mqtt5BlockingClient client;
    private final Mqtt5BlockingClient.Mqtt5Publishes messages;

    Mqtt5Session(Mqtt5BlockingClient client) {
        this.client = client;
        // Before connecting, because a resumed session starts to deliver at once.
        this.messages = client.publishes(MqttGlobalPublishFilter.ALL, true);
    }

    @Override
    boolean sendConnect() {
        return client.connectWith()
                .cleanStart(false)
                .noSessionExpiry()
                .restrictions()
                .receiveMaximum(RECEIVE_MAXIMUM)
                .applyRestrictions()
                .keepAlive(KEEP_ALIVE_SECONDS)
                .send()
                .isSessionPresent();
    }

    @Override
    boolean sendSubscribe(String filter) {
        return !client.subscribeWith()
                .topicFilter(filter)
                .qos(MqttQos.AT_LEAST_ONCE)
                .send()
                .getReasonCodes()
                .contains(Mqtt5SubAckReasonCode.GRANTED_QOS_0);
    }

    @Override
    void sendUnsubscribe(List<String> filters) {
        client.unsubscribeWith()
                .addTopicFilters(filters.stream().map(MqttTopicFilter::of))
                .send();
    }

    @Override
    Optional<MqttMessage> next(long waitMillis) throws InterruptedException {
        return messages.receive(waitMillis, TimeUnit.MILLISECONDS)
                .map(message -> new MqttMessage(
                        message.getTopic().toString(),
                        message.getPayloadAsBytes(),
                        message.isRetain(),
                        message::acknowledge));
    }

    @Override
    boolean isConnected() {
        return client.getState().isConnected();
    }

    @Override
    public void close() {
        client.toAsync().disconnect().handle((done, alreadyGone) -> true).join();
        messages.close();
    }
}
