package io.gridgauge.stream.internal.solving;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Finding;
import io.gridgauge.readings.Point;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

class EventLogTest {
    private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
    private long nowMs;
    private final EventLog log = new EventLog(new SubstituteLogger("test", events, false), () -> nowMs);

    @Test
    void theFirstRejectionIsLoggedAtOnceAndTheRestAsOneLineAMinuteThatNamesTheTags() {
        for (int i = 0; i < 300; i++) {
            reject("f1", "T" + i % 3);
            log.summarise();
        }
        assertThat(lines()).containsExactly("Feeder f1: rejected tag T0 as unknown_tag: not in the map");

        nowMs += 60_000;
        log.summarise();
        nowMs += 60_000;
        log.summarise();
        assertThat(lines())
                .hasSize(2)
                .endsWith(
                        "Feeder f1: rejected 299 more as unknown_tag in a minute (tag T0, tag T1, tag T2). The last: not in the map");
    }

    @Test
    void sendersCanNeitherFloodTheLogNorForgeALine() {
        for (int i = 0; i < 10_000; i++) {
            reject("invented\nERROR " + i, "\u001b[2J" + "x".repeat(1_000));
        }
        assertThat(lines()).hasSize(201).allMatch(line -> line.matches("\\P{Cc}{1,500}"));
    }

    @Test
    void aFindingIsLoggedWithItsStepAndElement() {
        log.finding(new Finding(
                "f1",
                Instant.EPOCH,
                Finding.State.RAISED,
                Finding.Kind.RATIO,
                "7",
                "",
                1,
                0.975,
                0.001,
                "a tap lower"));
        assertThat(lines())
                .containsExactly("Feeder f1: finding raised at 1970-01-01T00:00:00Z, ratio of 7: a tap lower");
    }

    private void reject(String feeder, String tag) {
        log.rejected(
                new RejectedInput("unknown_tag", "not in the map", feeder, "readings", 0, 0, new byte[0]),
                new Point.Tag(tag));
    }

    private List<String> lines() {
        return events.stream()
                .map(event -> MessageFormatter.basicArrayFormat(event.getMessage(), event.getArgumentArray()))
                .toList();
    }
}
