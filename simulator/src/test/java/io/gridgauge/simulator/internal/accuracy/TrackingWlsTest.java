package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.TrueState;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrackingWlsTest {
    private final TrackingWls baseline = new TrackingWls(Network.builder("line", 10)
            .add(Bus.of("grid", 20))
            .add(Bus.of("home", 20))
            .add(Branch.Line.of("line", "grid", "home", 0.1, 0))
            .add(Appliance.Source.of("grid", 1))
            .add(Appliance.Load.of("home", 2, 0))
            .build());

    /** From 1 p.u., 2 MW behind 0.1 p.u. leaves v = (1 + sqrt(1 - 4 · 0.1 · 0.2)) / 2. */
    @Test
    void aPreciseReadingIsFollowedAndThenCarriedForward() {
        baseline.estimate(Instant.EPOCH, List.of(homeTakes(2, 1e-5)));

        TrueState carried = baseline.estimate(Instant.EPOCH.plusSeconds(900), List.of(homeTakes(7, 1e-5)));

        assertThat(carried.vmPu(1)).isCloseTo(0.979583, within(1e-6));
    }

    /** The state starts at half the nameplate, with a sigma of a tenth of it. */
    @Test
    void aReadingAsGoodAsThePseudoMeasurementIsMetHalfWay() {
        assertThat(baseline.estimate(Instant.EPOCH, List.of(homeTakes(2, 0.2))).pMw(1))
                .isCloseTo(-1.5, within(1e-5));
    }

    private static PhaseReading homeTakes(double mw, double sigma) {
        return PhaseReading.of(Reading.of(Instant.EPOCH, "f1", Point.atBus("home", Quantity.P_MW), -mw)
                .withSigma(sigma));
    }
}
