package io.gridgauge.stream.internal.client;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;

/**
 * A command's first contact with Kafka. Left alone, a client retries a wrong address for minutes and explains nothing;
 * these calls end in seconds with a {@link ClusterException} that names the cause.
 */
public final class Cluster {
    /** Long enough for a broker that was started a moment before. */
    private static final int DEFAULT_CONNECT_SECONDS = 10;

    static final int CALL_TIMEOUT_MILLIS = 30_000;
    private static final int DIAL_TIMEOUT_MILLIS = 3000;
    private static final Duration REDIAL = Duration.ofMillis(250);

    private Cluster() {}

    /** Checks that a broker answers and accepts our credentials. */
    public static void check(KafkaSettings settings) {
        try (Admin admin = connect(settings)) {
            topicNames(settings, admin);
        }
    }

    /** As {@link #check}, and creates those of the installation's topics that are missing. */
    public static void prepare(KafkaSettings settings) {
        prepare(settings, settings.topics().all());
    }

    /** Creates only the given topics, so that a producer needs no rights to the others. */
    public static void prepare(KafkaSettings settings, List<String> wanted) {
        try (Admin admin = connect(settings)) {
            Set<String> existing = topicNames(settings, admin);
            List<String> missing = new ArrayList<>(wanted);
            missing.removeAll(existing);
            if (!missing.isEmpty()) {
                new TopicCreation(settings, admin, existing).create(missing);
            }
        }
    }

    /** What the broker says of those of the installation's topics that exist, and that we may know of. */
    public static Map<String, TopicInfo> describe(KafkaSettings settings) {
        try (Admin admin = connect(settings)) {
            TopicSurvey survey = new TopicSurvey(admin);
            return settings.topics().all().stream()
                    .flatMap(name -> survey.find(name).stream())
                    .collect(Collectors.toMap(TopicInfo::name, topic -> topic));
        }
    }

    private static Set<String> topicNames(KafkaSettings settings, Admin admin) {
        return await(
                settings,
                "connect to Kafka",
                admin.listTopics(new ListTopicsOptions().timeoutMs(CALL_TIMEOUT_MILLIS))
                        .names());
    }

    static Admin connect(KafkaSettings settings) {
        List<InetSocketAddress> brokers = addresses(settings.bootstrap());
        int seconds = positiveOption(settings, "connect.seconds", DEFAULT_CONNECT_SECONDS);
        long deadline = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
        for (Optional<String> failure = dial(brokers); failure.isPresent(); failure = dial(brokers)) {
            if (System.nanoTime() - deadline > 0) {
                throw new ClusterException("no Kafka broker answers at %s (%s). Start one, or set --bootstrap"
                        .formatted(settings.bootstrap(), failure.get()));
            }
            Pause.of(REDIAL);
        }
        return Clients.admin(settings);
    }

    /** Empty if any of the brokers takes a connection; otherwise why the last did not. */
    private static Optional<String> dial(List<InetSocketAddress> brokers) {
        String failure = "";
        for (InetSocketAddress broker : brokers) {
            InetSocketAddress resolved = new InetSocketAddress(broker.getHostString(), broker.getPort());
            try (Socket socket = new Socket()) {
                socket.connect(resolved, DIAL_TIMEOUT_MILLIS);
                return Optional.empty();
            } catch (IOException e) {
                failure = resolved.isUnresolved() ? "unknown host" : String.valueOf(e.getMessage());
            }
        }
        return Optional.of(failure);
    }

    private static List<InetSocketAddress> addresses(String bootstrap) {
        List<InetSocketAddress> addresses = new ArrayList<>();
        for (String address : bootstrap.strip().split("\\s*,\\s*", -1)) {
            String host = address.matches(".+:\\d{1,5}") ? Utils.getHost(address) : null;
            if (host == null || Utils.getPort(address) > 0xFFFF) {
                throw new InputException("a bootstrap address reads HOST:PORT, not '" + address + "'");
            }
            addresses.add(InetSocketAddress.createUnresolved(host, Utils.getPort(address)));
        }
        return addresses;
    }

    static int positiveOption(KafkaSettings settings, String name, int fallback) {
        return settings.option(name)
                .map(text -> positive("gridgauge." + name, text))
                .orElse(fallback);
    }

    static int positive(String key, String text) {
        if (!text.matches("[1-9]\\d{0,3}")) {
            throw new InputException(key + " must be a whole number from 1 to 9999, not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    static <T> T await(KafkaSettings settings, String action, KafkaFuture<T> result) {
        try {
            return result.get();
        } catch (ExecutionException e) {
            throw new ClusterException(settings, action, e.getCause() == null ? e : e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
