package io.gridgauge.cli.internal;

import static io.gridgauge.cli.internal.Installation.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.stream.internal.client.Clients;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.Incoming;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge between a real Mosquitto and a real Kafka broker. */
class MqttCommandTest {
    private final int port = EmbeddedBroker.freePort();
    private final Set<Integer> arrived = new HashSet<>();

    @TempDir
    Path directory;

    private String program;
    private Process mosquitto;
    private Thread bridge;
    private Installation installation;

    @BeforeEach
    void findMosquitto() {
        program = Programs.require("mosquitto");
    }

    @AfterEach
    void stop() throws InterruptedException {
        stopBridge();
        stopMosquitto();
    }

    @Test
    void noMessageIsLostThroughRestartsOfMosquittoAndOfTheBridge() throws Exception {
        installation = Installation.in(directory, Map.of());
        startMosquitto("");
        startBridge("mqtt://127.0.0.1:" + port);
        awaitSubscriptions(1);

        publish(0, 300);
        stopMosquitto();
        startMosquitto("");
        publish(300, 600);
        awaitValues(600);

        publish(600, 900);
        stopBridge();
        publish(900, 1000);
        startBridge("mqtt://127.0.0.1:" + port);
        awaitValues(1000);
    }

    @Test
    void aBurstLongerThanMosquittosQueueArrivesWholeAlsoInAResumedSession() throws Exception {
        try (StandInRegistry registry = StandInRegistry.plain()) {
            installation = Installation.in(directory, registry.properties());
            startMosquitto("");
            startBridge("mqtt://127.0.0.1:" + port);
            awaitSubscriptions(1);
            publish(0, 3000);
            awaitValues(3000);
            stopBridge();

            // With the registry out, the bridge acknowledges nothing until the burst is over.
            registry.failWith(503);
            startBridge("mqtt://127.0.0.1:" + port);
            awaitSubscriptions(2);
            publish(3000, 6000);
            registry.failWith(0);

            awaitValues(6000);
        }
    }

    @Test
    void aBrokerThatHangsUpOnVersionFiveIsUsedInTheOlderOne() throws Exception {
        installation = Installation.in(directory, Map.of());
        startMosquitto("");
        try (ServerSocket front = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            front.setSoTimeout(180_000);
            startBridge("mqtt://127.0.0.1:" + front.getLocalPort());
            front.accept().close();
            try (Socket bridgeSide = front.accept();
                    Socket brokerSide = new Socket(InetAddress.getLoopbackAddress(), port)) {
                byte[] connect = bridgeSide.getInputStream().readNBytes(9);
                assertThat(connect).as("the protocol's name and level").endsWith('M', 'Q', 'T', 'T', 4);
                brokerSide.getOutputStream().write(connect);
                relay(bridgeSide.getInputStream(), brokerSide.getOutputStream());
                relay(brokerSide.getInputStream(), bridgeSide.getOutputStream());
                awaitSubscriptions(1);

                publish(0, 50);

                awaitValues(50);
            }
        }
    }

    @Test
    void aChangedTopicEndsTheOldSubscription() throws Exception {
        installation = Installation.in(directory, Map.of());
        startMosquitto("");
        startBridge("mqtt://127.0.0.1:" + port);
        awaitSubscriptions(1);
        stopBridge();
        publish(100, 101);

        startBridge("mqtt://127.0.0.1:" + port, "new/{feeder}/{tag}");
        assertThat(Installation.take(1, Subscription.rejections(installation.settings(), true)))
                .singleElement()
                .hasFieldOrPropertyWithValue("reason", "unsubscribed");
        publish(101, 102);
        publish("new/f1/V", List.of("0"));

        awaitValues(1);
        assertThat(installation.output("tail", "--rejected", "--from-beginning", "--until-idle", "0s"))
                .hasLineCount(2);
    }

    @Test
    void theBridgeSubscribesAgainWhenMosquittoHasForgottenIt() throws Exception {
        installation = Installation.in(directory, Map.of());
        startMosquitto("persistence false");
        startBridge("mqtt://127.0.0.1:" + port);
        awaitSubscriptions(1);
        stopMosquitto();
        startMosquitto("persistence false");
        awaitSubscriptions(2);

        publish(List.of("offline", "0"));

        awaitValues(1);
        assertThat(Installation.take(1, Subscription.rejections(installation.settings(), true)))
                .singleElement()
                .hasFieldOrPropertyWithValue("topic", "mqtt:scada/f1/RTU7/V")
                .hasFieldOrPropertyWithValue("detail", "'value' must be a number, not 'offline'");
    }

    @Test
    void aMessageThatKafkaNeverTookIsDeliveredAgain() throws Exception {
        try (StandInRegistry registry = StandInRegistry.plain()) {
            installation = Installation.in(directory, registry.properties());
            registry.failWith(503);
            startMosquitto("");
            startBridge("mqtt://127.0.0.1:" + port);
            awaitSubscriptions(1);
            publish(0, 50);
            await("the bridge to be held up", () -> registry.requests() > 0);
            stopBridge();

            registry.failWith(0);
            startBridge("mqtt://127.0.0.1:" + port);

            awaitValues(50);
        }
    }

