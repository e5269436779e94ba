package io.gridgauge.stream.internal.solving;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.store.PublishedStep;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps are numbered by their start in seconds. In a script, {@code R} is a retirement and {@code S} a snapshot. */
class StepDeduplicatorTest {
    private static final Duration WINDOW = Duration.ofSeconds(10);

    private final List<String> published = new ArrayList<>();

    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            # the replay,                          last, replayed,     then,   published
            ends on the last published step,       3,    1 2 3,        4 5,    4 5
            runs past it,                          3,    1 2 3 4 5,    6,      4 5 6
            ends short of it,                      3,    1,            2 3 4,  4
            ends short of it and is snapshotted,   3,    1,            S 2 3 4, 4
            leaves it out,                         3,    1 2 4,        5,      4 5
            crosses a clock that was set back,     3,    1 90 91 2 3,  4,      4
            crosses a retirement,                  2,    1 2 3 4 R 1 2, 3,     3
            does not follow a clock that is ahead, 91,   1 2,          3 4,    3 4
            is followed by a clock set back,       91,   1 90 91,      85 86,  85 86
            is followed by a retirement,           3,    1 2 3,        R 1 2,  1 2
            """)
    void eachStepComesOutOnce(String situation, int last, String replayed, String then, String expected) {
        StepDeduplicator steps = new StepDeduplicator(Optional.of(new PublishedStep(last * 1_000L, true)), true);
        run(steps, replayed);
        steps.endReplay();
        run(steps, then);
        assertThat(String.join(" ", published)).as(situation).isEqualTo(expected);
    }

    @Test
    void aReplayPublishesWhatItClosesIfTheSnapshotCoversTheLastStep() {
        StepDeduplicator steps = new StepDeduplicator(Optional.of(new PublishedStep(3_000, false)), true);
        run(steps, "4");
        assertThat(published).isEmpty();
        steps.endReplay();
        assertThat(published).containsExactly("4");
        assertThat(steps.last()).isEqualTo(new PublishedStep(4_000, true));
        steps.snapshotTaken();
        assertThat(steps.last()).isEqualTo(new PublishedStep(4_000, false));
    }

    @ParameterizedTest
    @CsvSource({"true, 4", "false, finding 4"})
    void aReplaysFindingsArePublishedOnlyIfTheJournalsWriterHadNone(boolean findingsPublished, String expected) {
        StepDeduplicator steps = new StepDeduplicator(Optional.of(new PublishedStep(3_000, true)), findingsPublished);
        run(steps, "2");
        steps.finding(() -> published.add("finding"));
        run(steps, "3 4");
        steps.endReplay();
        assertThat(String.join(" ", published)).isEqualTo(expected);
    }

    private void run(StepDeduplicator steps, String script) {
        for (String event : script.split(" ", -1)) {
            switch (event) {
                case "R" -> steps.retired();
                case "S" -> steps.snapshotTaken();
                default -> {
                    steps.startStep(Instant.ofEpochSecond(Long.parseLong(event)), WINDOW);
                    steps.estimate(() -> published.add(event));
                }
            }
        }
    }
}
