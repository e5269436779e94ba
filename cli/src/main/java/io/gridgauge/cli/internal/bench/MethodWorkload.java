package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.Methods;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.Simulation;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A method's step alone, without the intake of readings before it and the making of an estimate after it. */
final class MethodWorkload implements TimedWork {
    private final Network network;
    private final Circuit circuit;
    private final Simulation simulation;
    private final long stepMillis;
    private final StepMethod method;
    private final Window window;

    /** @param scenario one with bus meters only, and no faults */
    MethodWorkload(Scenario scenario, Settings settings) {
        network = scenario.network();
        circuit = Circuit.of(network);
        simulation = scenario.simulate(FEEDER);
        stepMillis = scenario.step().toMillis();
        method = Methods.create(network, settings, switching -> circuit);
        window = new Window(settings.window());
    }

    @Override
    public Runnable prepare(int count) {
        List<Slice> slices = Stream.generate(this::nextSlice).limit(count).toList();
        return () -> slices.forEach(this::step);
    }

    StepMethod method() {
        return method;
    }

    /** A full window of the next steps, which the method does not get to see. */
    Window nextWindow() {
        Window next = new Window(window.capacity());
        Stream.generate(this::nextSlice).limit(window.capacity()).forEach(next::push);
        return next;
    }

    private void step(Slice slice) {
        window.push(slice);
        TimedWork.requireSolved(method.step(window, circuit).report);
    }

    private Slice nextSlice() {
        SimulatedStep step = simulation.next();
        Slice.Builder slice = Slice.builder(step.time().toEpochMilli() / stepMillis, circuit.switching());
        for (Reading reading : step.readings()) {
            Point.Located point = (Point.Located) reading.point();
            Channel.Kind kind = switch (point.quantity()) {
                case VM_PU -> Channel.Kind.VM;
                case P_MW -> Channel.Kind.P;
                case Q_MVAR -> Channel.Kind.Q;
                default -> throw new IllegalArgumentException("not a bus meter's: " + point);
            };
            double base = kind == Channel.Kind.VM ? 1 : network.baseMva();
            int bus = network.busIndex(Objects.requireNonNull(point.bus()));
            slice.add(Channel.of(kind, bus), reading.value() / base, reading.sigma() / base);
        }
        return slice.build();
    }
}
