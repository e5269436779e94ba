package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.WireSamples.TIME;
import static io.gridgauge.stream.internal.wire.WireSamples.VOLTAGE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JSON here has single quotes for legibility; {@link #decode} swaps them. */
class ReadingJsonTest {
    private static final String PLACE = "'bus':'18','quantity':'vm_pu'";
    private static final String HEAD = "'time':'2025-06-02T00:00:00Z','feeder':'f1'";
    private static final String READING = "{" + HEAD + "," + PLACE + ",'value':0.95}";
    private static final Reading EXPECTED = Reading.of(TIME, "f1", VOLTAGE, 0.95);

    @ParameterizedTest
    @ValueSource(
            strings = {
                READING,
                "\uFEFF \r\n" + READING + "\n",
                "[" + READING + "]",
                "{'readings':[" + READING + "]}",
                "{" + HEAD + ",'readings':[{" + PLACE + ",'value':0.95}]}",
                "{'feeder':'other','time':0,'readings':[" + READING + "]}",
                "{'schema':{'type':'struct','fields':[]},'payload':" + READING + "}",
                "{" + HEAD + ",'bus':18,'quantity':'VM_PU','value':'0.95','sigma':null,'branch':'','quality':192}",
                "{" + HEAD + "," + PLACE + ",'value':95e-2,'tag':'RTU7.V','vendor':{'rssi':[-70]}}"
            })
    void everyDocumentedShapeGivesTheSameReading(String json) {
        assertThat(decode(json)).containsExactly(new Incoming.Valid(EXPECTED));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'2025-06-02T00:00:00.123Z'",
                "'2025-06-02T02:00:00.123999+02:00'",
                "'2025-06-01 19:00:00.123-0500'",
                "'2025-06-02 00:00:00.123+00'",
                "1748822400.123",
                "1748822400123",
                "'1748822400123'",
                "1748822400123456",
                "1748822400123456789"
            })
    void everyDocumentedTimeGivesTheSameMillisecond(String time) {
        assertThat(decode("{'time':" + time + ",'feeder':'f1'," + PLACE + ",'value':0.95}"))
                .containsExactly(new Incoming.Valid(EXPECTED.withTime(TIME.plusMillis(123))));
    }

    @Test
    void aSwitchMayBeReadAsABoolean() {
        assertThat(decode("{" + HEAD + ",'branch':'s','quantity':'closed','value':false}"))
                .containsExactly(new Incoming.Valid(Reading.of(TIME, "f1", Point.ofBranch("s", Quantity.CLOSED), 0)));
    }

    @Test
    void aReadingOfBadQualityNeedsNoValueAndIsNeverZero() {
        assertThat(decode("{" + HEAD + "," + PLACE + ",'value':null,'quality':'comm_lost'}"))
                .containsExactly(
                        new Incoming.Valid(EXPECTED.withValue(Double.NaN).markedBad()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{" + HEAD + "," + PLACE + "}|invalid|no 'value'",
                "{" + HEAD + "," + PLACE + ",'value':'0,95'}|invalid|must be a number, not '0,95'",
                "{" + HEAD + "," + PLACE + ",'value':[1]}|invalid|'value' must be",
                "{" + HEAD + ",'quantity':'vm_pu','value':1}|invalid|needs a 'tag'",
                "{'time':0,'tag':'t','value':1}|invalid|no 'feeder'",
                "{'time':'2025-06-02T00:00:00','feeder':'f1','tag':'t','value':1}|invalid|with an offset",
                "{'time':20250602,'feeder':'','tag':'t','value':1}|invalid|'feeder' must have",
                "{'time':1e300,'feeder':'f1','tag':'t','value':1}|invalid|'time' must be",
                "{'value':1,'value':2}|unreadable|Duplicate",
                READING + READING + "|unreadable|Trailing",
                "time,feeder|unreadable|neither Avro nor valid JSON at line 1",
                "42|unreadable|not a reading",
                "[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]|unreadable|nesting depth"
            })
    void aBadRecordIsRefusedWithItsCauseAndItsBytes(String json, String reason, String detail) {
        assertThat(decode(json)).singleElement().isInstanceOfSatisfying(Incoming.Invalid.class, invalid -> {
            assertThat(invalid.reason()).isEqualTo(reason);
            assertThat(invalid.detail()).contains(detail);
            assertThat(invalid.bytes()).isEqualTo(bytes(json));
        });
    }

    @Test
    void aBadMemberIsRejectedAloneWithWhatItInherits() {
        List<Incoming> decoded = decode("{" + HEAD + ",'readings':[{'tag':'t'},{" + PLACE + ",'value':0.95}]}");

        assertThat(((Incoming.Invalid) decoded.get(0)).bytes())
                .isEqualTo(bytes("{'tag':'t','time':'2025-06-02T00:00:00Z','feeder':'f1'}"));
        assertThat(decoded.get(1)).isEqualTo(new Incoming.Valid(EXPECTED));
    }

    @Test
    void aRecordIsTakenUpToTheSizeLimitAndRefusedPastIt() {
        String padded = READING + " ".repeat(1_000_000 - READING.length());

        assertThat(decode(padded)).containsExactly(new Incoming.Valid(EXPECTED));
        assertThat(decode(padded + " ")).singleElement().hasFieldOrPropertyWithValue("reason", "too_large");
    }

    private static List<Incoming> decode(String json) {
        return WireSamples.WIRE.decodeReadings(bytes(json)).stream()
                .map(incoming ->
                        incoming instanceof Incoming.Valid valid ? valid.explainedBy(PointMap.EMPTY) : incoming)
                .toList();
    }

    private static byte[] bytes(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }
}
