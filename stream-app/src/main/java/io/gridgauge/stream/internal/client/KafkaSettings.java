package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.formats.internal.scada.ProfileFile;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.internal.AvroCodec;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * The properties that every command shares: Kafka's own, the schema registry's, and ours, whose keys start with
 * {@code gridgauge.}. Every client is built from these, so TLS and SASL are set once. Immutable.
 */
public final class KafkaSettings {
    /** The largest record that our producers send, before compression: room for a 10,000-bus estimate. */
    public static final int MAX_REQUEST_BYTES = 16 << 20;

    private static final String OWN = "gridgauge.";
    private static final String OWN_VARIABLE = "GRIDGAUGE_";
    private static final String KAFKA_VARIABLE = "GRIDGAUGE_KAFKA_";

    private final Map<String, String> properties;
    private final Wire wire;

    private KafkaSettings(Map<String, String> properties) {
        this.properties = Map.copyOf(properties);
        Topics topics = option("topic.prefix").map(Topics::new).orElse(Topics.DEFAULT);
        try {
            this.wire = new Wire(topics, AvroCodec.configuredBy(properties), profile());
        } catch (KafkaException e) {
            throw new InputException("the schema registry's settings are wrong: " + e.getMessage());
        }
    }

    /** Plain connections to these brokers, and defaults for the rest. */
    public static KafkaSettings of(String bootstrap) {
        return new KafkaSettings(Map.of(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap));
    }

    /**
     * Reads a properties file, lets the environment override it, and resolves references to secrets.
     *
     * <p>{@code GRIDGAUGE_KAFKA_A_B} sets {@code a.b}, and {@code GRIDGAUGE_A_B} sets {@code gridgauge.a.b}.
     */
    public static KafkaSettings load(@Nullable Path file, Map<String, String> environment) {
        Map<String, String> properties = new HashMap<>();
        properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "localhost:9092");
        if (file != null) {
            properties.putAll(read(file));
        }
        environment.forEach((name, value) -> {
            if (name.startsWith(OWN_VARIABLE)) {
                String key = name.startsWith(KAFKA_VARIABLE) ? name.substring(KAFKA_VARIABLE.length()) : name;
                properties.put(key.toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        properties.replaceAll((key, value) -> Secrets.resolve(key, value, environment));
        return new KafkaSettings(properties);
    }

    /** These settings with one property, given by its full key, replaced. */
    public KafkaSettings with(String key, String value) {
        Map<String, String> changed = new HashMap<>(properties);
        changed.put(key, value);
        return new KafkaSettings(changed);
    }

    /** The value of {@code gridgauge.NAME}. */
    public Optional<String> option(String name) {
        return Optional.ofNullable(properties.get(OWN + name));
    }

    /** Every {@code gridgauge.NAME} property, by name. Values may be secret. */
    public Map<String, String> options() {
        return properties.keySet().stream()
                .filter(key -> key.startsWith(OWN))
                .collect(Collectors.toUnmodifiableMap(key -> key.substring(OWN.length()), properties::get));
    }

    /** The names and codes of live readings, from the file that {@code gridgauge.readings.profile} names. */
    public SourceProfile profile() {
        return option("readings.profile")
                .map(file -> ProfileFile.read(Path.of(file)))
                .orElse(SourceProfile.DEFAULTS);
    }

    /** A new, mutable map of the properties that are meant for Kafka's clients and Kafka Streams. */
    public Map<String, Object> kafka() {
        Map<String, Object> kafka = new HashMap<>(properties);
        kafka.keySet().removeIf(key -> key.startsWith(OWN) || isForRegistry(key));
        SaslLogin.complete(kafka);
        return kafka;
    }

    public String bootstrap() {
        return properties.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
    }

    /** The name of the service's consumer group, and the start of its internal topics' names. */
    public String applicationId() {
        return properties.getOrDefault("application.id", topics().prefix() + "-estimator");
    }

    public Topics topics() {
        return wire.topics();
    }

    public Wire wire() {
        return wire;
    }

    /** Keys only: any value may be a secret. */
    @Override
    public String toString() {
        return "KafkaSettings" + new TreeMap<>(properties).keySet();
    }

    private static boolean isForRegistry(String key) {
        return key.startsWith("schema.registry.")
                || key.startsWith("basic.auth.")
                || key.equals("auto.register.schemas");
    }

    private static Map<String, String> read(Path file) {
        Properties loaded = new Properties();
        try {
            byte[] bytes = Files.readAllBytes(file);
            // Windows PowerShell writes UTF-16, with this mark.
            boolean utf16 = bytes.length > 1 && bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE;
            String text = new String(bytes, utf16 ? UTF_16 : UTF_8);
            if (text.indexOf('\0') >= 0 || text.indexOf('\uFFFD') >= 0) {
                throw new InputException(file + ": not UTF-8 text; save it as UTF-8");
            }
            loaded.load(new StringReader(text.replaceFirst("^\uFEFF", "")));
        } catch (NoSuchFileException e) {
            throw new InputException(file + ": no such file");
        } catch (InputException e) {
            throw e;
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(file + ": cannot be read as properties: " + e.getMessage());
        }
        return loaded.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        key -> key, key -> loaded.getProperty(key).strip()));
    }
}
