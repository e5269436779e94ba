package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.BAD_QUALITY;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_TAG;
import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingKindsTest {
    private static final Point SWITCH = Point.ofBranch("s", Quantity.CLOSED);
    private static final Point.Tag METER = new Point.Tag("METER");

    private final TimelineRig rig =
            new TimelineRig(new PointMap.Entry("METER", Point.atBus("b", Quantity.P_KW), -10, 0, 50, true));

    /** 10 MVA at 20 kV: one per unit is 288.675 A. */
    @ParameterizedTest
    @CsvSource({
        "b, '', VM_KV, 19, VM, 1, 0.95",
        "b, l, VM_PU, 0.95, VM, 1, 0.95",
        "c, '', VA_DEG, -90, VA, 2, -1.570796",
        "b, '', P_KW, -500, P, 1, -0.05",
        "b, '', Q_KVAR, 500, Q, 1, 0.05",
        "a, l, P_MW, 2, P_FROM, 0, 0.2",
        "b, l, Q_MVAR, -1, Q_TO, 0, -0.1",
        "a, x, P_MW, 2, P_FROM, 0, 0.2",
        "C, S, I_A, -28.8675, I_TO, 1, 0.1"
    })
    void aReadingBecomesAChannelInPerUnit(
            String bus, String branch, Quantity quantity, double value, Channel.Kind kind, int index, double perUnit) {
        Slice slice = only(at(0, Point.located(bus, branch, quantity), value));
        assertThat(value(slice, Channel.of(kind, index))).isCloseTo(perUnit, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "z, '', P_MW, 1, 1, UNKNOWN_BUS",
        "a, z, P_MW, 1, 1, UNKNOWN_BRANCH",
        "c, l, P_MW, 1, 1, INVALID_POINT",
        "b, x, P_MW, 1, 1, INVALID_POINT",
        "'', l, P_MW, 1, 1, INVALID_POINT",
        "a, '', I_A, 1, 1, INVALID_POINT",
        "d, '', VM_KV, 1, 1, INVALID_POINT",
        "'', l, TAP, 1, 1, INVALID_POINT",
        "'', t, TAP, 6, 1, INVALID_VALUE",
        "'', s, CLOSED, 2, 1, INVALID_VALUE",
        "a, '', VM_PU, -1, 1, INVALID_VALUE",
        "a, '', P_MW, NaN, 1, INVALID_VALUE",
        "a, '', P_MW, -Infinity, 1, INVALID_VALUE",
        "a, '', P_MW, 1e300, 1, INVALID_VALUE",
        "a, '', P_MW, 1, -1, INVALID_SIGMA",
        "a, '', P_MW, 1, Infinity, INVALID_SIGMA"
    })
    void aReadingThatDoesNotFitIsRejectedAndLeavesNoTrace(
            String bus, String branch, Quantity quantity, double value, double sigma, Rejection.Reason reason) {
        rig.offer(at(0, Point.located(bus, branch, quantity), value).withSigma(sigma))
                .idle();
        assertThat(rig.rejections).containsExactly(reason);
        assertThat(rig.closed).isEmpty();
    }

    /** The only nameplate is 2 MW, so sigmas stop shrinking at a value of 0.2 MW. */
    @ParameterizedTest
    @CsvSource({"-3, NaN, 0.03", "0, NaN, 0.002", "-3, 0.5, 0.5", "-3, 0, 3e-6", "0, 1e-12, 2e-7"})
    void aSigmaIsOnePercentByDefaultAndHasAFloor(double mw, double stated, double sigmaMw) {
        assertThat(10 * only(at(0, LOAD, mw).withSigma(stated)).sigma(0)).isCloseTo(sigmaMw, within(1e-12));
    }

    @Test
    void samplesOfOneMeterAreNoBetterThanTheBestOfThem() {
        Slice slice = only(at(0, LOAD, 10).withSigma(3), at(1, LOAD, 35).withSigma(4));
        assertThat(slice.value(0)).isCloseTo(1.9, within(1e-12));
        assertThat(slice.sigma(0)).isCloseTo(0.3, within(1e-12));
    }

    @Test
    void metersThatReadOnePointAtOnceMergeByInverseVariance() {
        Point untagged = Point.atBus("c", Quantity.P_MW);
        Slice slice = only(at(0, untagged, 10).withSigma(3), at(0, untagged, 35).withSigma(4));
        assertThat(slice.value(0)).isCloseTo(1.9, within(1e-12));
        assertThat(slice.sigma(0)).isCloseTo(0.24, within(1e-12));
    }

    @Test
    void readingsWithoutSigmasWeighTheSame() {
        assertThat(only(at(0, LOAD, 1), at(1, LOAD, 9)).value(0)).isCloseTo(0.5, within(1e-12));
    }

    @Test
    void anglesMergeAcrossHalfATurn() {
        Point angle = Point.atBus("b", Quantity.VA_DEG);
        assertThat(only(at(0, angle, 179), at(1, angle, -179)).value(0)).isCloseTo(Math.PI, within(1e-12));
    }

    @Test
    void aBadReadingIsTheSameAsAnAbsentOne() {
        rig.scans(0)
                .offer(
                        at(0, LOAD, 0).markedBad(),
                        at(120, LOAD, 0).markedBad(),
                        at(0, SWITCH, 0).markedBad());
        assertThat(rig.idle().closed).isEqualTo(new TimelineRig().scans(0).idle().closed);
        assertThat(rig.rejections).containsExactly(BAD_QUALITY, BAD_QUALITY, BAD_QUALITY);
    }

    @Test
    void aTagIsScaledAndTakesTheMapsSigmaUnlessItStatesOne() {
        rig.offer(at(0, METER, 100), at(60, new Point.Tag("meter"), 100).withSigma(2), at(60, new Point.Tag("?"), 1));
        assertThat(rig.idle().closed).extracting(slice -> slice.value(0)).containsExactly(-0.1, -0.1);
        assertThat(rig.closed).extracting(slice -> slice.sigma(0)).containsExactly(0.005, 0.002);
        assertThat(rig.rejections).containsExactly(UNKNOWN_TAG);
    }

    @Test
    void aValueReportedByExceptionHoldsUntilItChangesOrGoesBad() {
        rig.scans(0)
                .offer(at(1, METER, 100), at(2, METER, 300))
                .scans(1, 2)
                .offer(at(121, METER, 500))
                .scans(3, 4);
        rig.offer(at(241, METER, 0).markedBad()).scans(5).idle();
        assertThat(rig.closed)
                .extracting(slice -> value(slice, LOAD_CHANNEL))
                .usingElementComparator((one, other) -> Float.compare(one.floatValue(), other.floatValue()))
                .containsExactly(-0.2, -0.3, -0.5, -0.5, Double.NaN, Double.NaN);
        assertThat(rig.closed.subList(0, 4))
                .extracting(slice -> slice.held(4))
                .containsExactly(false, true, false, true);
    }

    @Test
    void eachStepHasItsOwnSwitchStatesAndTaps() {
        rig.scans(0, 1).offer(at(60, SWITCH, 0), at(61, Point.ofBranch("t", Quantity.TAP), -2));
        rig.scans(2, 3).offer(at(185, SWITCH, 1), at(181, SWITCH, 0)).idle();
        assertThat(rig.closed)
                .extracting(slice -> slice.switching().closed(1))
                .containsExactly(true, false, false, true);
        assertThat(rig.closed).extracting(slice -> slice.switching().tap(2)).containsExactly(0.0, -2.0, -2.0, -2.0);
    }

    @Test
    void aLateSwitchStateReachesTheSlicesUpToTheNextChange() {
        rig.scans(0, 1, 2, 3)
                .offer(at(180, SWITCH, 1))
                .idle()
                .offer(at(60, SWITCH, 0))
                .scans(4)
                .idle();
        assertThat(rig.window.revised()).containsExactly(1, 2);
        assertThat(rig.window.slice(2).switching().closed(1)).isFalse();
        assertThat(rig.window.newest().switching().closed(1)).isTrue();
    }

    @Test
    void aSwitchStateOutlastsASilence() {
        rig.scans(0).offer(at(0, SWITCH, 0)).scans(1, 500).idle();
        assertThat(rig.window.newest().switching().closed(1)).isFalse();
    }

    @Test
    void readingsFromBeforeASwitchMovedGiveWayToLaterOnes() {
        assertThat(only(at(0, LOAD, 9), at(10, SWITCH, 0), at(20, LOAD, 1), at(30, SWITCH, 0))
                        .value(0))
                .isEqualTo(0.1);
    }

    private Slice only(Reading... readings) {
        assertThat(rig.offer(readings).idle().closed).hasSize(1);
        return rig.closed.get(0);
    }
}
