package io.gridgauge.cli.internal.broker;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A single-node Kafka broker on loopback. Started again on the same directory, it has its topics and records. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE_ID = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Returns once the broker serves clients. Port 0 picks a free one. */
    public static EmbeddedBroker start(int port, Path directory) {
        return start(port, directory, Map.of());
    }

    /**
     * Starts a broker whose properties are overridden by {@code extra}. The value of {@code listeners} or
     * {@code advertised.listeners} is added to the built-in plaintext listener, which is named {@code PLAINTEXT}.
     */
    public static EmbeddedBroker start(int port, Path directory, Map<String, String> extra) {
        int clientPort = claim(port);
        Path logs = directory.toAbsolutePath();
        BrokerDirectory.requireUsable(logs);
        Map<String, String> properties = singleNode(clientPort, logs);
        extra.forEach((key, value) -> properties.merge(key, value, (ours, theirs) -> switch (key) {
            case "listeners", "advertised.listeners", "listener.security.protocol.map" -> ours + "," + theirs;
            default -> theirs;
        }));
        KafkaConfig config = new KafkaConfig(properties, false);
        if (!BrokerDirectory.isFormatted(logs)) {
            format(logs);
        }
        KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
        server.startup();
        return new EmbeddedBroker(server, clientPort);
    }

    /** A loopback port that was free a moment ago. */
    public static int freePort() {
        return claim(0);
    }

    public int port() {
        return port;
    }

    /** The value for a client's {@code bootstrap.servers}. */
    public String bootstrap() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Map<String, String> singleNode(int port, Path logs) {
        String clients = "PLAINTEXT://" + HOST + ":" + port;
        String controller = HOST + ":" + freePort();
        Map<String, String> properties = new HashMap<>();
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", String.valueOf(NODE_ID));
        properties.put("controller.quorum.voters", NODE_ID + "@" + controller);
        properties.put("controller.listener.names", CONTROLLER);
        properties.put("listeners", clients + "," + CONTROLLER + "://" + controller);
        properties.put("advertised.listeners", clients);
        properties.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        properties.put("inter.broker.listener.name", "PLAINTEXT");
        properties.put("log.dirs", logs.toString());
        for (String key : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions",
                "share.coordinator.state.topic.replication.factor",
                "share.coordinator.state.topic.min.isr")) {
            properties.put(key, "1");
        }
        properties.put("group.initial.rebalance.delay.ms", "0");
        // A killed estimator's open transaction blocks its successor until the broker has aborted it.
        properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // The default takes 128 MB of a heap that the estimator may share.
        properties.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
        return properties;
    }

    private static void format(Path logs) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .setDirectories(List.of(logs.toString()))
                    .setMetadataLogDirectory(logs.toString())
                    .run();
        } catch (Exception e) {
            throw new IllegalStateException("cannot prepare the broker's directory " + logs + ": " + e.getMessage(), e);
        }
    }

    /** Kafka reports a taken port only after seconds, and with pages of log. */
    private static int claim(int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            return socket.getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot listen on " + HOST + ":" + port + " (" + e.getMessage() + "); choose another port", e);
        }
    }
}
