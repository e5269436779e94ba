package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.Rejection;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries readings from MQTT to Kafka at least once: a message is acknowledged only after Kafka has acknowledged its
 * readings, or its rejection. The estimator counts a repeated reading once.
 */
public final class MqttBridge {
    private static final Logger LOG = LoggerFactory.getLogger(MqttBridge.class);
    private static final long FIRST_RETRY_MILLIS = 500;
    private static final long LONGEST_RETRY_MILLIS = 10_000;

    /** A message has no partition or offset. */
    private static final int NOWHERE = -1;

    private final MqttSource source;
    private final Translator translator;
    private final ReadingPublisher publisher;

    public MqttBridge(MqttSource source, Translator translator, ReadingPublisher publisher) {
        this.source = source;
        this.translator = translator;
        this.publisher = publisher;
    }

    /**
     * Runs until interrupted, reconnecting for as long as it takes.
     *
     * @throws IOException if the first connection fails, which points to a wrong address or login
     */
    public void run() throws IOException, InterruptedException {
        boolean started = false;
        boolean subscribed = false;
        long retryMillis = FIRST_RETRY_MILLIS;
        while (true) {
            try (MqttSession session = new MqttSession(source)) {
                // Subscribing replays the retained messages, so it is not repeated without need.
                subscribed &= session.connect();
                if (!subscribed) {
                    subscribe(session);
                    subscribed = true;
                }
                LOG.info("Bridging from the MQTT broker at {}", source);
                started = true;
                retryMillis = FIRST_RETRY_MILLIS;
                while (true) {
                    forward(session.receive());
                }
            } catch (IOException e) {
                if (!started) {
                    throw new IOException("cannot use the MQTT broker at " + source + ": " + e.getMessage(), e);
                }
                LOG.warn("No connection to the MQTT broker at {} ({}); trying again", source, e.getMessage());
            }
            Thread.sleep(retryMillis);
            retryMillis = Math.min(2 * retryMillis, LONGEST_RETRY_MILLIS);
        }
    }

    private void subscribe(MqttSession session) throws IOException {
        for (TopicPattern pattern : translator.patterns()) {
            session.subscribe(pattern);
        }
    }

    private void forward(List<Mqtt3Publish> messages) {
        messages.forEach(this::publish);
        publisher.flush();
        messages.forEach(Mqtt3Publish::acknowledge);
    }

    private void publish(Mqtt3Publish message) {
        String topic = message.getTopic().toString();
        for (Incoming incoming : translator.translate(topic, message.getPayloadAsBytes(), message.isRetain())) {
            if (incoming instanceof Incoming.Valid valid) {
                publisher.publish(valid.phaseReading());
            } else if (incoming instanceof Incoming.Invalid invalid) {
                publisher.reject(new Rejection(
                        invalid.reason(),
                        invalid.detail(),
                        invalid.feeder(),
                        "mqtt:" + topic,
                        NOWHERE,
                        NOWHERE,
                        invalid.bytes()));
            }
        }
    }
}
