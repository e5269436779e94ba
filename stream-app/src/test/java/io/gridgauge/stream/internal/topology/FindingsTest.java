package io.gridgauge.stream.internal.topology;

import static io.gridgauge.stream.internal.topology.Scans.feeder;
import static io.gridgauge.stream.internal.topology.Scans.scan;
import static io.gridgauge.stream.internal.topology.Scans.time;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The voltmeter at bus 5 reads 5% high throughout. */
class FindingsTest {
    private static final int STEPS = 60;
    private static final Point WRONG_METER = Point.atBus("5", Quantity.VM_PU);

    private final TopologyHarness harness = new TopologyHarness();

    @Test
    void restartsNeitherRepeatNorLoseAFinding() {
        List<Finding> expected = new ArrayList<>();
        FeederEstimator estimator = new FeederEstimator(feeder("f"));
        FeederEstimator.Listener listener = new FeederEstimator.Listener() {
            @Override
            public void onEstimate(Estimate estimate) {}

            @Override
            public void onFinding(Finding finding) {
                expected.add(finding);
            }
        };
        harness.register(feeder("f"));
        for (int step = 0; step < STEPS; step++) {
            wrongScan(step).forEach(reading -> estimator.accept(reading, listener));
            harness.send(wrongScan(step));
            harness.restart();
            harness.pass(Duration.ZERO);
        }

        assertThat(findings()).isNotEmpty().isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void openFindingsAreClearedByARetirementOrANewStepLength(boolean retire) {
        harness.register(feeder("f"));
        IntStream.range(0, STEPS).forEach(step -> harness.send(wrongScan(step)));
        harness.settle();
        assertThat(open()).isNotEmpty();

        if (retire) {
            harness.retire("f");
        } else {
            harness.register(new Feeder("f", Scans.NETWORK, Settings.ofStep(Duration.ofHours(1))));
        }
        harness.settle();
        harness.restart();
        harness.settle();

        assertThat(open()).isEmpty();
        assertThat(findings())
                .doesNotHaveDuplicates()
                .last()
                .extracting(Finding::time)
                .isEqualTo(time(STEPS - 1));
    }

    private static List<Reading> wrongScan(int step) {
        return scan("f", step).stream()
                .map(reading ->
                        reading.point().equals(WRONG_METER) ? reading.withValue(1.05 * reading.value()) : reading)
                .toList();
    }

    private List<Finding> findings() {
        return harness.on(Topics.DEFAULT.findings()).stream()
                .map(record -> TopologyHarness.WIRE.decodeFinding(record.value()))
                .toList();
    }

    /** What a subscriber who follows the topic holds to be open. */
    private Set<String> open() {
        Set<String> open = new HashSet<>();
        for (Finding finding : findings()) {
            String name = finding.kind() + " " + finding.element();
            if (finding.state() == Finding.State.CLEARED) {
                open.remove(name);
            } else {
                open.add(name);
            }
        }
        return open;
    }
}
