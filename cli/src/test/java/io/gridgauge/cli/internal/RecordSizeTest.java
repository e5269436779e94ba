package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.sensors.Sensors;
import io.gridgauge.stream.internal.wire.EstimateSizes;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordSizeTest {
    /** Under the default limits of both broker and producer, with no help from compression. */
    private static final int LIMIT = 1_000_000;

    @Test
    void aFullyMeasuredFeederOfThreeThousandBusesFitsADefaultBroker() {
        Network network = RadialFeeders.generate(3000, 1);
        List<Reading> scan = Scenario.of(network)
                .withSensors(Sensors.atRandom(1))
                .simulate("f1")
                .next()
                .readings();
        PointMap tags = PointMap.of(scan.stream()
                .map(reading ->
                        PointMap.Entry.of("NORTH.SUBSTATION7." + reading.point(), (Point.Located) reading.point()))
                .toList());
        Feeder feeder = new Feeder("f1", network, Settings.DEFAULTS.withMethod(Method.WLS), tags);
        List<Estimate> estimates = new ArrayList<>();
        FeederEstimator estimator = new FeederEstimator(feeder);
        scan.forEach(reading -> estimator.accept(reading, estimates::add));
        estimator.closeOpenSteps(estimates::add);
        Wire wire = Wire.singleObject(Topics.DEFAULT);

        assertThat(estimates.get(0).measurements()).hasSizeGreaterThan(8000);
        assertThat(estimates.get(0).buses()).noneMatch(bus -> Double.isNaN(bus.vmSigmaPu()));
        assertThat(EstimateSizes.estimate(feeder))
                .isCloseTo(wire.encodeEstimate(estimates.get(0)).length, withinPercentage(10));
        assertThat(wire.encodeFeeder(feeder).length).isLessThan(LIMIT);
        assertThat(wire.encodeReadings(scan).length).isLessThan(LIMIT);
        assertThat(wire.encodeEstimate(estimates.get(0)).length).isLessThan(LIMIT);
    }
}
