package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicChecksTest {
    private static final int MEGABYTE = 1 << 20;

    private final Map<String, TopicInfo> found = new HashMap<>();
    private final TopicLayout layout = new TopicLayout(new Topics("g"), "app", found);

    @BeforeEach
    void createTheTopicsRightly() {
        layout.topics().all().forEach(name -> create(name, 4, "cleanup.policy=delete"));
        create("g.readings", 4, "message.timestamp.type=LogAppendTime");
        create("g.feeders", 4, "cleanup.policy=compact retention.ms=1");
        assertThat(TopicChecks.warnings(layout)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            g.feeders,                 4, cleanup.policy=delete retention.ms=1,  cleanup.policy=compact
            g.estimates,               4, cleanup.policy=compact,                cleanup.policy=delete
            g.findings,                4, cleanup.policy=delete retention.ms=1,  retention.ms=-1
            g.readings,                4, message.timestamp.type=CreateTime,     LogAppendTime
            app-by-feeder-repartition, 4, cleanup.policy=delete retention.ms=1,  retention.ms=-1
            app-by-feeder-repartition, 1, retention.ms=-1,                       only one instance
            """)
    void aWarningNamesTheTopicAndWhatToSet(String topic, int partitions, String settings, String advice) {
        create(topic, partitions, settings);
        TopicChecks.requireSafe(layout, MEGABYTE);
        assertThat(TopicChecks.warnings(layout)).singleElement().asString().contains(topic, advice);
    }

    @ParameterizedTest
    @CsvSource({
        "app-state-changelog, 'cleanup.policy=compact,delete retention.ms=1'",
        "app-by-feeder-repartition, cleanup.policy=compact"
    })
    void aSettingThatWouldLoseStateIsRefused(String topic, String settings) {
        create(topic, 4, settings);
        assertThatThrownBy(() -> TopicChecks.requireSafe(layout, MEGABYTE))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(topic, "cleanup.policy");
    }

    @Test
    void aLimitBelowASnapshotsChunkIsRefused() {
        assertThatThrownBy(() -> TopicChecks.requireSafe(layout, 262_144)).hasMessageContaining("max.message.bytes");
    }

    @Test
    void aTopicForFindingsThatIsMissingIsNamed() {
        found.remove("g.findings");
        assertThat(TopicChecks.warnings(layout))
                .singleElement()
                .asString()
                .contains("nothing is published to g.findings");
    }

    @ParameterizedTest
    @CsvSource({"1, , 4", "1, 1, 1", "2, , 2", "2, 12, 12", "8, 2, 8"})
    void newInternalTopicsFollowTheReadingsUnlessThoseHaveTooFewPartitions(int readings, Integer asked, int expected) {
        create("g.readings", readings, "cleanup.policy=delete");
        assertThat(layout.partitions(Optional.ofNullable(asked))).isEqualTo(expected);

        create("app-by-feeder-repartition", 3, "cleanup.policy=delete");
        assertThat(layout.partitions(Optional.ofNullable(asked))).isEqualTo(3);
    }

    private void create(String name, int partitions, String settings) {
        Map<String, String> parsed = Arrays.stream(settings.split(" "))
                .map(setting -> setting.split("="))
                .collect(Collectors.toMap(setting -> setting[0], setting -> setting[1]));
        found.put(name, new TopicInfo(name, "id", partitions, parsed, parsed.keySet(), true));
    }
}