    @Test
    void tlsAndALoginWorkAndAWrongPasswordIsAClearError() throws Exception {
        TestCertificate certificate = TestCertificate.createIn(directory);
        Path users = Files.writeString(directory.resolve("users"), "ada:right\n");
        Programs.output("", List.of(Programs.require("mosquitto_passwd"), "-U", users.toString()));
        int tlsPort = EmbeddedBroker.freePort();
        startMosquitto(
                "listener %d 127.0.0.1\ncertfile %s\nkeyfile %s\ncafile %2$s\nrequire_certificate true\npassword_file %s"
                        .formatted(tlsPort, certificate.certificatePem(), certificate.keyPem(), users));
        Map<String, String> login = new HashMap<>(Map.of(
                "gridgauge.mqtt.ca",
                certificate.certificatePem().toString(),
                "gridgauge.mqtt.keystore",
                certificate.store().toString(),
                "gridgauge.mqtt.keystore.password",
                TestCertificate.PASSWORD,
                "gridgauge.mqtt.username",
                "ada",
                "gridgauge.mqtt.password",
                "hunter2"));

        CommandRun refused =
                Installation.in(directory, login).run("mqtt", "mqtts://127.0.0.1:" + tlsPort, "--topic", "#");
        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.err())
                .contains("cannot use the MQTT broker", "NOT_AUTHORIZED")
                .doesNotContain("hunter2");

        login.put("gridgauge.mqtt.password", "right");
        installation = Installation.in(directory, login);
        startBridge("mqtts://127.0.0.1:" + tlsPort);
        awaitSubscriptions(1);
        publish(0, 3);
        awaitValues(3);
    }

    private static void relay(InputStream from, OutputStream to) {
        new Thread(new FutureTask<>(() -> from.transferTo(to))).start();
    }

    private void startMosquitto(String extra) throws Exception {
        Path config = Files.writeString(directory.resolve("mosquitto.conf"), """
                per_listener_settings true
                user %s
                log_type subscribe
                log_type error
                persistence_location %s/
                %s
                listener %d 127.0.0.1
                allow_anonymous true
                """.formatted(
                        System.getProperty("user.name"),
                        directory,
                        extra.startsWith("persistence") ? extra : "persistence true\n" + extra,
                        port));
        mosquitto = new ProcessBuilder(program, "-c", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()))
                .start();
        await("Mosquitto", () -> {
            assertThat(mosquitto.isAlive()).as(Files.readString(log())).isTrue();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
    }

    private void stopMosquitto() throws InterruptedException {
        if (mosquitto != null) {
            mosquitto.destroy();
            mosquitto.waitFor();
        }
    }

    private void startBridge(String url) {
        startBridge(url, "scada/{feeder}/{tag}");
    }

    private void startBridge(String url, String topic) {
        bridge = new Thread(() -> installation.run("mqtt", url, "--topic", topic));
        bridge.start();
    }

    private void stopBridge() throws InterruptedException {
        if (bridge != null) {
            bridge.interrupt();
            bridge.join();
        }
    }

    private void awaitSubscriptions(int count) throws Exception {
        await(
                "a subscription",
                () -> Files.readAllLines(log()).stream()
                                .filter(line -> line.endsWith("scada/+/#"))
                                .count()
                        >= count);
    }

    private Path log() {
        return directory.resolve("mosquitto.log");
    }

    private void publish(int from, int to) {
        publish(IntStream.range(from, to)
                .mapToObj(i -> "{\"time\": " + i + ", \"value\": " + i + "}")
                .toList());
    }

    private void publish(List<String> payloads) {
        publish("scada/f1/RTU7/V", payloads);
    }

    private void publish(String topic, List<String> payloads) {
        Mqtt3BlockingClient gateway =
                Mqtt3Client.builder().serverHost("127.0.0.1").serverPort(port).buildBlocking();
        gateway.connect();
        payloads.forEach(payload -> gateway.publishWith()
                .topic(topic)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(payload.getBytes(StandardCharsets.UTF_8))
                .send());
        gateway.disconnect();
    }

    /** Waits until the readings topic holds each of the values below {@code count}, and no other. */
    private void awaitValues(int count) throws Exception {
        KafkaSettings settings = installation.settings();
        String topic = settings.topics().readings();
        try (Consumer<byte[], byte[]> consumer = Clients.consumer(settings)) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList());
            await(count + " values", () -> {
                consumer.poll(Duration.ofMillis(100))
                        .forEach(record -> settings.wire()
                                .decodeReadings(record.value())
                                .forEach(incoming -> arrived.add((int)
                                        ((Incoming.Valid) incoming).reading().value())));
                return arrived.size() >= count;
            });
        }
        assertThat(arrived).isEqualTo(IntStream.range(0, count).boxed().collect(Collectors.toSet()));
    }
}
