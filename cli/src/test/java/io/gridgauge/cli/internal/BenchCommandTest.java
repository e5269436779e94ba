package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** That the measurements run and report. What they find depends on the machine, and is no test's business. */
class BenchCommandTest {
    @Test
    void stepSetsCalibratedBesideWls() {
        assertThat(CommandRun.output("bench", "step", "--network=radial:8", "--time=0s"))
                .containsPattern("\\| radial8 +\\| 8 +\\| method alone +(\\| [0-9.e-]+ +){4}\\|")
                .contains("readings to estimate");
    }

    @Test
    void warmCoversBothMethods() {
        assertThat(CommandRun.output("bench", "warm", "--network=radial:4", "--time=0s"))
                .containsPattern("calibrated .* of 3")
                .containsPattern("dynamic .* of 3");
    }

    @Test
    void accuracyScoresEveryMethodAndEveryKindOfReading() {
        assertThat(CommandRun.output("bench", "accuracy", "--network=radial:6", "--loads=sine", "--days=1"))
                .contains("wls", "calibrated", "no tensor", "25% fixed", "va_deg", "i_a flow");
    }

    @Test
    void aSoakTooShortToJudgeIsRefused() {
        CommandRun run = CommandRun.of("soak", "--steps=500");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("at least 960 steps");
    }

    @Test
    void aSoakWithoutAnyEstimatesDoesNotPass() {
        CommandRun run = CommandRun.of("soak", "--steps=40", "--window=4", "--fad=0");

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out()).contains("vm MAPE: NOT FLAT");
    }
}
