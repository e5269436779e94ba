package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceConfigTest {
    private static final KafkaSettings PLAIN = KafkaSettings.of("127.0.0.1:9092");

    @TempDir
    Path directory;

    @Test
    void aFlagOverridesTheEnvironmentWhichOverridesTheFile() throws IOException {
        Path file = Files.writeString(directory.resolve("run.properties"), """
                gridgauge.port=1
                gridgauge.idle=1m
                gridgauge.hold.readings=7
                """);
        KafkaSettings settings = KafkaSettings.load(file, Map.of("GRIDGAUGE_PORT", "2", "GRIDGAUGE_IDLE", "2m"));
        ServiceConfig config = ServiceConfig.of(settings.with(Option.PORT.key(), "3"));

        assertThat(config.address().getPort()).isEqualTo(3);
        assertThat(config.limits().idle()).isEqualTo(Duration.ofMinutes(2));
        assertThat(config.limits().holdReadings()).isEqualTo(7);
        assertThat(config.address().getAddress().isLoopbackAddress()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "gridgauge.port, 70000",
        "gridgauge.port, http",
        "gridgauge.json, yes",
        "gridgauge.threads, 0",
        "gridgauge.idle, 5",
        "gridgauge.idle, 1ms",
        "gridgauge.hold.readings, 99999999999",
        "commit.interval.ms, soon",
        "processing.guarantee, at_least_once"
    })
    void aWrongSettingIsRefusedByName(String key, String value) {
        assertThatThrownBy(() -> streams(PLAIN.with(key, value)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(key);
    }

    @Test
    void aMisspeltSettingIsPointedOut() {
        KafkaSettings settings = PLAIN.with("gridgauge.idel", "1s").with("gridgauge.partitions", "8");
        assertThat(ServiceConfig.unknownKeys(settings)).containsExactly("gridgauge.idel");
    }

    @Test
    void kafkasOwnKeyHoldsUnlessOursIsGiven() {
        KafkaSettings settings = PLAIN.with("num.stream.threads", "3").with("num.standby.replicas", "2");
        StreamsConfig config = streams(settings.with(Option.STANDBYS.key(), "1"));
        assertThat(config.getInt("num.stream.threads")).isEqualTo(3);
        assertThat(config.getInt("num.standby.replicas")).isEqualTo(1);
    }

    @Test
    void theReferencePageListsEverySettingWithItsDefault() throws IOException {
        String page = Files.readString(Path.of("../docs/configuration.md"));
        for (Option option : Option.values()) {
            boolean literal = option != Option.SOLVERS && option != Option.STATE_DIR;
            assertThat(page).contains("| `" + option.key() + "` | " + (literal ? "`" + option.fallback() + "`" : ""));
        }
    }

    private StreamsConfig streams(KafkaSettings settings) {
        return StreamsSettings.of(settings, ServiceConfig.of(settings), directory, Map.of());
    }
}
