package io.gridgauge.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacerTest {
    private static final Instant NOON = Instant.parse("2025-06-02T12:00:00Z");

    private final AtomicLong nanos = new AtomicLong(-7);

    @Test
    void aQuarterOfAnHourAtSpeed900TakesOneSecond() {
        Pacer pacer = new Pacer(Speed.parse("900x"), nanos::get);

        assertThat(pacer.delayUntil(NOON)).isZero();
        assertThat(pacer.delayUntil(NOON.plusSeconds(900))).hasSeconds(1);
    }

    @Test
    void timeSpentBetweenEventsIsTakenOffTheWait() {
        Pacer pacer = new Pacer(Speed.REAL_TIME, nanos::get);
        pacer.delayUntil(NOON);
        nanos.addAndGet(Duration.ofSeconds(25).toNanos());

        assertThat(pacer.delayUntil(NOON.plusSeconds(10))).isZero();
        assertThat(pacer.delayUntil(NOON.plusSeconds(30))).hasSeconds(5);
    }

    @Test
    void anEventOlderThanTheFirstIsDueAtOnce() {
        Pacer pacer = new Pacer(Speed.REAL_TIME, nanos::get);
        pacer.delayUntil(NOON);

        assertThat(pacer.delayUntil(NOON.minusSeconds(60))).isZero();
    }

    @Test
    void atMaxSpeedNothingWaits() {
        Pacer pacer = new Pacer(Speed.parse("MAX"), nanos::get);
        pacer.delayUntil(NOON);

        assertThat(pacer.delayUntil(Instant.MAX)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "fast", "", "NaN", "1d"})
    void aSpeedMustBeAPositiveNumberOrMax(String text) {
        assertThatThrownBy(() -> Speed.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("speed");
    }
}
