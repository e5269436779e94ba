package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.MqttVersion;
import io.gridgauge.readings.PointMap;
import io.gridgauge.stream.internal.client.PointMapCache;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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

    /** The reason for a message that came through a subscription of an earlier run. */
    private static final String UNSUBSCRIBED = "unsubscribed";

    /** Where Mosquitto counts the messages that it has dropped from its clients' queues. */
    private static final String DROPPED = "$SYS/broker/publish/messages/dropped";

    private final MqttSource source;
    private final Translator translator;
    private final PointMapCache points;
    private final ReadingPublisher publisher;
    private final StaleSubscriptions stale;
    private MqttVersion version = MqttVersion.MQTT_5_0;
    private long dropped = Long.MAX_VALUE;
    private boolean toldOfStale;

    public MqttBridge(MqttSource source, Translator translator, PointMapCache points, ReadingPublisher publisher) {
        this.points = points;
        this.source = source;
        this.translator = translator;
        this.publisher = publisher;
        this.stale = new StaleSubscriptions(translator.patterns());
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
            try (MqttSession session = source.newSession(version)) {
                // Subscribing replays the retained messages, so it is not repeated without need.
                subscribed &= session.connect();
                if (!subscribed) {
                    subscribe(session);
                    subscribed = true;
                }
                LOG.info("Bridging from the MQTT broker at {}", source);
                if (!started && version == MqttVersion.MQTT_3_1_1) {
                    LOG.warn(
                            "The MQTT broker does not speak MQTT 5, so a burst waits in its queue, which must be long enough");
                }
                started = true;
                retryMillis = FIRST_RETRY_MILLIS;
                while (true) {
                    forward(session);
                }
            } catch (IOException e) {
                if (!started && version == MqttVersion.MQTT_5_0) {
                    // Older brokers refuse version 5 in many ways, down to hanging up.
                    LOG.debug("No session in MQTT 5", e);
                    version = MqttVersion.MQTT_3_1_1;
                    continue;
                }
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
            session.subscribe(pattern.filter());
        }
        // In 3.1.1, a broker may answer a subscription that it forbids by hanging up.
        if (version == MqttVersion.MQTT_5_0) {
            try {
                session.subscribe(DROPPED);
            } catch (IOException e) {
                LOG.debug("The MQTT broker does not tell what it drops", e);
            }
        }
    }

    private void forward(MqttSession session) throws IOException, InterruptedException {
        List<MqttMessage> messages = session.receive();
        for (MqttMessage message : messages) {
            if (message.topic().equals(DROPPED)) {
                noteDropped(new String(message.payload(), StandardCharsets.UTF_8).strip());
            } else if (translator.matches(message.topic())) {
                translator
                        .translate(message.topic(), message.payload(), message.retained())
                        .forEach(incoming -> publish(message, checked(incoming)));
            } else {
                refuse(session, message);
            }
        }
        publisher.flush();
        messages.forEach(message -> message.acknowledge().run());
    }

    /** A word that not even the feeder's point map explains is rejected here, where its MQTT topic is known. */
    private Incoming checked(Incoming incoming) {
        if (incoming instanceof Incoming.Valid valid
                && valid.terms().word() != null
                && valid.explainedBy(PointMap.EMPTY) instanceof Incoming.Invalid
                && valid.explainedBy(points.of(valid.reading().feeder())) instanceof Incoming.Invalid invalid) {
            return invalid;
        }
        return incoming;
    }

    private void noteDropped(String total) {
        if (total.matches("\\d{1,18}")) {
            long more = Long.parseLong(total) - dropped;
            dropped = Long.parseLong(total);
            if (more > 0) {
                LOG.warn(
                        "The MQTT broker has dropped {} messages from a full queue, perhaps ours. Raise its max_queued_messages",
                        more);
            }
        }
    }

    private void refuse(MqttSession session, MqttMessage message) {
        if (!toldOfStale) {
            LOG.warn(
                    "The MQTT session has a subscription that no --topic names. Ending it, and rejecting its messages");
            toldOfStale = true;
        }
        session.unsubscribe(stale.candidates(message.topic()));
        String detail = "no --topic matches; the subscription was left by an earlier run with this --client-id";
        publish(message, new Incoming.Invalid(UNSUBSCRIBED, detail, null, message.payload()));
    }

    private void publish(MqttMessage message, Incoming incoming) {
        if (incoming instanceof Incoming.Valid valid) {
            publisher.publish(valid);
        } else if (incoming instanceof Incoming.Invalid invalid) {
            publisher.reject(new RejectedInput(
                    invalid.reason(),
                    invalid.detail(),
                    invalid.feeder(),
                    "mqtt:" + message.topic(),
                    NOWHERE,
                    NOWHERE,
                    invalid.bytes()));
        }
    }
}
