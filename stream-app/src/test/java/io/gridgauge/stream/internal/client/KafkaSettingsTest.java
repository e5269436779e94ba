package io.gridgauge.stream.internal.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KafkaSettingsTest {
    @TempDir
    Path directory;

    @Test
    void theEnvironmentOverridesTheFile() throws IOException {
        KafkaSettings settings = load(
                "\uFEFFbootstrap.servers=a:1\r\nclient.id=x \r\ngridgauge.topic.prefix=one\r\n",
                Map.of("GRIDGAUGE_KAFKA_BOOTSTRAP_SERVERS", "b:2", "GRIDGAUGE_TOPIC_PREFIX", "two", "HOME", "/"));

        assertThat(settings.kafka()).isEqualTo(Map.of("bootstrap.servers", "b:2", "client.id", "x"));
        assertThat(settings.topics().readings()).isEqualTo("two.readings");
    }

    @Test
    void secretsComeFromTheEnvironmentOrFilesAndAreNotPrinted() throws IOException {
        Path secret = Files.writeString(directory.resolve("secret"), "from$1file\n");

        KafkaSettings settings =
                load("a=${env:A}\nb=${file:" + secret + "}\nc=${file:/x:key}", Map.of("A", "from-env"));

        assertThat(settings.kafka())
                .containsEntry("a", "from-env")
                .containsEntry("b", "from$1file")
                .containsEntry("c", "${file:/x:key}");
        assertThat(settings.toString()).doesNotContain("from");
    }

    @Test
    void aPasswordWithAnyCharactersReachesKafkaIntact() throws IOException {
        String password = "q\"uo\\te; a=b é";
        KafkaSettings settings = load(
                "security.protocol=SASL_SSL\nsasl.mechanism=SCRAM-SHA-512\nsasl.username=ada",
                Map.of("GRIDGAUGE_KAFKA_SASL_PASSWORD", password));

        Password jaas = new Password((String) settings.kafka().get("sasl.jaas.config"));

        Map<String, ?> options = JaasContext.loadClientContext(Map.of("sasl.jaas.config", jaas))
                .configurationEntries()
                .get(0)
                .getOptions();
        assertThat(options).isEqualTo(Map.of("username", "ada", "password", password));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a=${env:MISSING}|MISSING, which is not set",
                "a=${file:missing}|the file missing",
                "sasl.jaas.config=Module required password=\"a\" hunter2;|sasl.jaas.config must read",
                "sasl.password=hunter2|give both",
                "sasl.username=ada~sasl.password=hunter2|needs security.protocol",
                "sasl.username=ada~sasl.password=hunter2~security.protocol=SASL_SSL|needs sasl.mechanism",
                "schema.registry.url=ftp://ada:hunter2@localhost|must be http",
                "gridgauge.topic.prefix=a b|topic prefix"
            })
    void aWrongSettingIsNamedWithoutItsSecret(String lines, String message) {
        assertThatThrownBy(() -> load(lines.replace('~', '\n'), Map.of()).kafka())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void aFileThatPowerShellWroteIsRead() throws IOException {
        Path file = Files.writeString(directory.resolve("kafka.properties"), "\uFEFFclient.id=süd", UTF_16LE);

        assertThat(KafkaSettings.load(file, Map.of()).kafka()).containsEntry("client.id", "süd");
    }

    @Test
    void aFileInACodePageIsRefusedAndNotMisread() throws IOException {
        Path file = Files.writeString(directory.resolve("kafka.properties"), "client.id=süd", ISO_8859_1);

        assertThatThrownBy(() -> KafkaSettings.load(file, Map.of())).hasMessageContaining("save it as UTF-8");
    }

    private KafkaSettings load(String text, Map<String, String> environment) throws IOException {
        return KafkaSettings.load(Files.writeString(directory.resolve("kafka.properties"), text), environment);
    }
}
