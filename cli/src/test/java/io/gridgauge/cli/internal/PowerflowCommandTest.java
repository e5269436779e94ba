package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PowerflowCommandTest {
    /** 4.5 MW through 0.02 p.u. leaves 0.9 p.u. and takes 5 MW from the source. */
    private static final String FEEDER = """
            gridgauge-feeder 1
            network n
            bus a
            bus "=b, north"
            bus spare
            source a
            line l a "=b, north" r_pu=0.02 rated_mva=10
            load "=b, north" p_mw=4.5
            """;

    @TempDir
    private Path folder;

    @Test
    void printsEachBusAndNamesTheDeadOnesOnStandardError() throws IOException {
        CommandRun run = CommandRun.of("powerflow", file(FEEDER));

        assertThat(run.exitCode()).isZero();
        assertThat(run.out().lines())
                .containsExactly(
                        "bus,vm_pu,va_deg,p_mw,q_mvar", "a,1,0,5,0", "\"'=b, north\",0.9,0,-4.5,0", "spare,0,0,0,0");
        assertThat(run.err()).contains("no path to a source: spare");
    }

    @Test
    void printsBranchesWithEmptyCurrentsWhereTheVoltageIsUnknown() throws IOException {
        assertThat(CommandRun.of("powerflow", file(FEEDER), "--branches").out().lines())
                .element(1)
                .isEqualTo("l,a,\"'=b, north\",1,5,0,-4.5,0,,,50,0.5,0");
    }

    @Test
    void aPowerFlowWithNoSolutionFailsAndPrintsNoResult() throws IOException {
        CommandRun run = CommandRun.of("powerflow", file(FEEDER.replace("4.5", "4500")));

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("did not converge");
    }

    @Test
    void anUnknownNetworkIsBadInputAndTheBuiltInOnesAreNamed() {
        CommandRun run = CommandRun.of("powerflow", "case33");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("case33: there is no such file", "case33bw");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("n.feeder"), text);
    }
}
