package io.gridgauge.readings.internal;

import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.MINUTES;
import static io.gridgauge.readings.internal.TimelineRig.NETWORK;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.map;
import static io.gridgauge.readings.internal.TimelineRig.mapped;
import static io.gridgauge.readings.internal.TimelineRig.sigma;
import static io.gridgauge.readings.internal.TimelineRig.tag;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.readings.PointMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** One per unit is 10 MW, and the load at b is rated 2 MW. */
class PartsTest {
    private static final String HEADER = "tag,bus,quantity,sign,sigma,part,hold";
    private static final String[] IMPORT_AND_EXPORT = {HEADER, "IMP,b,p_mw,-1,0.03,yes,", "EXP,b,p_mw,1,0.04,yes,"};

    @Test
    void importAndExportAddUp() {
        Slice slice = mapped(IMPORT_AND_EXPORT)
                .offer(tag(0, "IMP", 0.1), tag(0, "EXP", 3.1))
                .idle()
                .last();
        assertThat(slice.size()).isOne();
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(0.3, within(1e-12));
        assertThat(sigma(slice, LOAD_CHANNEL)).isCloseTo(0.005, within(1e-12));
    }

    @Test
    void tagsThatDisagreeAreNamedAndLeftOut() {
        TimelineRig rig = mapped(HEADER, "IMP,b,p_mw,-1,0.03,,", "EXP,b,p_mw,1,0.04,,");
        assertThat(rig.offer(tag(0, "IMP", 0), tag(0, "EXP", 3)).idle().last().size())
                .isZero();
        assertThat(rig.notes)
                .singleElement()
                .extracting(Note::message)
                .asString()
                .contains("IMP", "EXP", "bus b", "part");
    }

    @Test
    void tagsThatMostlyDisagreeAreNotBelievedWhenTheyHappenToBeAlike() {
        TimelineRig rig = mapped(HEADER, "X,b,p_mw,,,,", "Y,b,p_mw,,,,");
        double[] ofY = {2, 2, 1, 2, 1, 1, 1, 1, 3, 1};
        for (int minute = 0; minute < ofY.length; minute++) {
            rig.offer(tag(60L * minute, "X", 1), tag(60L * minute, "Y", ofY[minute]))
                    .idle();
        }
        assertThat(rig.closed).extracting(Slice::size).containsExactly(0, 0, 0, 0, 0, 0, 1, 1, 0, 1);
    }

    @Test
    void untaggedReadingsOfOneMomentThatDisagreeAreNamedAndLeftOut() {
        TimelineRig rig =
                new TimelineRig().offer(at(0, LOAD, -1), at(0, LOAD, -2)).idle();
        assertThat(rig.last().size()).isZero();
        assertThat(rig.notes)
                .singleElement()
                .extracting(Note::message)
                .asString()
                .contains("p_mw at bus b");
        assertThat(rig.restart().offer(at(0, LOAD, -2)).duplicates).hasSize(1);
    }

    @Test
    void twoTagsOnOnePointAreBetterThanEitherHoweverOftenEachIsRead() {
        TimelineRig rig = mapped(HEADER, "X,b,p_mw,,0.3,,", "Y,b,p_mw,,0.4,,");
        Slice slice = rig.offer(tag(0, "X", 0.9), tag(0, "X", 1.1), tag(9, "X", 1), tag(5, "Y", 1.5))
                .idle()
                .last();
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(0.118, within(1e-12));
        assertThat(sigma(slice, LOAD_CHANNEL)).isCloseTo(0.024, within(1e-12));
    }

    @Test
    void aPartThatWasNeverReadIsTakenToBeLikeTheOthers() {
        TimelineRig rig = mapped(HEADER, "X,b,p_mw,-1,,yes,", "Y,b,p_mw,-1,,yes,", "Z,b,p_mw,-1,,yes,");
        Slice slice = rig.offer(tag(0, "X", 0.5), tag(0, "Y", 0.7)).idle().last();
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(-0.18, within(1e-12));
        assertThat(sigma(slice, LOAD_CHANNEL)).isGreaterThan(0.03);
        assertThat(slice.origin(0)).isEqualTo(Slice.Origin.INFERRED);
    }

    @Test
    void anExportThatWasNeverReadIsNotTakenAsZero() {
        Slice slice = mapped(IMPORT_AND_EXPORT).offer(tag(0, "IMP", 0)).idle().last();
        assertThat(value(slice, LOAD_CHANNEL)).isPositive();
        assertThat(sigma(slice, LOAD_CHANNEL)).isGreaterThanOrEqualTo(0.1);
    }

    @Test
    void aPartThatComesLateCompletesItsSum() {
        TimelineRig rig =
                mapped(IMPORT_AND_EXPORT).offer(tag(0, "IMP", 1)).scans(0, 1).idle();
        Slice slice =
                rig.restart().offer(tag(0, "EXP", 3)).scans(2).idle().window.slice(0);
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(0.2, within(1e-12));
        assertThat(slice.delay(slice.find(LOAD_CHANNEL))).isEqualTo(2);
    }

    @Test
    void aPartThatReportsByExceptionCountsUntilItChanges() {
        TimelineRig rig = mapped(HEADER, "X,b,p_mw,-1,,yes,yes", "Y,b,p_mw,-1,,yes,");
        Slice slice = rig.offer(tag(0, "X", 1), tag(0, "Y", 1), tag(60, "Y", 2))
                .scans(1)
                .idle()
                .last();
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(-0.3, within(1e-12));
        assertThat(slice.held(slice.find(LOAD_CHANNEL))).isFalse();
    }

    @Test
    void eachPartKeepsItsValueWhenTheMapGainsATag() {
        TimelineRig rig = mapped(IMPORT_AND_EXPORT).offer(tag(0, "IMP", 1), tag(0, "EXP", 3));
        PointMap more = map(HEADER, "A,b,p_mw,-1,,yes,", IMPORT_AND_EXPORT[1], IMPORT_AND_EXPORT[2]);
        rig.timeline = rig.timeline.reconfigured(NETWORK, more, MINUTES, Retention.WINDOW);
        assertThat(value(rig.offer(tag(0, "A", 0.5)).idle().last(), LOAD_CHANNEL))
                .isCloseTo(0.15, within(1e-12));
    }

    @Test
    void theBandHoldsTheSumWhilePartsGoMissingAtRandom() {
        List<String> lines = new ArrayList<>(List.of(HEADER));
        LongStream.range(0, 6).forEach(part -> lines.add("C" + part + ",b,p_mw,-1,0.001,yes,"));
        Cadence day = Cadence.of(Duration.ofMinutes(1), Duration.ZERO, 96);
        TimelineRig rig = new TimelineRig(NETWORK, map(lines.toArray(String[]::new)), day, Retention.WINDOW);
        Random random = new Random(1);
        int inside = 0;
        for (int minute = 0; minute < 400; minute++) {
            double sum = 0;
            for (int part = 0; part < 6; part++) {
                double mw = 0.1 * (part + 1) * (1 + 0.4 * Math.sin(minute / 15.0 + part) + 0.2 * random.nextGaussian());
                sum -= mw / 10;
                if (part == 0 || random.nextInt(4) > 0) {
                    rig.offer(tag(60L * minute, "C" + part, mw));
                }
            }
            Slice slice = rig.idle().last();
            inside += Math.abs(value(slice, LOAD_CHANNEL) - sum) <= 1.96 * sigma(slice, LOAD_CHANNEL) ? 1 : 0;
        }
        assertThat(inside).isBetween(368, 398);
    }
}
