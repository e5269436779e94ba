package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.paper.RecentWindows;
import io.gridgauge.estimation.internal.paper.TensorLayout;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A network's simulated days at one fraction of available data. The true states are the same at every fraction.
 *
 * @param days the training days, and last the test day
 */
record StudyDays(Circuit circuit, int fadPercent, List<Day> days) {
    record Day(Window readings, TrueTensor truth) {}

    static StudyDays simulate(Network network, Protocol protocol, int fadPercent) {
        int dayCount = protocol.trainingDays() + 1;
        List<SimulatedStep> steps = Scenario.of(network)
                .withLoads(Loads.SINE)
                .withSensors(Sensors.atRandom(fadPercent / 100.0))
                .withSeed(protocol.seed())
                .simulate("f1")
                .take(dayCount * Protocol.DAY);
        TensorLayout layout = TensorLayout.full(network);
        List<Window> windows = windows(network, steps);
        List<Day> days = new ArrayList<>();
        for (int day = 0; day < dayCount; day++) {
            days.add(new Day(
                    windows.get(day),
                    new TrueTensor(layout, steps.subList(day * Protocol.DAY, (day + 1) * Protocol.DAY))));
        }
        return new StudyDays(Circuit.of(network), fadPercent, days);
    }

    /** A recording starts and ends with a reading, so steps without any are put back at both ends. */
    private static List<Window> windows(Network network, List<SimulatedStep> steps) {
        Feeder feeder = new Feeder("f1", network, Settings.DEFAULTS.withWindow(steps.size()));
        RecentWindows whole = new RecentWindows(feeder, 1, new ReadingListener() {});
        steps.forEach(step -> step.readings().forEach(whole::accept));
        Map<Long, Slice> slices = new HashMap<>();
        for (Window window : whole.finish()) {
            IntStream.range(0, window.size()).mapToObj(window::slice).forEach(slice -> slices.put(slice.step(), slice));
        }
        List<Window> windows = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            if (i % Protocol.DAY == 0) {
                windows.add(new Window(Protocol.DAY));
            }
            long step = steps.get(i).time().getEpochSecond()
                    / Settings.DEFAULTS.step().toSeconds();
            windows.get(i / Protocol.DAY)
                    .push(slices.computeIfAbsent(
                            step,
                            empty -> Slice.builder(empty, Switching.of(network)).build()));
        }
        return windows;
    }

    Network network() {
        return circuit.network();
    }

    List<Day> trainingDays() {
        return days.subList(0, days.size() - 1);
    }

    Day testDay() {
        return days.get(days.size() - 1);
    }
}
