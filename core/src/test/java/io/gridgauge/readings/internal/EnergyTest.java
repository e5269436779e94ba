package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;
import static io.gridgauge.readings.internal.TimelineRig.FIRST_STEP;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.mapped;
import static io.gridgauge.readings.internal.TimelineRig.sigma;
import static io.gridgauge.readings.internal.TimelineRig.tag;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.readings.Reading;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps are minutes, and one per unit is 10 MW: 10 kWh in a step are 0.6 MW, or 0.06 per unit. */
class EnergyTest {
    private static final String HEADER = "tag,bus,quantity,interval,stamp,register,rollover";

    @ParameterizedTest
    @CsvSource({
        "'M,b,p_kwh,,,,',        60000, 10,  1, 0.06",
        "'M,b,p_wh,,end,,',     120000, 1e4, 1, 0.06",
        "'M,b,p_kwh,,,,',       119999, 10,  1, 0.06",
        "'M,b,p_kwh,,end,,',    119999, 10,  1, 0.06",
        "'M,b,p_kwh,20s,end,,', 120000, 10,  1, 0.18",
        "'M,b,p_kw,,end,,',     120000, 600, 1, 0.06"
    })
    void anIntervalGivesItsMeanPowerToItsOwnStep(String row, long millis, double raw, long minute, double perUnit) {
        Reading reading = tag(0, "M", raw).withTime(TimelineRig.START.plusMillis(millis));
        TimelineRig rig = mapped(HEADER, row).offer(reading).idle();
        assertThat(rig.closedMinutes()).containsExactly(minute);
        assertThat(value(rig.last(), LOAD_CHANNEL)).isCloseTo(perUnit, within(1e-12));
        assertThat(sigma(rig.last(), LOAD_CHANNEL)).isCloseTo(perUnit / 100, within(1e-12));
    }

    @Test
    void aLongerIntervalCoversEachOfItsStepsWithAWiderSigma() {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,4m,,,");
        rig.offer(tag(0, "M", 40))
                .restart()
                .offer(tag(240, "M", 80), tag(480, "M", 40))
                .idle();
        assertThat(loads(rig.closed)).containsExactly(600, 600, 600, 600, 1200, 1200, 1200, 1200, 600, 600, 600, 600);
        assertThat(rig.closed).allMatch(slice -> slice.sigma(0) > 0.1 * slice.value(0));
        assertThat(rig.closed).allMatch(slice -> slice.origin(0) == Slice.Origin.INFERRED);
        assertThat(rig.used).hasSize(3);
        assertThat(rig.timeline.waitingReadings()).isZero();
    }

    @Test
    void anIntervalThatArrivesAtItsEndRevisesTheStepsThatHaveClosedAndCountsOnce() {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,4m,end,,").scans(0, 1, 2, 3, 4);
        rig.offer(tag(240, "M", 40), tag(240, "M", 40)).idle().offer(tag(240, "M", 40));
        assertThat(loads(slices(rig.window))).containsExactly(600, 600, 600, 600, 0);
        assertThat(rig.duplicates).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"240, 4m", "20, 20s"})
    void energyThatComesAtAnotherPaceThanTheStepIsRefusedUntilItsIntervalIsGiven(long seconds, String words) {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,,,,");
        LongStream.range(0, 12).forEach(i -> rig.offer(tag(i * seconds, "M", 10)));
        assertThat(rig.details).hasSizeGreaterThanOrEqualTo(10).allMatch(text -> text.contains("every " + words));
    }

    @Test
    void lostReadingsAreNoOtherPace() {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,,,,");
        LongStream.of(0, 2, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21).forEach(minute -> rig.offer(tag(60 * minute, "M", 10)));
        assertThat(rig.rejections).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "yes,     , 500 510 530 540,     600 1200 600,     0",
        "yes, 1000, 980 990 10 20,       600 1200 600,     0",
        "yes,     , 980 990 10 20,       600 0 600,        1",
        "yes, 1000, 500 510 0 10 20,     600 0 600 600,    1",
        "yes,     , 500 510 0 530 540,   600 600 600 600,  1",
        "net,     , 500 510 490 500,     600 -1200 600,    0",
        "net, 1000, 15 5 995 985,        -600 -600 -600,   0"
    })
    void aRegisterGivesItsDifferences(String kind, String rollover, String counts, String kilowatts, int resets) {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,,," + kind + "," + (rollover == null ? "" : rollover));
        String[] each = counts.split(" ", -1);
        for (int minute = 0; minute < each.length; minute++) {
            rig.offer(tag(60L * minute, "M", Double.parseDouble(each[minute]))).restart();
        }
        assertThat(loads(rig.idle().closed).stream().map(String::valueOf)).containsExactly(kilowatts.split(" ", -1));
        assertThat(rig.rejections).hasSize(resets).allMatch(INVALID_VALUE::equals);
    }

    @Test
    void aRegisterThatShowsWholeUnitsIsNoBetterThanItsLastDigit() {
        Slice slice = mapped(HEADER, "M,b,p_kwh,,,yes,")
                .offer(tag(0, "M", 7), tag(60, "M", 9))
                .idle()
                .last();
        assertThat(slice.sigma(0)).isCloseTo(Math.hypot(0.006 / Math.sqrt(6), 0.0002), within(1e-9));
    }

    @Test
    void aRegistersLateReadingsMayComeNewestFirst() {
        TimelineRig rig = mapped(HEADER, "M,b,p_kwh,,,yes,").scans(0, 1, 2, 3).idle();
        rig.offer(tag(180, "M", 540), tag(120, "M", 530), tag(60, "M", 510), tag(0, "M", 500))
                .scans(4)
                .idle();
        assertThat(loads(slices(rig.window))).containsExactly(600, 1200, 600, 0, 0);
    }

    @Test
    void aRegisterThatIsMappedAsAPowerIsNamed() {
        TimelineRig rig = mapped(HEADER, "M,b,p_kw,,,,");
        LongStream.range(0, 5).forEach(minute -> rig.offer(tag(60 * minute, "M", 48_000.0 + 10 * minute)));
        assertThat(rig.idle().last().size()).isZero();
        assertThat(rig.notes).isNotEmpty().allMatch(note -> note.message().matches(".*tag M.*register.*"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.1, 0.4})
    void theBandOfALongIntervalHoldsEachStepsOwnPower(double roughness) {
        Random random = new Random(1);
        TimelineRig rig = mapped(HEADER, "M,b,p_mwh,4m,,,");
        double[] mw = new double[800];
        double energy = 0;
        for (int minute = 0; minute < mw.length; minute++) {
            mw[minute] = 1 + 0.4 * Math.sin(minute / 15.0) + roughness * random.nextGaussian();
            energy += mw[minute] / 60;
            if (minute % 4 == 3) {
                rig.offer(tag(60L * (minute - 3), "M", energy));
                energy = 0;
            }
        }
        assertThat(rig.idle().closed)
                .hasSize(mw.length)
                .filteredOn(slice ->
                        Math.abs(slice.value(0) - mw[(int) (slice.step() - FIRST_STEP)] / 10) > 1.96 * slice.sigma(0))
                .hasSizeLessThan(mw.length / 10);
    }

    private static List<Slice> slices(Window window) {
        return LongStream.range(0, window.size())
                .mapToObj(position -> window.slice((int) position))
                .toList();
    }

    /** In kW; 0 where there is none. */
    private static List<Integer> loads(List<Slice> slices) {
        return slices.stream()
                .map(slice -> (int) Math.round(1e4 * value(slice, LOAD_CHANNEL)))
                .toList();
    }
}
