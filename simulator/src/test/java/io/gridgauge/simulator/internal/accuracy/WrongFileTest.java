package io.gridgauge.simulator.internal.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Score;
import io.gridgauge.simulator.internal.Trial;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulator plants an error; the estimator must name it, and do nearly as well as when it is told the truth. */
class WrongFileTest {
    private static final int DAY = AccuracyCase.STEPS_PER_DAY;

    @ParameterizedTest
    @ValueSource(strings = {"impedance", "lengths-late", "ratios", "magnetising", "missing-load", "biased-meter"})
    void aSteadyErrorCostsLittleOnceItIsLearnt(String name) {
        Score filed = new Trial(scenario(name), Settings.DEFAULTS).skip(3 * DAY).score(2 * DAY);
        Score told = Trial.toldTheTruth(scenario(name), Settings.DEFAULTS)
                .skip(3 * DAY)
                .score(2 * DAY);

        assertThat(filed.voltageMapePercent()).isLessThan(1.25 * told.voltageMapePercent());
        assertThat(filed.powerNmse()).isLessThan(1.25 * told.powerNmse());
        assertThat(filed.voltageCoverage()).isGreaterThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ratios", "missing-load", "biased-meter", "wrong-phase"})
    void eachPlantedErrorIsNamedAndNothingElse(String name) {
        Trial trial = new Trial(scenario(name), Settings.DEFAULTS).skip(3 * DAY);

        assertThat(trial.estimator().findings())
                .extracting(finding -> finding.kind() + " " + finding.element())
                .containsExactlyInAnyOrderElementsOf(namesOf(trial.errors()));
    }

    /** Here only flow meters show it, in late fits. */
    @Test
    void magnetisingPowerIsLearntWhereNoVoltmeterIsSurprised() {
        Trial trial = new Trial(AccuracyCase.named("magnetising").get(0).scenario(2), Settings.DEFAULTS);

        assertThat(trial.skip(3 * DAY).score(DAY).voltageMapePercent()).isLessThan(0.15);
    }

    @Test
    void ratiosAreFoundToAQuarterOfATap() {
        Trial trial = new Trial(scenario("ratios"), Settings.DEFAULTS).skip(DAY);

        assertThat(trial.errors())
                .hasSize(3)
                .allSatisfy(error -> assertThat(trial.estimator().findings())
                        .filteredOn(Finding::element, error.element())
                        .singleElement()
                        .satisfies(found -> assertThat(found.estimated()).isCloseTo(error.actual(), within(0.006))));
    }

    /** The source's voltmeter, or its level, can explain most of them in one move. */
    @Test
    void aFileInWhichEveryRatioIsWrongIsNearlyAlwaysMended() {
        StringBuilder site = new StringBuilder("gridgauge-feeder 1\nnetwork site base_mva=10\nbus m kv=11\nsource m\n");
        for (int i = 0; i < 7; i++) {
            site.append("""
                    bus l# kv=0.4
                    transformer t# m l# r_pu=0.16 x_pu=0.63 b_pu=-0.0008
                    load l# p_mw=0.35 q_mvar=0.1
                    """.replace("#", "" + i));
        }
        Scenario scenario = Scenario.of(FeederFile.parse(site.toString(), "site"))
                .withSensors(Sensors.atRandom(0.5).withVoltageNoise(0.002))
                .withErrors(SteadyErrors.parse("ratios=1,magnetising"));

        Stream<List<Finding.Kind>> found = LongStream.rangeClosed(1, 20)
                .mapToObj(seed -> new Trial(scenario.withSeed(seed), Settings.DEFAULTS).skip(2 * DAY))
                .map(trial ->
                        trial.estimator().findings().stream().map(Finding::kind).toList());

        assertThat(found)
                .filteredOn(Collections.nCopies(7, Finding.Kind.RATIO)::equals)
                .hasSizeGreaterThanOrEqualTo(17);
    }

    @Test
    void linesThatAreAllAQuarterLongerAreOneFinding() {
        Trial trial = new Trial(scenario("impedance"), Settings.DEFAULTS).skip(3 * DAY);

        assertThat(trial.estimator().findings()).singleElement().satisfies(found -> {
            assertThat(found.kind()).isEqualTo(Finding.Kind.IMPEDANCE);
            assertThat(found.estimated()).isCloseTo(1.25, within(0.06));
        });
    }

    @Test
    void aTrustedFileIsNotCorrected() {
        Trial trial = new Trial(scenario("ratios"), Settings.DEFAULTS, Learning.DEFAULTS.withTrustNetwork(true));

        assertThat(trial.skip(DAY).findings()).extracting(Finding::kind).doesNotContain(Finding.Kind.RATIO);
        assertThat(trial.estimator().correctedNetwork())
                .isEqualTo(trial.estimator().feeder().network());
    }

    @ParameterizedTest
    @CsvSource({"exchange, 2", "phases-exchange, 4", "capacitor, 1", "regulator, 1", "status, 1"})
    void anUnreportedEventThatMovesTheReadingsIsNamedWithinEightSteps(String name, long seed) {
        Trial trial = new Trial(AccuracyCase.named(name).get(0).scenario(seed), Settings.DEFAULTS).skip(3 * DAY);
        assertThat(trial.findings()).isEmpty();

        assertThat(trial.skip(8).estimator().findings())
                .extracting(finding -> finding.kind() + " " + finding.element())
                .containsExactlyInAnyOrderElementsOf(namesOf(trial.errors()));
        assertThat(trial.score(DAY).voltageMapePercent()).isLessThan(0.15);
    }

    @Test
    void dayLateSmartMetersTeachByDefault() {
        Score used = new Trial(scenario("right-late"), Settings.DEFAULTS)
                .skip(3 * DAY)
                .score(DAY);
        Score refused = new Trial(
                        scenario("right-late"),
                        Settings.DEFAULTS.withWindow(4),
                        Learning.DEFAULTS.withLate(Duration.ZERO))
                .skip(3 * DAY)
                .score(DAY);

        assertThat(used.powerNmse()).isLessThan(0.7 * refused.powerNmse());
    }

    private static Scenario scenario(String name) {
        return AccuracyCase.named(name).get(0).scenario(1);
    }

    private static List<String> namesOf(List<PlantedError> errors) {
        return errors.stream()
                .map(error -> error.kind() + " " + error.element())
                .toList();
    }
}
