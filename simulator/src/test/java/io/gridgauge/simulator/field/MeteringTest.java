package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.FEEDER;
import static io.gridgauge.simulator.field.Field.POWER;
import static io.gridgauge.simulator.field.Field.SUPPLY_FOR_2_MW;
import static io.gridgauge.simulator.field.Field.THREE_BUSES;
import static io.gridgauge.simulator.field.Field.TWO_BUSES;
import static io.gridgauge.simulator.field.Field.VOLTAGE_AT_2_MW;
import static io.gridgauge.simulator.field.Field.assertBus;
import static io.gridgauge.simulator.field.Field.assertSolved;
import static io.gridgauge.simulator.field.Field.assertThreeBusState;
import static io.gridgauge.simulator.field.Field.p;
import static io.gridgauge.simulator.field.Field.pInto;
import static io.gridgauge.simulator.field.Field.q;
import static io.gridgauge.simulator.field.Field.qInto;
import static io.gridgauge.simulator.field.Field.reading;
import static io.gridgauge.simulator.field.Field.threeBusReadings;
import static io.gridgauge.simulator.field.Field.vm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import java.util.ArrayList;
import java.util.List;

/** What a reading means: its sign, its place, its weight. */
class MeteringTest {
    /** Exporting 2 MW over 0.1 p.u. gives v = (1 + sqrt(1.08)) / 2. */
    @ForBothAcMethods
    void aLoadLowersTheVoltageAndTheSamePowerExportedRaisesIt(Method method) {
        Field field = new Field(method, "ab", TWO_BUSES);

        Estimate importing = field.step(vm("a", 1), p("b", -2), q("b", 0));
        assertSolved(importing);
        assertBus(importing, "b", VOLTAGE_AT_2_MW, -2);

        Estimate exporting = field.step(vm("a", 1), p("b", 2), q("b", 0));
        assertSolved(exporting);
        assertBus(exporting, "b", 1.019615, 2);
    }

    @ForBothAcMethods
    void aFlowGivesTheSameStateFromEitherEndOfItsLine(Method method) {
        Estimate sending = new Field(method, "ab", TWO_BUSES)
                .step(vm("a", 1), pInto("ab", "a", SUPPLY_FOR_2_MW), qInto("ab", "a", 0));
        Estimate receiving =
                new Field(method, "ab", TWO_BUSES).step(vm("a", 1), pInto("ab", "b", -2), qInto("ab", "b", 0));

        for (Estimate estimate : List.of(sending, receiving)) {
            assertSolved(estimate);
            assertBus(estimate, "a", 1, SUPPLY_FOR_2_MW);
            assertBus(estimate, "b", VOLTAGE_AT_2_MW, -2);
        }
    }

    /** 1 MW behind 0.1 p.u. leaves v = (1 + sqrt(0.96)) / 2. Two equal meters divide the sigma by sqrt(2). */
    @ForBothAcMethods
    void twoMetersOnOneLoadNarrowItAndDoNotDoubleIt(Method method) {
        Reading meter = p("b", -1).withSigma(0.01);
        Reading otherMeter = meter.withValue(-1.000001);

        Estimate one = new Field(method, "ab", TWO_BUSES).step(vm("a", 1), q("b", 0), meter);
        Estimate two = new Field(method, "ab", TWO_BUSES).step(vm("a", 1), q("b", 0), meter, otherMeter);

        assertBus(two, "b", 0.989898, -1);
        assertThat(one.bus("b").pSigmaMw()).isCloseTo(0.01, withinPercentage(5));
        assertThat(two.bus("b").pSigmaMw()).isCloseTo(0.00707, withinPercentage(5));
    }

    @ForBothAcMethods
    void twoTagsOfOneLoadThatAgreeAtTheSameInstantAreTwoMeters(Method method) {
        Point.Located load = Point.atBus("b", Quantity.P_MW);
        PointMap points = PointMap.of(List.of(PointMap.Entry.of("MAIN", load), PointMap.Entry.of("CHECK", load)));
        Field field = new Field(
                new Feeder(FEEDER, Field.network("ab", TWO_BUSES), Settings.DEFAULTS.withMethod(method), points));

        Estimate estimate = field.step(
                vm("a", 1),
                q("b", 0),
                reading(new Point.Tag("MAIN"), -1).withSigma(0.01),
                reading(new Point.Tag("CHECK"), -1).withSigma(0.01));

        assertBus(estimate, "b", 0.989898, -1);
        assertThat(estimate.bus("b").pSigmaMw()).isCloseTo(0.00707, withinPercentage(5));
    }

