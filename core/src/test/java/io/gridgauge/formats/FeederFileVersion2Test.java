package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.internal.NetworkEdits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeederFileVersion2Test {
    private static final String PHASES =
            "gridgauge-feeder 2\nnetwork n phases=yes\nbus a kv=0.4\nbus b kv=0.4\nsource a\n";

    @Test
    void everyMultiPhaseElementSurvivesBeingWrittenAndRead() {
        Network network = FeederFile.parse(Samples.text("every-element.feeder"), "sample");

        assertThat(FeederFile.parse(FeederFile.write(network), "written")).isEqualTo(network);
        assertThat(network.busName(0)).isEqualTo("Grid supply");
        assertThat(network.position(1)).isEqualTo(new Network.Position(1, 0.5));
        assertThat(PhasePowerFlow.of(network).warnings()).isEmpty();
    }

    @Test
    void aBalancedNetworkNeedsVersion2OnlyForItsNamesPositionsAndBanks() {
        Network network = FeederFile.parse("""
                gridgauge-feeder 2
                network n
                bus a name="Mill ""Lane" x=1 y=2
                source a
                shunt a id=C1 q_kvar=-100 steps=4 steps_on=2
                """, "n");

        assertThat(FeederFile.parse(FeederFile.write(network), "written")).isEqualTo(network);
        assertThat(FeederFile.write(NetworkEdits.plain(network))).isEqualTo("""
                gridgauge-feeder 1
                network n base_mva=1
                bus a
                source a vm_pu=1
                shunt a q_mvar=-0.2
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            load b p_kw=1 | conductors is missing
            load b conductors=a p_kw=1 | conductors must name both ends
            load b conductors=aa p_kw=1 | from a conductor to itself
            load b conductors=ax | conductors are letters from a, b, c, n and g
            load c conductors=an | there is no bus c
            line l a b conductors=abc r_ohm=0,5 | r_ohm must be one number or, for 3 conductors, 3 rows
            line l a b conductors=ab r_ohm=1;1,1 | the impedance matrix is singular
            line l a b conductors=abcn r_ohm=1 r0_ohm=3 | sequence values describe at most three conductors
            line l a b conductors=ab to_conductors=a r_ohm=1 | the same number of conductors
            line l a b code=cable | there is no code 'cable'
            transformer t a b conductors=abc;ag kv=0.4 kva=1 x_percent=4 | the same number of phases
            transformer t a b conductors=abc kv=1;2;3 kva=1 x_percent=4 | kv needs one value, or one for each of the 2 windings
            regulator t volts=120 band=2 | there is no transformer t with a tap range
            source a conductors=b | conductor b of bus a has a source already
            bus c | a bus of a multi-phase network needs kv
            """)
    void aFaultIsRefusedByItsLine(String statement, String complaint) {
        assertThatThrownBy(() -> FeederFile.parse(PHASES + statement, "f"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f: line 6: ")
                .hasMessageContaining(complaint);
    }

    @Test
    void version1DoesNotTakeTheNewSettings() {
        assertThatThrownBy(() -> FeederFile.parse(PHASES.replace("feeder 2", "feeder 1"), "f"))
                .hasMessage("f: line 2: 'phases' needs version 2: start the file with 'gridgauge-feeder 2'");
    }
}
