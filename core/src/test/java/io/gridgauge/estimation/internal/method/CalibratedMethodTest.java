package io.gridgauge.estimation.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.internal.Methods;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.Solution.SuspectChannel;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class CalibratedMethodTest {
    private static final int LOADS = 24;
    private static final int DAY = 96;

    /** Loads of 0.1 MW on a chain of lines that lose next to nothing, so that the head supplies their sum. */
    private static final class Chain {
        final SplittableRandom random = new SplittableRandom(1);
        final double[] mw = new double[LOADS + 1];
        final Window window = new Window(DAY);
        final double baseMva;
        final Circuit circuit;
        final StepMethod method;
        boolean headRead;
        IntToDoubleFunction misread = bus -> mw[bus] * (1 + 0.01 * random.nextGaussian());
        long step;

        Chain(double baseMva, boolean tensorStage) {
            this.baseMva = baseMva;
            StringBuilder text = new StringBuilder("gridgauge-feeder 1\nnetwork t base_mva=" + baseMva + "\n");
            text.append("bus 0 kv=10\nsource 0\n");
            for (int bus = 1; bus <= LOADS; bus++) {
                text.append("bus %d kv=10\nload %1$d p_mw=0.1\n".formatted(bus));
                text.append("line l%d %d %1$d r_pu=%3$s x_pu=%3$s\n".formatted(bus, bus - 1, 1e-5 * baseMva));
            }
            Network network = FeederFile.parse(text.toString(), "test");
            circuit = Circuit.of(network);
            method = Methods.create(network, Settings.DEFAULTS.withTensorStage(tensorStage), any -> circuit);
        }

        /** One step in which each load draws this multiple of its rating, give or take 3%. */
        Solution step(IntToDoubleFunction multiple, IntPredicate read) {
            mw[0] = 0;
            for (int bus = 1; bus <= LOADS; bus++) {
                mw[bus] = -0.1 * multiple.applyAsDouble(bus) * (1 + 0.03 * random.nextGaussian());
            }
            mw[0] = -Arrays.stream(mw).sum();
            Slice.Builder slice = Slice.builder(step++, circuit.switching());
            for (int bus = 0; bus <= LOADS; bus++) {
                if (bus == 0 ? headRead : read.test(bus)) {
                    double value = misread.applyAsDouble(bus) / baseMva;
                    slice.add(Channel.of(Kind.P, bus), value, 0.01 * Math.abs(value));
                }
            }
            window.push(slice.build());
            return method.step(window, circuit);
        }

        Chain settled() {
            for (int i = 0; i < DAY; i++) {
                step(bus -> 1, bus -> true);
            }
            return this;
        }

        double squaredError(Solution solution) {
            double sum = 0;
            for (int bus = 1; bus <= LOADS; bus++) {
                sum += Math.pow(solution.p[bus] * baseMva - mw[bus], 2);
            }
            return sum;
        }
    }

    @Test
    void theFirstStepScalesTheNameplatesToTheHead() {
        Chain chain = new Chain(1, true);
        chain.headRead = true;

        Solution first = chain.step(bus -> 0.5, bus -> false);

        assertThat(first.p[7]).isCloseTo(-0.05, withinPercentage(5));
    }

    @Test
    void resultsDoNotDependOnTheMvaBase() {
        Chain small = new Chain(1, true).settled();
        Chain large = new Chain(64, true).settled();

        Solution one = small.step(bus -> 1.05, bus -> bus < 5);
        Solution other = large.step(bus -> 1.05, bus -> bus < 5);

        assertThat(64 * other.p[9]).isCloseTo(one.p[9], within(1e-8));
        assertThat(64 * other.pSigma[9]).isCloseTo(one.pSigma[9], within(1e-8));
        assertThat(other.vm[9]).isCloseTo(one.vm[9], within(1e-8));
    }

    @Test
    void tensorCompletionFindsWhichBusesMoveTogether() {
        assertThat(errorWithFourClasses(true)).isLessThan(0.7 * errorWithFourClasses(false));
    }

    /** Four classes of customer, each wandering on its own, read at random in a third of the steps. */
    private static double errorWithFourClasses(boolean tensorStage) {
        Chain chain = new Chain(1, tensorStage);
        double[] wander = new double[4];
        double error = 0;
        for (int step = 0; step < 6 * DAY; step++) {
            Arrays.setAll(wander, kind -> 0.9 * wander[kind] + 0.1 * chain.random.nextGaussian());
            Solution solution = chain.step(bus -> 1 + wander[bus % 4], bus -> chain.random.nextInt(3) == 0);
            error += step < 2 * DAY ? 0 : chain.squaredError(solution);
        }
        return error;
    }

    @Test
    void aBusIsExpectedToDoWhatItDidAtThisTimeOnEarlierDays() {
        Chain chain = new Chain(1, true);
        IntToDoubleFunction boilers =
                bus -> 1 + Math.exp(-Math.pow((Math.floorMod(chain.step - 4L * bus, DAY) - 12) / 5.0, 2));
        while (chain.step < 6 * DAY + 4 * 5 + 12) {
            chain.step(boilers, bus -> bus != 5 || chain.step <= 6 * DAY);
        }

        assertThat(chain.step(boilers, bus -> bus != 5).p[5]).isBetween(-0.22, -0.15);
    }

    @Test
    void aJumpThatTheHeadBearsOutIsFollowedAtOnce() {
        Chain chain = new Chain(1, true);
        chain.headRead = true;

        Solution jump = chain.settled().step(bus -> bus == 7 ? 4 : 1, bus -> true);

        assertThat(jump.suspects).isEmpty();
        assertThat(jump.p[7]).isCloseTo(chain.mw[7], withinPercentage(4));
    }

    @Test
    void aJumpThatTheHeadContradictsIsNamedAndNeverLearnt() {
        Chain chain = new Chain(1, true);
        chain.headRead = true;
        IntToDoubleFunction sound = chain.settled().misread;
        chain.misread = bus -> sound.applyAsDouble(bus) * (bus == 7 ? 4 : 1);

        for (int i = 0; i < 5; i++) {
            assertThat(chain.step(bus -> 1, bus -> true).suspects)
                    .extracting(SuspectChannel::channel)
                    .containsExactly(Channel.of(Kind.P, 7));
        }

        assertThat(chain.step(bus -> 1, bus -> bus != 7).p[7]).isCloseTo(-0.1, withinPercentage(5));
    }

    @Test
    void aJumpThatNothingChecksIsHeldBackOnceAndThenFollowed() {
        Chain chain = new Chain(1, true).settled();

        assertThat(chain.step(bus -> bus == 7 ? 4 : 1, bus -> true).suspects)
                .extracting(SuspectChannel::cause)
                .containsExactly(Cause.SPIKE);
        for (int i = 0; i < 5; i++) {
            Solution next = chain.step(bus -> bus == 7 ? 4 : 1, bus -> true);
            assertThat(next.suspects).isEmpty();
            assertThat(next.p[7]).isCloseTo(chain.mw[7], withinPercentage(4));
        }
        assertThat(chain.step(bus -> 1, bus -> true).suspects)
                .as("suspects when it jumps back")
                .isEmpty();
    }

    @Test
    void aJumpThatEndsAtOnceLeavesTheLevelWhereItWas() {
        Chain chain = new Chain(1, true);
        chain.headRead = true;
        chain.settled().step(bus -> bus == 7 ? 8 : 1, bus -> true);
        chain.step(bus -> 1, bus -> true);

        chain.headRead = false;
        for (int i = 0; i < 8; i++) {
            chain.step(bus -> 1, bus -> bus != 7);
        }

        assertThat(chain.step(bus -> 1, bus -> bus != 7).p[7]).isCloseTo(-0.1, withinPercentage(15));
    }

    @Test
    void aJumpThatLastsBecomesTheLevel() {
        Chain chain = new Chain(1, true);
        chain.headRead = true;
        IntToDoubleFunction raised = bus -> bus == 7 ? 4 : 1;
        chain.settled();
        for (int i = 0; i < 4; i++) {
            chain.step(raised, bus -> true);
        }

        chain.headRead = false;
        for (int i = 0; i < 8; i++) {
            chain.step(raised, bus -> bus != 7);
        }

        assertThat(chain.step(raised, bus -> bus != 7).p[7]).isCloseTo(-0.4, withinPercentage(15));
    }

    @Test
    void aJumpOfTheWholeFeederReachesTheBusesThatAreNotRead() {
        Solution jump = new Chain(1, true).settled().step(bus -> 1.6, bus -> bus % 2 == 0);

        assertThat(jump.suspects).isEmpty();
        assertThat(jump.p[7]).isCloseTo(-0.16, withinPercentage(8));
    }

    @Test
    void aSensorIsStuckAtItsFourthEqualValue() {
        Chain chain = new Chain(1, true).settled();
        IntToDoubleFunction sound = chain.misread;
        chain.misread = bus -> bus == 7 ? -0.101 : sound.applyAsDouble(bus);

        for (int i = 0; i < 3; i++) {
            assertThat(chain.step(bus -> 1, bus -> true).suspects).isEmpty();
        }

        assertThat(chain.step(bus -> 1, bus -> true).suspects)
                .extracting(SuspectChannel::cause)
                .containsExactly(Cause.STUCK);
    }
}
