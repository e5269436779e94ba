package io.gridgauge.schemas.internal;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes are worked out from the Avro specification; {@code feffffff0f} is 2,147,483,647. */
class AvroBoundsTest {
    private static final String LONGS = "{'type':'array','items':'long'}";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'string'|06666f6f",
                LONGS + "|04063600",
                LONGS + "|0304063600",
                "['null','string']|020261",
                "{'type':'map','values':'float'}|0202610000803f00"
            })
    void wellFormedValuesPass(String schema, String hex) {
        assertThatCode(() -> check(schema, hex)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'string'|feffffff0f66|cut short",
                "'bytes'|01|cut short",
                "'double'|00|cut short",
                "'int'|0000|bytes follow",
                "'long'|8080808080808080808000|too long",
                "['null','string']|04|no choice 2",
                "{'type':'array','items':'null'}|feffffff0f00|more items",
                LONGS + "|0306063600|misstates"
            })
    void aValueThatLiesIsRefused(String schema, String hex, String cause) {
        assertThatThrownBy(() -> check(schema, hex))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aRecursiveSchemaCannotOverflowTheStack() {
        String list = "{'type':'record','name':'Node','fields':[{'name':'next','type':['null','Node']}]}";

        assertThatThrownBy(() -> check(list, "02".repeat(100_000) + "00")).hasMessageContaining("nesting");
    }

    @Test
    void valuesThatTakeNoBytesCannotMultiply() {
        String nested = "{'type':'array','items':{'type':'array','items':'null'}}";

        assertThatThrownBy(() -> check(nested, "d00f" + "c80100".repeat(1000) + "00"))
                .hasMessageContaining("more values");
    }

    private static void check(String schema, String hex) {
        AvroBounds.check(
                new Schema.Parser().parse(schema.replace('\'', '"')),
                HexFormat.of().parseHex(hex),
                0);
    }
}
