package io.gridgauge.estimation.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.internal.Budget;
import io.gridgauge.solver.internal.SolveResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaperMethodTest {
    /**
     * <pre>
     * a - b - c -/- d - e
     * </pre>
     */
    private static final String SPUR_TEXT = """
            gridgauge-feeder 1
            network spur base_mva=1
            bus a kv=10
            bus b kv=10
            bus c kv=10
            bus d kv=10
            bus e kv=10
            line ab a b r_pu=0.01 x_pu=0.02
            line bc b c r_pu=0.01 x_pu=0.02
            line cd c d r_pu=0.01 x_pu=0.02
            line de d e r_pu=0.01 x_pu=0.02
            source a
            load b p_mw=0.3 q_mvar=0.1
            load c p_mw=0.2 q_mvar=0.1
            load d p_mw=0.3 q_mvar=0.1
            load e p_mw=0.1 q_mvar=0.05
            """;

    private static final Network SPUR = FeederFile.parse(SPUR_TEXT, "test");

    private static final int WINDOW = 16;
    private static final int BUS_C = 2;
    private static final Switching CLOSED = Switching.of(SPUR);
    private static final Switching OPEN = CLOSED.withClosed(Switching.device(SPUR, "cd"), false);

    /** A method with its window. */
    private static final class Stream {
        final Window window = new Window(WINDOW);
        final Method method;
        PaperMethod estimator;

        Stream(Method method) {
            this.method = method;
            estimator = create(method);
        }

        Solution step(Slice slice) {
            window.push(slice);
            Solution solution = estimator.step(window, Circuit.of(SPUR, slice.switching()));
            window.clearRevised();
            return solution;
        }

        void restart() {
            Checkpoint checkpoint = new Checkpoint();
            estimator.save(checkpoint);
            estimator = create(method);
            estimator.restore(checkpoint);
        }

        /** The spur opens and closes, sometimes at every step, and late readings change the past and its switching. */
        Solution eventfulStep(int step) {
            if (step % 5 == 4) {
                window.revise(window.size() - 3, slice(step - 3, step % 15 == 4 ? OPEN : CLOSED, 1));
            }
            boolean open = step < 30 ? step / 6 % 3 == 2 : step < 40 && step % 2 == 0;
            return step(slice(step, open ? OPEN : CLOSED, 0.6));
        }
    }

    private static PaperMethod create(Method method) {
        return new PaperMethod(
                SPUR, Settings.DEFAULTS.withWindow(WINDOW).withMethod(method), state -> Circuit.of(SPUR, state));
    }

    private static BusState truth(int step, Switching switching) {
        LoadCase loads = LoadCase.of(SPUR);
        for (int bus = 1; bus < 5; bus++) {
            Complex power = SPUR.nameplate(bus).injection().times(1 + 0.3 * Math.sin(0.2 * step));
            loads.setInjection(bus, power.re(), power.im());
        }
        return new NewtonRaphson(Circuit.of(SPUR, switching)).solve(loads);
    }

    /** Exact readings of a share of the live buses' values. */
    private static Slice slice(int step, Switching switching, double share) {
        BusState state = truth(step, switching);
        Random random = new Random(7919L * step);
        Slice.Builder slice = Slice.builder(step, switching);
        for (int bus = 0; bus < (switching.equals(OPEN) ? 3 : 5); bus++) {
            double[] values = {state.vm()[bus], state.p()[bus], state.q()[bus]};
            Kind[] kinds = {Kind.VM, Kind.P, Kind.Q};
            for (int i = 0; i < 3; i++) {
                if (random.nextDouble() < share) {
                    slice.add(Channel.of(kinds[i], bus), values[i], 0.01);
                }
            }
        }
        return slice.build();
    }

    private static Window window(double share) {
        Window window = new Window(WINDOW);
        for (int step = 0; step < WINDOW; step++) {
            window.push(slice(step, CLOSED, share));
        }
        return window;
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "dynamic", "bcg-wls"})
    void withAllReadingsABatchRecoversTheAnglesThatNoneOfThemGives(String method) {
        List<Solution> solutions = create(Method.parse(method)).batch(window(1), state -> Circuit.of(SPUR, state));

        for (int step = 0; step < WINDOW; step++) {
            assertThat(solutions.get(step).va)
                    .containsExactly(truth(step, CLOSED).va(), within(0.005));
            assertThat(solutions.get(step).vm)
                    .containsExactly(truth(step, CLOSED).vm(), within(0.005));
            assertThat(solutions.get(step).vmSigma).containsOnly(Double.NaN);
            assertThat(solutions.get(step).report.certified()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "dynamic", "bcg-wls"})
    void anAbsurdlyLargeMvaBaseIsLoweredAndTheResultsGivenOnTheNetworksOwn(String method) {
        Network large = FeederFile.parse(
                SPUR_TEXT
                        .replace("base_mva=1", "base_mva=100000")
                        .replace("r_pu=0.01 x_pu=0.02", "r_pu=1000 x_pu=2000"),
                "test");
        Window window = new Window(WINDOW);
        for (int step = 0; step < WINDOW; step++) {
            Slice slice = slice(step, CLOSED, 1);
            Slice.Builder rebased = Slice.builder(step, Switching.of(large));
            for (int i = 0; i < slice.size(); i++) {
                rebased.add(
                        slice.channel(i), slice.value(i) / (Channel.kind(slice.channel(i)) == Kind.VM ? 1 : 1e5), 0.01);
            }
            window.push(rebased.build());
        }

        Solution solution = new PaperMethod(
                        large, Settings.DEFAULTS.withMethod(Method.parse(method)), state -> Circuit.of(large))
                .solve(window, Effort.BATCH, alpha -> {})
                .solutions()
                .get(0);
        assertThat(solution.va).containsExactly(truth(0, CLOSED).va(), within(0.01));
        assertThat(solution.p[BUS_C] * 1e5).isCloseTo(-0.2, within(0.03));
        assertThat(solution.p[0] * 1e5).isCloseTo(0.9, within(0.1));
    }

    @Test
    void theObjectiveIsThePapersWithItsMeans() {
        Window window = window(0.6);
        PaperMethod.Batch batch = new PaperMethod(
                        SPUR, Settings.DEFAULTS.withMethod(Method.STATIC).withAlpha(0.3), state -> Circuit.of(SPUR))
                .solve(window, Effort.BATCH.withOracleCalls(10), alpha -> {});

        assertThat(batch.outcome().objective()).isCloseTo(objective(window, batch.tensor(), 0.3), within(1e-12));
    }

    @Test
    void theCachesStayTrueThroughSwitchingAndLateReadings() {
        Stream stream = new Stream(Method.DYNAMIC);
        for (int step = 0; step < 60; step++) {
            double alpha = stream.eventfulStep(step).report.alpha();
            List<double[]> tensor = new ArrayList<>();
            for (int time = WINDOW - stream.window.size(); time < WINDOW; time++) {
                tensor.add(new double[20]);
                stream.estimator.solver().slice(time, tensor.get(tensor.size() - 1));
            }

            assertThat(stream.estimator.solver().value())
                    .as("step %d", step)
                    .isCloseTo(objective(stream.window, tensor, alpha), within(1e-11));
        }
    }

    /** α/n ‖W∘(ψ − Y)‖² + (1 − α)/(3MT) Σ‖φ‖², where M counts each step's live buses. */
    private static double objective(Window window, List<double[]> tensor, double alpha) {
        TensorLayout layout = TensorLayout.full(SPUR);
        List<Double> misses = new ArrayList<>();
        double physics = 0;
        int residuals = 0;
        for (int t = 0; t < window.size(); t++) {
            Slice slice = window.slice(t);
            for (int i = 0; i < slice.size(); i++) {
                if (Channel.index(slice.channel(i)) > 0) {
                    misses.add(tensor.get(t)[layout.entryOf(slice.channel(i))] - slice.value(i));
                }
            }
            double[] phi = new Linearisation(Circuit.of(SPUR, slice.switching()), layout).residuals(tensor.get(t));
            physics += Arrays.stream(phi).map(r -> r * r).sum();
            residuals += 3 * (slice.switching().equals(OPEN) ? 2 : 4);
        }
        return alpha * misses.stream().mapToDouble(r -> r * r).average().orElseThrow()
                + (1 - alpha) * physics / residuals;
    }

    @Test
    void alphaChangesAfterEachSeparationWhenDynamicAndNeverWhenStatic() {
        List<Double> fixed = new ArrayList<>();
        List<Double> moving = new ArrayList<>();
        create(Method.STATIC).solve(window(0.6), Effort.BATCH.withOracleCalls(20), fixed::add);
        SolveResult outcome = create(Method.DYNAMIC)
                .solve(window(0.6), Effort.BATCH.withOracleCalls(20), moving::add)
                .outcome();

        assertThat(fixed).hasSize(20).containsOnly(0.5);
        assertThat(moving).hasSize(20).doesNotHaveDuplicates().allMatch(alpha -> alpha > 0 && alpha < 1);
        assertThat(outcome.localSteps()).isPositive();
    }

    @ParameterizedTest
    @EnumSource(names = {"STATIC", "DYNAMIC", "BCG", "BCG_WLS"})
    void aMethodRestoredAtEveryStepGivesTheSameBits(Method method) {
        Stream steady = new Stream(method);
        Stream restarted = new Stream(method);
        for (int step = 0; step < 60; step++) {
            restarted.restart();

            assertThat(restarted.eventfulStep(step))
                    .usingRecursiveComparison()
                    .withEqualsForType(Double::equals, Double.class)
                    .isEqualTo(steady.eventfulStep(step));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "dynamic", "bcg-wls"})
    void eachStepUsesItsOwnTopology(String method) {
        Stream stream = new Stream(Method.parse(method));
        double[] errors = new double[40];
        for (int step = 0; step < errors.length; step++) {
            Switching switching = step >= 24 && step < 32 ? OPEN : CLOSED;
            Solution solution = stream.step(slice(step, switching, 1));
            errors[step] = Math.abs(solution.va[BUS_C] - truth(step, switching).va()[BUS_C]);
            assertThat(solution.report.warm()).isEqualTo(step > 0);
        }

        // Opening the spur moves this angle by 0.01 or more.
        assertThat(Arrays.stream(errors, 24, 32).average().orElseThrow()).isLessThan(0.006);
        assertThat(Arrays.stream(errors, 32, 40).average().orElseThrow()).isLessThan(0.006);
    }

    @Test
    void aWarmStepNeedsFarFewerOracleCallsThanAColdSolveToTheSameObjective() {
        Stream stream = new Stream(Method.DYNAMIC);
        int warmCalls = 0;
        for (int step = 0; step < 40; step++) {
            warmCalls = stream.step(slice(step, CLOSED, 0.6)).report.oracleCalls();
        }
        double reached = stream.estimator.solver().value();

        SolveResult cold =
                stream.estimator.solver().cold().solve(Budget.of(1_000, 20).untilObjective(reached));
        assertThat(cold.oracleCalls()).isGreaterThan(10 * warmCalls);
    }

    @Test
    void aNewMethodThatMeetsAFullWindowOrAGapStartsCold() {
        Window full = window(1);
        PaperMethod method = create(Method.STATIC);
        Solution first = method.step(full, Circuit.of(SPUR));
        full.clear();
        full.push(slice(100, CLOSED, 1));
        Solution afterGap = method.step(full, Circuit.of(SPUR));

        assertThat(List.of(first.report.warm(), afterGap.report.warm())).containsOnly(false);
        assertThat(first.vm).containsExactly(truth(WINDOW - 1, CLOSED).vm(), within(0.005));
        assertThat(afterGap.vm).containsExactly(truth(100, CLOSED).vm(), within(0.005));
    }

    @Test
    void noReadingsAtAllAreUnobservableAndALaterEmptyStepIsAPrediction() {
        Stream stream = new Stream(Method.DYNAMIC);

        assertThat(stream.step(slice(0, CLOSED, 0)).report.status()).isEqualTo(Status.UNOBSERVABLE);
        assertThat(stream.step(slice(1, CLOSED, 1)).report.status()).isIn(Status.CONVERGED, Status.NOT_CONVERGED);
        assertThat(stream.step(slice(2, CLOSED, 0)).report.status()).isEqualTo(Status.PREDICTED);
    }

    @Test
    void anImpossibleReadingIsNamedAndLeavesTheRadiusAlone() {
        Stream stream = new Stream(Method.STATIC);
        stream.step(slice(0, CLOSED, 1));
        Solution solution = stream.step(Slice.builder(1, CLOSED)
                .add(Channel.of(Kind.VM, BUS_C), 10_000, 1)
                .build());

        assertThat(solution.suspects)
                .extracting(Solution.SuspectChannel::cause)
                .containsExactly(Suspect.Cause.IMPLAUSIBLE);
        assertThat(stream.estimator.solver().radius()).isEqualTo(1.5);
    }

    @ParameterizedTest
    @EnumSource(names = {"STATIC", "DYNAMIC", "BCG", "BCG_WLS"})
    void aNetworkOfOnlyASourceGetsAStatus(Method method) {
        Network lone = FeederFile.parse("gridgauge-feeder 1\nnetwork lone base_mva=1\nbus a kv=10\nsource a", "test");
        Window window = new Window(WINDOW);
        window.push(Slice.builder(0, Switching.of(lone))
                .add(Channel.of(Kind.VM, 0), 1, 0.01)
                .build());

        Solution solution = new PaperMethod(lone, Settings.DEFAULTS.withMethod(method), state -> Circuit.of(lone))
                .step(window, Circuit.of(lone));
        assertThat(solution.report.status()).isEqualTo(Status.UNOBSERVABLE);
    }
}
