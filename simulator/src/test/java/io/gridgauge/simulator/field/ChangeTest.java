package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.FEEDER;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.Detection;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** News that the default method must take in, however it comes: late, or looking like an error. */
class ChangeTest {
    private static final int DAY = 96;
    private static final Network CASE_33 = NetworkFiles.read("case33bw");
    private static final Scenario HALF_READ = Scenario.of(CASE_33);

    @Test
    void aLoadThatTriplesIsFollowed() {
        assertFollowed(load -> load.bus().equals("25") ? 3 : 1);
    }

    @Test
    void aWholeFeederThatGrowsByHalfIsFollowed() {
        assertFollowed(load -> 1.5);
    }

    /** The head is read live. The smart meters deliver once every two hours, and so never in time for their step. */
    @Test
    void smartMetersThatAreAlwaysLateStillImproveTheEstimates() {
        List<SimulatedStep> steps =
                HALF_READ.withSensors(Sensors.atRandom(1)).simulate(FEEDER).take(4 * DAY);

        assertThat(powerErrorOnTheLastDay(steps, true)).isLessThan(0.5 * powerErrorOnTheLastDay(steps, false));
    }

    /** From the fifth step after the change on, the RMS error may be at most twice that of a feeder that was always so. */
    private static void assertFollowed(ToDoubleFunction<Appliance.Load> growth) {
        List<SimulatedStep> before = HALF_READ.simulate(FEEDER).take(2 * DAY);
        List<SimulatedStep> grown = Scenario.of(grown(growth)).simulate(FEEDER).take(2 * DAY + 28);
        Field surprised = new Field(Method.CALIBRATED, CASE_33);
        Field accustomed = new Field(Method.CALIBRATED, CASE_33);
        for (int step = 0; step < 2 * DAY + 4; step++) {
            surprised.step((step < 2 * DAY ? before : grown).get(step).readings());
            accustomed.step(grown.get(step).readings());
        }

        Score ofSurprised = new Score();
        Score ofAccustomed = new Score();
        Detection detection = new Detection();
        for (SimulatedStep step : grown.subList(2 * DAY + 4, grown.size())) {
            Estimate estimate = surprised.step(step.readings());
            detection.add(estimate, step);
            ofSurprised.add(estimate, step.truth());
            ofAccustomed.add(accustomed.step(step.readings()), step.truth());
        }

        assertThat(detection.total().falseFlagRate()).isLessThan(0.01);
        assertThat(ofSurprised.powerNmse()).isLessThan(4 * ofAccustomed.powerNmse());
    }

    private static Network grown(ToDoubleFunction<Appliance.Load> growth) {
        Network.Builder network = Network.builder(CASE_33.name(), CASE_33.baseMva());
        CASE_33.buses().forEach(network::add);
        CASE_33.branches().forEach(network::add);
        for (Appliance appliance : CASE_33.appliances()) {
            if (appliance instanceof Appliance.Load load) {
                double factor = growth.applyAsDouble(load);
                network.add(Appliance.Load.of(load.bus(), factor * load.pMw(), factor * load.qMvar()));
            } else {
                network.add(appliance);
            }
        }
        return network.build();
    }

    private static double powerErrorOnTheLastDay(List<SimulatedStep> steps, boolean metersDeliver) {
        FeederEstimator estimator = new FeederEstimator(new Feeder(FEEDER, CASE_33, Settings.DEFAULTS));
        List<Estimate> estimates = new ArrayList<>();
        List<Reading> stored = new ArrayList<>();
        for (int step = 0; step < steps.size(); step++) {
            for (Reading reading : steps.get(step).readings()) {
                if (((Point.Located) reading.point()).bus().equals("1")) {
                    estimator.accept(reading, estimates::add);
                } else {
                    stored.add(reading);
                }
            }
            estimator.closeOpenSteps(estimates::add);
            if (metersDeliver && step % 8 == 7) {
                stored.forEach(reading -> estimator.accept(reading, estimates::add));
                stored.clear();
            }
        }
        Score score = new Score();
        for (int step = steps.size() - DAY; step < steps.size(); step++) {
            score.add(estimates.get(step), steps.get(step).truth());
        }
        return score.powerNmse();
    }
}
