package io.gridgauge.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvLinesTest {
    @ParameterizedTest
    @CsvSource({
        "-0.0, 0",
        "3e-35, 0",
        "100, 100",
        "-0.05, -0.05",
        "0.99999999999, 1",
        "1.23456789012, 1.23456789",
        "0.000001, 0.000001",
        "1.5e-9, 1.5E-9",
        "2e12, 2E+12",
        "NaN, ''",
        "Infinity, ''"
    })
    void aNumberHasTenDigitsAndNoTrailingZeros(double value, String cell) {
        assertThat(new CsvLines().number(value).take()).isEqualTo(cell + ",");
    }

    @Test
    void everyNumberReadsBackToTenDigits() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(25) - 10);
            String cell = new CsvLines().number(value).take().replace(",", "");
            assertThat(Double.parseDouble(cell)).isCloseTo(value, withinPercentage(5.1e-8));
        }
    }

    @Test
    void textStaysTextInASpreadsheet() {
        assertThat(new CsvLines().text("=1+1").text("-3").text("a,\"b\"").take())
                .isEqualTo("'=1+1,-3,\"a,\"\"b\"\"\",");
    }
}
