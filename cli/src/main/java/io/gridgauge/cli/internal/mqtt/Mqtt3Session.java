package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAckReturnCode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A session in MQTT 3.1.1, where the broker alone decides how many messages may be unacknowledged. */
final class Mqtt3Session extends MqttSession {
    private final Mqtt3BlockingClient client;
    private final Mqtt3BlockingClient.Mqtt3Publishes messages;

    Mqtt3Session(Mqtt3BlockingClient client) {
        this.client = client;
        // Before connecting, because a resumed session starts to deliver at once.
        this.messages = client.publishes(MqttGlobalPublishFilter.ALL, true);
    }

    @Override
    boolean sendConnect() {
        return client.connectWith()
                .cleanSession(false)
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
                .getReturnCodes()
                .contains(Mqtt3SubAckReturnCode.SUCCESS_MAXIMUM_QOS_0);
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
