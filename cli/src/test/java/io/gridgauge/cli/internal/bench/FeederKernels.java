package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BranchFlows;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Trial;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** JMH benchmarks of the network's kernels and of what a step costs around them, on generated feeders. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class FeederKernels {
    @Param({"33", "1000"})
    public int buses;

    private Network network;
    private Circuit circuit;
    private LoadCase loads;
    private BusState state;
    private StepMethod wls;
    private Window fullyRead;
    private Feeder feeder;
    private FeederEstimator estimator;
    private Checkpoint saved;

    @Setup
    public void simulateADay() {
        network = RadialFeeders.generate(buses, 1);
        circuit = Circuit.of(network);
        loads = LoadCase.of(network);
        state = powerFlow();

        MethodWorkload snapshots =
                new MethodWorkload(BenchOptions.fullyRead(network), Settings.DEFAULTS.withMethod(Method.WLS));
        wls = snapshots.method();
        fullyRead = snapshots.nextWindow();

        feeder = new Feeder(TimedWork.FEEDER, network, Settings.DEFAULTS);
        estimator = new Trial(BenchOptions.partlyRead(network), Settings.DEFAULTS)
                .skip(100)
                .estimator();
        saved = checkpoint();
    }

    /** Fusing, ordering, admittance and the symbolic factor: the price of a switching event. */
    @Benchmark
    public Circuit buildCircuit() {
        return Circuit.of(network);
    }

    /** Newton-Raphson from the no-load voltages. */
    @Benchmark
    public BusState powerFlow() {
        return new NewtonRaphson(circuit).solve(loads);
    }

    @Benchmark
    public BranchFlows branchFlows() {
        return state.flows(circuit);
    }

    /** A day of fully measured snapshots, with sigmas and bad-data screening; the time is that of one. */
    @Benchmark
    @OperationsPerInvocation(96)
    public void wlsSnapshot(Blackhole sink) {
        Window growing = new Window(fullyRead.capacity());
        for (int position = 0; position < fullyRead.size(); position++) {
            growing.push(fullyRead.slice(position));
            sink.consume(wls.step(growing, circuit));
        }
    }

    @Benchmark
    public Checkpoint checkpoint() {
        return estimator.checkpoint();
    }

    @Benchmark
    public FeederEstimator restore() {
        return FeederEstimator.restore(feeder, saved);
    }
}