    /**
     * At 1.04 p.u. behind a reactance of 0.1, 0.4 p.u. of current flows back, which is 4 Mvar at the source and 4.16
     * at the bus. The capacitor gives 5 × 1.04² = 5.408 Mvar, which leaves 1.248 for the load.
     */
    @ForBothAcMethods
    void aCapacitorAtAMeteredBusCountsOnceAndByTheSquareOfTheVoltage(Method method) {
        Estimate estimate = new Field(method, "ab", """
                source a
                line ab a b x_pu=0.1
                load b p_mw=0.5 q_mvar=1
                shunt b q_mvar=-5
                """).step(vm("a", 1), p("b", 0), q("b", -1.248));

        assertSolved(estimate);
        assertBus(estimate, "b", 1.04, 0);
        assertThat(estimate.bus("b").qMvar()).isCloseTo(-1.248, POWER);
        assertThat(estimate.bus("a").qMvar()).isCloseTo(-4, POWER);
    }

    /** The lines have no reactance, so the head's 1.6 Mvar all reach the customers, whose meters add up to 1.1. */
    @ForBothAcMethods
    void reactivePowerThatIsUnaccountedForGoesToTheLoosestMeter(Method method) {
        Field field = new Field(method, "abcw", """
                source a
                line ab a b r_pu=0.001
                line bc b c r_pu=0.001
                line bw b w r_pu=0.001
                load b p_mw=0.2 q_mvar=0.06
                load c p_mw=0.2 q_mvar=0.06
                load w p_mw=3 q_mvar=1
                """);

        Estimate estimate = field.step(
                vm("a", 1),
                qInto("ab", "a", 1.6),
                p("b", -0.15),
                q("b", -0.05),
                p("c", -0.15),
                q("c", -0.05),
                p("w", -3),
                q("w", -1).withSigma(0.5));

        assertSolved(estimate);
        assertThat(estimate.bus("w").qMvar()).isCloseTo(-1.5, POWER);
        assertThat(estimate.bus("b").qMvar()).isCloseTo(-0.05, within(2e-4));
        assertThat(estimate.bus("c").qMvar()).isCloseTo(-0.05, within(2e-4));
    }

    @ForBothAcMethods
    void aSigmaOfZeroOrNextToItIsFlooredAndOneOfNanIsTheDefault(Method method) {
        for (double sigma : new double[] {0, 1e-12, Double.NaN}) {
            Field field = new Field(method, "abc", THREE_BUSES);

            Estimate estimate = field.step(threeBusReadings(vm("c", 0.97).withSigma(sigma)));

            assertThat(field.rejections()).isEmpty();
            assertThreeBusState(estimate);
            assertThat(estimate.bus("c").vmSigmaPu()).isBetween(1e-10, 1e-3);
            assertThreeBusState(field.step(threeBusReadings()));
        }
    }

    @ForBothAcMethods
    void aNegativeSigmaOrAValueThatIsNoNumberIsRejectedAndLeavesNoTrace(Method method) {
        Field spared = new Field(method, "abc", THREE_BUSES);
        Field field = new Field(method, "abc", THREE_BUSES);

        Estimate estimate = field.step(
                threeBusReadings(vm("c", 0.5).withSigma(-0.01), vm("b", Double.NaN), p("a", Double.NEGATIVE_INFINITY)));

        assertThat(field.rejections())
                .extracting(Rejection::reason)
                .containsExactlyInAnyOrder(
                        Rejection.Reason.INVALID_SIGMA, Rejection.Reason.INVALID_VALUE, Rejection.Reason.INVALID_VALUE);
        assertThreeBusState(estimate);
        assertThat(estimate).isEqualTo(spared.step(threeBusReadings()));
        assertThat(field.step(threeBusReadings())).isEqualTo(spared.step(threeBusReadings()));
    }

    @ForBothAcMethods
    void aSensorMarkedBadIsAbsentAndNotZero(Method method) {
        List<Reading> others = List.of(vm("a", 1), p("a", 2), p("b", -0.98), q("b", 0), q("c", 0));
        List<Reading> withBad = new ArrayList<>(others);
        withBad.add(p("c", 0).markedBad());

        Estimate estimate = new Field(method, "abc", THREE_BUSES).step(withBad);

        assertThreeBusState(estimate);
        assertThat(estimate).isEqualTo(new Field(method, "abc", THREE_BUSES).step(others));
    }
}
