package io.gridgauge.cli.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.wire.Incoming;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranslatorTest {
    private static final Instant NOW = Instant.parse("2025-06-02T00:00:00.250Z");

    private final Translator translator = new Translator(
            List.of(
                    new TopicPattern("$share/bridges/scada/{feeder}/{tag}"),
                    new TopicPattern("meters/+/{bus}/{quantity}")),
            "fallback",
            SourceProfile.DEFAULTS.with("state.Tripped", "0"),
            Clock.fixed(NOW, ZoneOffset.UTC));

    @ParameterizedTest
    @CsvSource({"scada/{feeder}/{tag},scada/+/#", "{tag}/value,+/value", "$share/g/a/+/#,$share/g/a/+/#"})
    void aPatternSubscribesWithWildcards(String pattern, String filter) {
        assertThat(new TopicPattern(pattern).filter()).hasToString(filter);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a/#/b", "a/{site}", "a/x{tag}"})
    void aWrongPatternIsBadInput(String pattern) {
        assertThatThrownBy(() -> new TopicPattern(pattern)).isInstanceOf(InputException.class);
    }

    @Test
    void aBareValueTakesItsNamesFromTheTopicAndItsTimeFromTheClock() {
        assertThat(translate("scada/f1/RTU7/V", " 10.4\n", false))
                .containsExactly(new Incoming.Valid(Reading.of(NOW, "f1", new Point.Tag("RTU7/V"), 10.4)));
        assertThat(translate("meters/x/18/p_kw", "-3", false))
                .containsExactly(new Incoming.Valid(Reading.of(NOW, "fallback", Point.atBus("18", Quantity.P_KW), -3)));
    }

    @Test
    void thePayloadsFieldsOverrideTheTopics() {
        assertThat(translate("scada/f1/V", "{\"time\": 60, \"feeder\": \"f2\", \"value\": 1}", true))
                .containsExactly(
                        new Incoming.Valid(Reading.of(Instant.ofEpochSecond(60), "f2", new Point.Tag("V"), 1)));
    }

    @Test
    void aRetainedValueOfUnknownAgeIsNotPassedOffAsNew() {
        assertThat(translate("scada/f1/V", "10.4", true))
                .singleElement()
                .hasFieldOrPropertyWithValue("detail", "the reading has no 'time'")
                .hasFieldOrPropertyWithValue("bytes", "10.4".getBytes(UTF_8));
    }

    @Test
    void aProfilesStatesAndTheSendersOwnTimestampAreFollowed() {
        assertThat(translate("scada/f1/S", "TRIPPED", false))
                .containsExactly(new Incoming.Valid(Reading.of(NOW, "f1", new Point.Tag("S"), 0)));
        assertThat(translate("scada/f1/V", "{\"timestamp\": 60, \"point\": \"other\", \"value\": 1}", false))
                .containsExactly(
                        new Incoming.Valid(Reading.of(Instant.ofEpochSecond(60), "f1", new Point.Tag("V"), 1)));
    }

    @Test
    void clearingARetainedMessageIsNoReading() {
        assertThat(translate("scada/f1/V", "", false)).isEmpty();
    }

    private List<Incoming> translate(String topic, String payload, boolean retained) {
        return translator.translate(topic, payload.getBytes(UTF_8), retained);
    }
}
