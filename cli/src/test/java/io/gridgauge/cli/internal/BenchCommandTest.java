package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** That the measurements run and report. What they find depends on the machine, and is no test's business. */
class BenchCommandTest {
    @Test
    void stepSetsCalibratedBesideWls() {
        assertThat(CommandRun.output("bench", "step", "--network=radial:8", "--time=0s"))
                .containsPattern("\\| radial8 +\\| 8 +(\\| [0-9.e-]+ +){6}\\|");
    }

    @Test
    void phasesSetsAFeederBesideItsBalancedTwin() {
        assertThat(CommandRun.output("bench", "phases", "--network=unbalanced:8", "--time=0s"))
                .containsPattern("\\| unbalanced8 +\\| 8 +\\| 24 +(\\| [0-9.e-]+ +){3}\\|");
    }

    @Test
    void releaseRefusesAFolderThatHoldsNone(@TempDir Path empty) {
        CommandRun run = CommandRun.of("bench", "release", "--lib", empty);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("does not hold the jars of a gridgauge release");
    }

    @Test
    void aCaseIsScoredInEveryWayAndListsItsErrors() {
        assertThat(CommandRun.output(
                        "bench", "accuracy", "--case=missing-load", "--network=radial:6", "--days=1", "--findings"))
                .contains("| truth ", "| filed ", "| no-tensor ", "| baseline ")
                .containsPattern("planted .* missing_load");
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
