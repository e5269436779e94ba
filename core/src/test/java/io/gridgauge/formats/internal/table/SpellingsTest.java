package io.gridgauge.formats.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.formats.internal.table.Dialect.DateOrder;
import io.gridgauge.formats.internal.table.Dialect.RepeatedHour;
import io.gridgauge.grid.InputException;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest {
    private static final String INSTANT = "2025-06-13T22:15:00Z";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2025-06-13T22:15:00Z",
                "2025-06-13t22:15z",
                "2025-06-13 22:15:00.000",
                "2025/6/13 22:15",
                "20250613T221500Z",
                "20250613221500",
                "202506132215",
                "2025-06-14T00:15:00+02:00",
                "2025-06-14 00:15:00 +0200",
                "2025-06-13 17:15:00-05",
                "2025-06-14T00:15+02:00[Europe/Berlin]",
                "2025-06-14 00:15 CEST",
                "2025-06-13 22:15:00 UTC",
                "2025-06-14 00:15 GMT+2",
                "13.06.2025 22:15",
                "13.6.25 22.15.00",
                "13/06/2025 22:15:00,0",
                "6/13/25 10:15 PM",
                "6/13/2025, 10:15:00\u202fp.m.",
                "13-Jun-25 22:15:00",
                "13JUN2025:22:15:00",
                "June 13, 2025 10:15 PM",
                "Fri, 13 Jun 2025 22:15:00 GMT",
                "1749852900",
                "1749852900.0",
                "1749852900000",
                "1749852900000000",
                "1749852900000000000",
                "45821.927083",
                "45821,927083"
            })
    void everySpellingOfATimeGivesTheSameInstant(String cell) {
        assertThat(parse(new Times(Dialect.DETECT), cell)).isEqualTo(INSTANT);
    }

    @ParameterizedTest
    @CsvSource({
        "2025-06-13 24:00, 2025-06-14T00:00:00Z",
        "2025-06-13, 2025-06-13T00:00:00Z",
        "13.06.2025, 2025-06-13T00:00:00Z",
        "6/13/2025 12:05 AM, 2025-06-13T00:05:00Z",
        "2025-06-13T00:00:00.12345Z, 2025-06-13T00:00:00.123Z"
    })
    void theEndsOfADayAndFractionsAreRead(String cell, String instant) {
        assertThat(parse(new Times(Dialect.DETECT), cell)).isEqualTo(instant);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "noon",
                "2025-02-30 00:00",
                "2025-06-13 24:01",
                "900",
                "1.74985E+12",
                "2025-06-13 22:15 IST",
                "22:15"
            })
    void whatIsNoTimeIsQuoted(String cell) {
        assertThatThrownBy(() -> parse(new Times(Dialect.DETECT), cell))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("'" + cell + "' is not a time");
    }

    @ParameterizedTest
    @ValueSource(strings = {"02/06/2025", "2-6-2025", "25/06/02"})
    void aDateThatCanBeReadInTwoWaysNamesTheFlag(String cell) {
        assertThatThrownBy(() -> parse(new Times(Dialect.DETECT), cell)).hasMessageContaining("--date-order");
    }

    @Test
    void aStatedOrderOrPatternSettlesATime() {
        assertThat(parse(new Times(new Dialect(null, null, null, DateOrder.YMD, null, null)), "25/06/13 22:15"))
                .isEqualTo(INSTANT);
        assertThat(parse(new Times(new Dialect(null, null, null, null, null, "yyyy-DDD HH:mm")), "2025-164 22:15"))
                .isEqualTo(INSTANT);
        assertThat(parse(new Times(new Dialect(null, null, null, null, null, "epoch-s")), "900"))
                .isEqualTo("1970-01-01T00:15:00Z");
    }

    @Test
    void theZoneAppliesOnlyToTimesThatNameNone() {
        assertThat(Stream.of("2025-06-14 00:15", INSTANT, "1749852900").map(cell -> parse(berlin(null), cell)))
                .containsOnly(INSTANT);
    }

    @Test
    void theRepeatedAndTheSkippedHourNameTheirFlags() {
        assertThatThrownBy(() -> parse(berlin(null), "2025-10-26 02:30")).hasMessageContaining("--repeated-hour");
        assertThatThrownBy(() -> parse(berlin(null), "2025-03-30 02:30")).hasMessageContaining("--zone +01:00");
    }

    @ParameterizedTest
    @CsvSource({"FIRST, 00:00 00:30 00:00 00:30", "SECOND, 01:00 01:30 01:00 01:30", "SEQUENCE, 00:00 00:30 01:00 01:30"
    })
    void theRepeatedHourIsTakenAsAsked(RepeatedHour rule, String utc) {
        Times times = berlin(rule);
        assertThat(Stream.of("02:00", "02:30", "02:00", "02:30")
                        .map(clock -> parse(times, "2025-10-26 " + clock).substring(11, 16)))
                .containsExactly(utc.split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-1234.5",
                "-1234,5",
                "-1,234.5",
                "-1.234,5",
                "\u22121\u00a0234,5",
                "-1'234.50",
                "(1234.5)",
                "1234.5-",
                "-1.2345E3",
                "-1,2345e+03"
            })
    void everySpellingOfANumberGivesTheSameValue(String cell) {
        assertThat(new Numbers(null).parse(cell, ';')).isEqualTo(-1234.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1d", "0x1p3", "1..2", "12,34,5", "1 2", "5%", "1e"})
    void whatIsNoNumberIsQuoted(String cell) {
        assertThatThrownBy(() -> new Numbers(null).parse(cell, ';')).hasMessage("'" + cell + "' is not a number");
    }

    @Test
    void threeDigitsAfterAMarkFollowTheFilesOtherNumbers() {
        Numbers numbers = new Numbers(null);
        assertThat(numbers.parse("1.234", ',')).isEqualTo(1.234);
        assertThatThrownBy(() -> numbers.parse("1.234", ';')).hasMessageContaining("--decimal");
        assertThat(numbers.parse("0,123", ';')).isEqualTo(0.123);
        assertThat(numbers.parse("1.234", ';')).isEqualTo(1234);
        assertThatThrownBy(() -> numbers.parse("1.5", ';')).hasMessageContaining("decimal mark, a comma");
    }

    private static Times berlin(RepeatedHour rule) {
        return new Times(new Dialect(null, null, ZoneId.of("Europe/Berlin"), null, rule, null));
    }

    private static String parse(Times times, String cell) {
        return times.parse(cell, () -> "series").toString();
    }
}
