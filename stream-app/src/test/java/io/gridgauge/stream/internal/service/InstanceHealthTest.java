package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.web.Health;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstanceHealthTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            # situation,      state,            awaited,  stalled, stuck, restoring, live,  ready
            idle,             RUNNING,          ,         ,        false, 0,         true,  true
            stalled,          RUNNING,          ,         records, false, 0,         true,  false
            stuck,            RUNNING,          ,         records, true,  0,         false, false
            rebalancing,      REBALANCING,      ,         ,        false, 0,         true,  false
            replaying,        RUNNING,          ,         ,        false, 3,         true,  false
            broker out,       RUNNING,          Kafka,    records, true,  0,         true,  false
            registry out,     RUNNING,          registry, ,        false, 0,         true,  false
            shutting down,    PENDING_SHUTDOWN, ,         ,        false, 0,         true,  false
            failed,           ERROR,            ,         ,        false, 0,         false, false
            """)
    void onlyWhatARestartMayCureFailsTheLivenessProbe(
            String situation,
            State state,
            String awaited,
            String stalled,
            boolean stuck,
            int restoring,
            boolean live,
            boolean ready) {
        InstanceHealth health = new InstanceHealth(
                state,
                Optional.ofNullable(awaited),
                Optional.ofNullable(stalled),
                stuck,
                restoring,
                List.of(),
                List.of(),
                List.of());
        assertThat(health.live().up()).as(situation).isEqualTo(live);
        assertThat(health.ready().up()).as(situation).isEqualTo(ready);
    }

    @Test
    void feedersInTroubleAndWrongSettingsAreNamedWithoutFailingAProbe() {
        InstanceHealth health = new InstanceHealth(
                State.RUNNING,
                Optional.empty(),
                Optional.empty(),
                false,
                0,
                List.of("a", "b"),
                List.of("c"),
                List.of("set x"));
        assertThat(health.ready()).isEqualTo(new Health(true, "ready; 2 slow: a, b; 1 faulted: c\nwarning: set x"));
    }

    @Test
    void streamThreadsThatKeepDyingAreReportedWithTheirRootCause() {
        Supervisor supervisor = new Supervisor();
        supervisor.onChange(State.NOT_RUNNING, State.RUNNING); // Spares the pause before each replacement.
        Throwable death = new IllegalStateException("in a task", new IOException("disk full"));

        supervisor.handle(death);
        assertThat(supervisor.failingFor(Duration.ZERO)).isEmpty();
        supervisor.handle(death);
        assertThat(supervisor.failingFor(Duration.ZERO).orElseThrow()).contains("2 times", "disk full");
        assertThat(supervisor.failingFor(Duration.ofHours(1))).isEmpty();
    }
}
