package io.gridgauge.estimation.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.measurement.FlowEquation;
import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Two loads on lines so short that they lose nothing: the head supplies their sum, and Gaussian conditioning by hand
 * gives every answer.
 *
 * <pre>s -/- a --- b --- c</pre>
 */
class FitTest {
    private static final int S = 0, A = 1, B = 2, C = 3;
    private static final int BREAKER = 0, BC = 2;

    private final Circuit circuit = Circuit.of(FeederFile.parse("""
            gridgauge-feeder 1
            network t base_mva=1
            bus s kv=10
            bus a kv=10
            bus b kv=10
            bus c kv=10
            switch breaker s a
            line ab a b r_pu=1e-5 x_pu=1e-4
            line bc b c r_pu=1e-5 x_pu=1e-4
            source s
            load b p_mw=1 q_mvar=0.3
            load c p_mw=1 q_mvar=0.3
            """, "test"));

    private final Fit fit = new Fit(new NodeLayout(circuit, new Sizes(circuit.network()).inUse()), 1);
    private final Prior prior = new Prior(4, 1);
    private final Slice.Builder slice = Slice.builder(0, circuit.switching());

    /** Each load is −1 MW, with variances of 0.01 at b and 0.03 at c. */
    FitTest() {
        prior.setFree(2 * S, 1e4);
        prior.setFree(2 * S + 1, 1e4);
        prior.held.add(new Prior.HeldVoltage(S, 1, 1e-4, -1));
        prior.factorVariance[0] = 0.01;
        for (int bus : new int[] {B, C}) {
            prior.mean[2 * bus] = -1;
            prior.covariance[3 * bus] = bus == B ? 0.01 : 0.03;
            prior.covariance[3 * bus + 2] = 1e-6;
        }
    }

    @Test
    void aSurplusAtTheHeadIsSharedInProportionToTheVariances() {
        slice.add(Channel.of(Kind.P, S), 2.5, 0.1);

        Meter head = solve().get(0);

        // The surplus of 0.5 has a variance of 0.01 + 0.03 + 0.01.
        assertSeries(2 * B, -1.1, 0.01 - 0.01 * 0.01 / 0.05);
        assertSeries(2 * C, -1.3, 0.03 - 0.03 * 0.03 / 0.05);
        assertThat(head.normalisedResidual).isCloseTo(0.5 / Math.sqrt(0.05), within(1e-2));
        assertThat(fit.chiSquare(prior, List.of(head))).isCloseTo(5, within(1e-2));
        assertThat(fit.posterior.score(B, 1, 0)).isCloseTo(-0.5 / 0.05, within(1e-2));
        assertThat(fit.posterior.information(B, 1, 0)).isCloseTo(1 / 0.05, within(1e-2));
    }

    @Test
    void aSharedFactorCarriesOneBussReadingToAnother() {
        prior.loading[0][2 * B] = -1;
        prior.loading[0][2 * C] = -1;
        slice.add(Channel.of(Kind.P, B), -1.3, 0.1);

        solve();

        // The surplus of 0.3 has a variance of 0.01 each from the factor, the bus and the meter.
        assertThat(fit.posterior.factor(0)).isCloseTo(0.1, within(1e-4));
        assertSeries(2 * B, -1.2, 0.02 - 0.02 * 0.02 / 0.03);
        assertSeries(2 * C, -1.1, 0.04 - 0.01 * 0.01 / 0.03);
        assertThat(fit.posterior.information(B, 1, 0)).isCloseTo(1 / 0.03, within(1e-2));
    }

    @Test
    void reactivePowerTellsOfActivePowerWhereTheyMoveTogether() {
        prior.covariance[3 * B + 1] = 0.003;
        prior.covariance[3 * B + 2] = 0.001;
        slice.add(Channel.of(Kind.Q, B), -0.05, 1e-6);

        solve();

        assertSeries(2 * B, -1 - 3 * 0.05, 0.01 - 3 * 0.003);
    }

    @Test
    void aFlowThroughABreakerIsTheFlowIntoTheLineBehindIt() {
        slice.add(Channel.of(Kind.P_TO, BREAKER), -2.5, 0.1);

        assertThat(solve().get(0).expected).isCloseTo(-2.4, within(1e-3));
        assertSeries(2 * B, -1.1, 0.008);
    }

    @Test
    void anAmmeterReadsALoadOfUnityPowerFactorAsAWattmeterWould() {
        prior.held.get(0).variance = 1e-10;
        slice.add(Channel.of(Kind.I_FROM, BC), 1.4, 0.1);

        solve();

        assertSeries(2 * C, -1.3, 0.03 - 0.03 * 0.03 / 0.04);
    }

    @Test
    void anAmmeterPicksNoSideWhenTheCurrentCouldFlowEitherWay() {
        prior.mean[2 * C] = 0;
        slice.add(Channel.of(Kind.I_FROM, BC), 0.2, 0.002);

        solve();

        assertThat(fit.posterior.injection[2 * C]).isCloseTo(0, within(0.01));
        assertThat(Math.sqrt(fit.posterior.variance[2 * C])).isGreaterThan(0.2 / 1.96);
    }

    @Test
    void aReadingThatIsLeftOutIsJudgedAsIfItHadBeenUsed() {
        slice.add(Channel.of(Kind.P, S), 2.5, 0.1);
        List<Meter> meters = fit.placement.place(slice.build(), channel -> channel);
        meters.get(0).fault = Suspect.Cause.SPIKE;

        fit.solve(prior, meters);

        assertSeries(2 * B, -1, 0.01);
        assertThat(meters.get(0).normalisedResidual).isCloseTo(0.5 / Math.sqrt(0.05), within(1e-2));
    }

    @ParameterizedTest
    @EnumSource(names = {"VM", "VA", "P_FROM", "Q_FROM", "I_FROM", "P_TO", "Q_TO", "I_TO"})
    void anEquationsGradientMatchesFiniteDifferences(Kind kind) {
        slice.add(Channel.of(kind, BC), 0, 1);
        MeasurementEquation equation =
                fit.placement.place(slice.build(), channel -> channel).get(0).equation();
        Phasors v = new Phasors(fit.layout);
        v.setNoLoad(fit.layout);
        v.move(fit.layout.node(B), 0.3, 0.02);
        v.move(fit.layout.node(C), 0.26, -0.03);
        if (equation instanceof FlowEquation flow && flow.isCurrent()) {
            flow.alignWithCurrents(v);
        }
        equation.evaluate(v);
        double value = equation.value;
        double[] gradient = equation.gradient.clone();

        for (int entry = 0; entry < gradient.length; entry++) {
            Phasors moved = new Phasors(fit.layout);
            moved.copy(v);
            moved.move(equation.nodes[entry / 2], entry % 2 == 0 ? 1e-7 : 0, entry % 2 == 1 ? 1e-7 : 0);
            equation.evaluate(moved);
            assertThat((equation.value - value) / 1e-7)
                    .isCloseTo(gradient[entry], within(1e-6 + 1e-4 * Math.abs(gradient[entry])));
        }
    }

    private List<Meter> solve() {
        List<Meter> meters = fit.placement.place(slice.build(), channel -> channel);
        assertThat(fit.solve(prior, meters)).isEqualTo(Fit.Convergence.CONVERGED);
        assertThat(fit.posterior.injection[2 * A])
                .as("the junction's injection")
                .isZero();
        return meters;
    }

    private void assertSeries(int series, double mean, double variance) {
        assertThat(fit.posterior.injection[series]).isCloseTo(mean, within(1e-3));
        assertThat(fit.posterior.variance[series]).isCloseTo(variance, withinPercentage(0.5));
    }
}
