package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.wire.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateDirectoryTest {
    private static final Instant NOW = Instant.parse("2026-01-10T00:00:00Z");

    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            # the copy,                          task, changelog, hours ago, kept
            was in use a while ago,              1_0,  id,        11,        true
            is half as old as tombstones get,    1_0,  id,        12,        false
            is dated in the future,              1_0,  id,        -1,        false
            is of a topic that was made again,   1_0,  other,     1,         false
            has no stamp of its own,             1_1,  id,        1,         false
            """)
    void aCopyIsKeptOnlyIfItCannotHaveMissedATombstone(
            String situation, String task, String changelog, int hours, boolean kept) throws IOException {
        Path copy = Files.createDirectories(folder.resolve("app/1_0/rocksdb"));
        Path other = Files.createFile(folder.resolve("app/kafka-streams-process-metadata"));
        TopicInfo topic = new TopicInfo(
                "app-state-changelog", "id", 1, Map.of("delete.retention.ms", "86400000"), Set.of(), true);
        StateDirectory directory = StateDirectory.open(Optional.of(folder));
        directory.stamp("app", Set.of(task), changelog, NOW.minus(Duration.ofHours(hours)));

        directory.discardStaleCopies(new TopicLayout(Topics.DEFAULT, "app", Map.of(topic.name(), topic)), NOW);

        assertThat(Files.exists(copy)).as(situation).isEqualTo(kept);
        assertThat(other).exists();
    }
}
