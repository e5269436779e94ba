package io.gridgauge.estimation.internal.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.function.special.ErrorFunction;

class ChanceLimitsTest {
    /** A normal error passes four sigmas with this probability. */
    private static final double FOUR_SIGMAS = 6.34e-5;

    @ParameterizedTest
    @ValueSource(doubles = {1, 5, 100})
    void moreReadingsGiveNoMoreFalseSurprises(double timesAsMany) {
        double each = ErrorFunction.erfc(Math.sqrt(ChanceLimits.surprise(timesAsMany) / 2));

        assertThat(timesAsMany * each).isBetween(0.75 * FOUR_SIGMAS, FOUR_SIGMAS);
    }

    /** The quantiles are SciPy's {@code chi2.isf(1e-6, degrees)}. */
    @ParameterizedTest
    @CsvSource({"10, 46.863, 3", "100, 182.127, 0.2", "10000, 10686.69, 0.01"})
    void chiSquarePassesItsLimitOnceInAMillionSteps(int degrees, double quantile, double percent) {
        assertThat(ChanceLimits.chiSquare(degrees)).isCloseTo(quantile, withinPercentage(percent));
    }
}
