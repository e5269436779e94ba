package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.WireSamples.TIME;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.internal.AvroCodec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingFieldsTest {
    private static final Reading READING = Reading.of(TIME, "f1", new Point.Tag("V"), 2);
    private static final SourceProfile PROFILE = SourceProfile.DEFAULTS.with(Map.of(
            "column.time",
            "t",
            "column.tag",
            "id",
            "column.value",
            "v",
            "column.quality",
            "q",
            "good-quality",
            "0",
            "no-value",
            "-9999",
            "state.Tripped",
            "2",
            "zone",
            "Europe/Berlin"));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'t':'2025-06-02 02:00', 'id':'V', 'v':2, 'q':0 | 2 | true",
                "'t':1748822400, 'id':'V', 'value':7, 'v':'tripped' | 2 | true",
                "'t':1748822400, 'id':'V', 'v':-9999.0, 'q':0 | NaN | false",
                "'t':1748822400, 'id':'V', 'v':'I/O Timeout' | NaN | false",
                "'t':1748822400, 'id':'V', 'v':2, 'q':24 | 2 | false"
            })
    void aProfileNamesTheFieldsAndTheCodes(String fields, double value, boolean good) {
        Reading expected =
                good ? READING.withValue(value) : READING.withValue(value).markedBad();

        assertThat(decode(PROFILE, "{'feeder':'f1'," + fields + "}")).containsExactly(new Incoming.Valid(expected));
    }

    @Test
    void aBatchSharesItsNamedTimeAndARejectionsOriginalIsStillRead() {
        assertThat(
                        decode(
                                PROFILE,
                                "{'t':1748822400,'feeder':'f1','readings':[{'id':'V','v':2},{'time':1748822460,'id':'V','v':2}]}"))
                .containsExactly(
                        new Incoming.Valid(READING), new Incoming.Valid(READING.withTime(TIME.plusSeconds(60))));
        assertThat(decode(PROFILE, new String(Wire.original(READING), UTF_8)))
                .containsExactly(new Incoming.Valid(READING));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'Status':'Bad' | false",
                "'Questionable':true | false",
                "'Good':false | false",
                "'quality':192.0 | true",
                "'status':'active' | true",
                "'status':{'a':1} | true",
                "'phases':3 | true"
            })
    void aHistoriansNamesNeedNoProfileAndOtherFieldsDoNoHarm(String extra, boolean good) {
        assertThat(decode(
                        SourceProfile.DEFAULTS,
                        "{'feeder':'f1','Timestamp':1748822400,'TagName':'V','Value':2," + extra + "}"))
                .containsExactly(new Incoming.Valid(good ? READING : READING.markedBad()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'value':7, 'quality':0 | 7 | true",
                "'value':7, 'quality':192 | 7 | false",
                "'value':true | 2 | true",
                "'value':'open' | 1 | true",
                "'value':'Tripped', 'quality':'A' | 1 | true"
            })
    void thePointMapsCodesApplyAfterTheReadingHasBeenEncodedAgain(String fields, double value, boolean good) {
        PointMap points = PointMap.builder()
                .codes(Codes.parse("0|A", "1=open|2=closed|tripped=open"))
                .build();
        String json = "{'feeder':'f1','time':1748822400,'tag':'V'," + fields + "}";
        Wire wire = WireSamples.WIRE;

        Incoming sent =
                wire.decodeReadings(json.replace('\'', '"').getBytes(UTF_8)).get(0);
        Incoming journalled = wire.decodeReadings(wire.encodeIncoming(List.of((Incoming.Valid) sent)))
                .get(0);

        assertThat(((Incoming.Valid) journalled).explainedBy(points))
                .isEqualTo(new Incoming.Valid(
                        good
                                ? READING.withValue(value)
                                : READING.withValue(value).markedBad()));
    }

    @Test
    void aStatedUnitIsHonouredOrRefusedAndADevicesNumberIsNoUnit() {
        String json = "{'feeder':'f1','time':1748822400,'bus':1,'quantity':'p_kw','value':2000,'sigma':500,'unit':%s}";
        Reading kilowatts =
                Reading.of(TIME, "f1", Point.atBus("1", Quantity.P_KW), 2).withSigma(0.5);

        assertThat(decode(SourceProfile.DEFAULTS, json.formatted("'W'")))
                .containsExactly(new Incoming.Valid(kilowatts));
        assertThat(decode(SourceProfile.DEFAULTS, json.formatted("7")))
                .containsExactly(new Incoming.Valid(kilowatts.withValue(2000).withSigma(500)));
        assertThat(decode(SourceProfile.DEFAULTS, json.formatted("'kWh'")))
                .singleElement()
                .hasFieldOrPropertyWithValue("reason", "invalid");
    }

    @Test
    void aWordThatNothingExplainsIsRejectedAsItWasSent() {
        assertThat(decode(SourceProfile.DEFAULTS, "{'feeder':'f1','time':0,'tag':'V','value':'much'}"))
                .singleElement()
                .isInstanceOfSatisfying(Incoming.Invalid.class, invalid -> {
                    assertThat(invalid.detail()).isEqualTo("'value' must be a number, not 'much'");
                    assertThat(invalid.bytes()).asString().contains("much");
                });
    }

    @Test
    void aSettingThatOnlyFilesCanFollowIsRefused() {
        assertThatThrownBy(() -> decode(SourceProfile.DEFAULTS.with("column.date", "d"), "{}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("column.date is for files");
    }

    private static List<Incoming> decode(SourceProfile profile, String json) {
        return new Wire(Topics.DEFAULT, AvroCodec.singleObject(), profile)
                .decodeReadings(json.replace('\'', '"').getBytes(UTF_8)).stream()
                        .map(incoming ->
                                incoming instanceof Incoming.Valid valid ? valid.explainedBy(PointMap.EMPTY) : incoming)
                        .toList();
    }
}
