package io.gridgauge.stream.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.solving.OutputRecord;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.compress.Compression;
import org.junit.jupiter.api.Test;

class RecordLimitsTest {
    private final RecordLimits limits = new RecordLimits(
            Map.of("estimates", 100_000), 1_000_000, Compression.lz4().build());

    @Test
    void theTopicsLimitAppliesAfterCompression() {
        byte[] value = new byte[200_000];
        assertThat(limits.fits(new OutputRecord("estimates", null, value))).isTrue();

        new Random(1).nextBytes(value);
        assertThat(limits.fits(new OutputRecord("estimates", null, value))).isFalse();
    }

    @Test
    void theProducersLimitAppliesBeforeCompression() {
        assertThat(limits.fits(new OutputRecord("estimates", null, new byte[1_000_000])))
                .isFalse();
    }
}
