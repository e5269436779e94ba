package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.web.Health;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstanceHealthTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            # situation,      state,            broker,  registry, stalled, live,  ready
            idle,             RUNNING,          ,        ,         false,   true,  true
            stuck,            RUNNING,          ,        ,         true,    false, false
            rebalancing,      REBALANCING,      ,        ,         false,   true,  false
            broker out,       RUNNING,          timeout, ,         true,    true,  false
            registry out,     RUNNING,          ,        HTTP 503, true,    true,  false
            shutting down,    PENDING_SHUTDOWN, ,        ,         false,   true,  false
            failed,           ERROR,            ,        ,         false,   false, false
            """)
    void onlyWhatARestartMayCureFailsTheLivenessProbe(
            String situation,
            State state,
            String broker,
            String registry,
            boolean stalled,
            boolean live,
            boolean ready) {
        InstanceHealth health = new InstanceHealth(
                state,
                Optional.ofNullable(broker),
                Optional.ofNullable(registry),
                Optional.of(new TopicPartition("readings", 1)).filter(partition -> stalled),
                List.of(),
                List.of());
        assertThat(health.live().up()).as(situation).isEqualTo(live);
        assertThat(health.ready().up()).as(situation).isEqualTo(ready);
    }

    @Test
    void feedersInTroubleAreNamedWithoutFailingAProbe() {
        InstanceHealth health = new InstanceHealth(
                State.RUNNING, Optional.empty(), Optional.empty(), Optional.empty(), List.of("a", "b"), List.of("c"));
        assertThat(health.ready()).isEqualTo(new Health(true, "ready; 2 slow: a, b; 1 faulted: c"));
    }
}
