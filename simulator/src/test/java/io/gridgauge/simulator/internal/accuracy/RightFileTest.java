package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Settings;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Trial;
import org.junit.jupiter.api.Test;

/** A test that is made in every step is sure to fail by chance in the end, unless it allows for that. */
class RightFileTest {
    @Test
    void aRightFileRaisesNoFindingInTenThousandSteps() {
        Scenario withSmartMeters = AccuracyCase.named("right-late").get(0).scenario(1);

        assertThat(new Trial(withSmartMeters, Settings.DEFAULTS).skip(10_000).findings())
                .isEmpty();
    }
}
