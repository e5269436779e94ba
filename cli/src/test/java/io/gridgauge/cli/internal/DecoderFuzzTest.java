package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DecoderFuzzTest {
    @Test
    void noRecordCrashesOrHangsADecoderInASmallHeap() throws Exception {
        String survived = Programs.output("", Programs.java("-Xmx256m", DecoderFuzzer.class.getName(), "1", "10000"));

        assertThat(survived.lines())
                .containsExactly(
                        "reading",
                        "batch",
                        "foreign",
                        "json",
                        "feeder",
                        "estimate",
                        "rejection",
                        "finding",
                        "phases",
                        "mqtt");
    }
}
