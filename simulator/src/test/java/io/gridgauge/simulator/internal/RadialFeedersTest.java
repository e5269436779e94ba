package io.gridgauge.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadialFeedersTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 33, 151, 152, 1197})
    void aFeederIsATreeThatCarriesItsNameplateLoadWithinItsLimits(int buses) {
        for (long seed = 0; seed < 5; seed++) {
            Network network = RadialFeeders.generate(buses, seed);
            PowerFlow flow = PowerFlow.of(network);

            assertThat(network.branches()).hasSize(buses - 1);
            assertThat(flow.buses()).hasSize(buses).allMatch(bus -> bus.vmPu() > 0.95 && bus.vmPu() <= 1.02);
            assertThat(flow.branches()).allMatch(branch -> branch.loadingPercent() < 100);
        }
    }
}
