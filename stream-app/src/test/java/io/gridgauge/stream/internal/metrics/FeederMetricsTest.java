package io.gridgauge.stream.internal.metrics;

import static io.gridgauge.estimation.Finding.Kind.IMPEDANCE;
import static io.gridgauge.estimation.Finding.Kind.RATIO;
import static io.gridgauge.estimation.Finding.State.RAISED;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.estimate;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.feeder;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.finding;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.undervoltage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.MockClock;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeederMetricsTest {
    private static final Duration SOLVE = Duration.ofMillis(4);

    private final MockClock clock = new MockClock();
    private final PrometheusMeterRegistry registry =
            new PrometheusMeterRegistry(PrometheusConfig.DEFAULT, new PrometheusRegistry(), clock);
    private final FeederMetrics metrics = new FeederMetrics(registry, false);

    @Test
    void gaugesShowTheNewestEstimateAndCountersAddUp() {
        metrics.track(feeder("f1"));
        metrics.estimated(estimate("f1", 0, 0.97), SOLVE);
        metrics.estimated(estimate("f1", 1, 0.89, undervoltage(0.9), undervoltage(0.2)), SOLVE);

        assertThat(series())
                .contains(
                        "gridgauge_voltage_min_pu{feeder=\"f1\"} 0.89",
                        "gridgauge_voltage_max_pu{feeder=\"f1\"} 1.0",
                        "gridgauge_loading_max_ratio{feeder=\"f1\"} 0.6",
                        "gridgauge_load_watts{feeder=\"f1\"} 2000000.0",
                        "gridgauge_violations{feeder=\"f1\",kind=\"undervoltage\"} 1.0",
                        "gridgauge_solver_alpha{feeder=\"f1\"} 0.5",
                        "gridgauge_solver_chi_square_ratio{feeder=\"f1\"} 1.5",
                        "gridgauge_estimates_total{feeder=\"f1\",status=\"converged\"} 2.0",
                        "gridgauge_estimates_total{feeder=\"f1\",status=\"failed\"} 0.0",
                        "gridgauge_solver_oracle_calls_total{feeder=\"f1\"} 6.0",
                        "gridgauge_solver_warm_starts_total{feeder=\"f1\"} 1.0",
                        "gridgauge_solve_duration_seconds_bucket{le=\"0.005\"} 2");
    }

    @Test
    void aDeadBusIsCountedAndIsNotTheLowestVoltage() {
        metrics.track(feeder("f1"));
        metrics.estimated(estimate("f1", 0, 0), SOLVE);

        assertThat(series())
                .contains(
                        "gridgauge_voltage_min_pu{feeder=\"f1\"} 0.98",
                        "gridgauge_buses{basis=\"dead\",feeder=\"f1\"} 1.0");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a customer is off, '', '', 1.0",
        "the file has no loads, load c p_mw=2, '', 1.0",
        "the bus has no customer, load c, load b, 0.0",
        "the file has its line open, bc b c, bc b c closed=no, 0.0"
    })
    void aDeadBusIsAnOutageOnlyWhereACustomerNormallyHasSupply(
            String situation, String text, String replacement, String buses) {
        metrics.track(feeder("f1", text, replacement));
        metrics.estimated(estimate("f1", 0, 0), SOLVE);

        assertThat(series()).contains("gridgauge_outage_buses{feeder=\"f1\"} " + buses);
    }

    @Test
    void freshlyPublishedHistoryHasTheAgeOfItsReadings() {
        clock.add(Duration.ofMillis(SampleFeeder.START.plus(Duration.ofHours(3)).toEpochMilli() - clock.wallTime()));
        metrics.track(feeder("f1"));
        metrics.estimated(estimate("f1", 3, 0.97), SOLVE);

        assertThat(series())
                .contains(
                        "gridgauge_estimate_age_seconds{feeder=\"f1\"} 0.0",
                        "gridgauge_data_age_seconds{feeder=\"f1\"} 7200.0");
    }

    @Test
    void openFindingsAreCountedByKind() {
        metrics.track(feeder("f1"));
        metrics.findings("f1", List.of(finding("f1", RAISED, RATIO, "t")));
        metrics.findings("f1", List.of(finding("f1", RAISED, IMPEDANCE, "ab"), finding("f1", RAISED, IMPEDANCE, "bc")));

        assertThat(series())
                .contains(
                        "gridgauge_findings{feeder=\"f1\",kind=\"impedance\"} 2.0",
                        "gridgauge_findings{feeder=\"f1\",kind=\"ratio\"} 0.0");
    }

    @Test
    void onlyAMultiPhaseFeederHasSeriesByPhaseAndItsVoltagesAreToTheNeutral() {
        metrics.track(feeder("f1"));
        int balanced = series().size();
        metrics.phases(SampleFeeder.phases("f1", 0));

        assertThat(series()).hasSize(balanced + 11);
        assertThat(byPhase("voltage.min.pu", "a")).isCloseTo(0.93 - 0.02, within(1e-12));
        // By the law of cosines, across 120 degrees.
        assertThat(byPhase("voltage.min.pu", "b")).isCloseTo(Math.sqrt(0.9216 + 0.0004 + 0.0192), within(1e-12));
        assertThat(byPhase("voltage.max.pu", "b")).isEqualTo(1);
        assertThat(byPhase("supply.watts", "a")).isEqualTo(1_000_000);
        assertThat(series()).contains("gridgauge_voltage_unbalance_max_ratio{feeder=\"f1\"} 0.0125");
        assertThat(registry.get("gridgauge.neutral.current.max.amperes").gauge().value())
                .isCloseTo(30, within(1e-9));

        metrics.forget("f1");
        assertThat(series()).noneMatch(line -> line.contains("f1"));
    }

    @Test
    void aFeederWithoutAnEstimateAgesAndHasNoVoltage() {
        metrics.track(feeder("f1"));
        clock.add(Duration.ofSeconds(40));

        assertThat(series())
                .contains(
                        "gridgauge_estimate_age_seconds{feeder=\"f1\"} 40.0",
                        "gridgauge_voltage_min_pu{feeder=\"f1\"} NaN");

        metrics.estimated(estimate("f1", 0, 0.97), SOLVE);
        assertThat(series()).contains("gridgauge_estimate_age_seconds{feeder=\"f1\"} 0.0");
    }

    @Test
    void sendersCannotAddSeriesByInventingFeeders() {
        for (int i = 0; i < 100; i++) {
            metrics.rejected("invented " + i, "unknown_feeder");
            metrics.used("invented " + i);
        }

        assertThat(series())
                .noneMatch(line -> line.contains("invented"))
                .contains("gridgauge_readings_rejected_total{feeder=\"\",reason=\"unknown_feeder\"} 100.0");
    }

    @Test
    void busesHaveSeriesOnlyOnRequestAndAForgottenFeederHasNone() {
        metrics.track(feeder("plain"));
        metrics.estimated(estimate("plain", 0, 0.97), SOLVE);
        FeederMetrics perBus = new FeederMetrics(registry, true);
        perBus.track(feeder("f1"));
        perBus.estimated(estimate("f1", 0, 0.97), SOLVE);
        perBus.estimated(estimate("f1", 1, 0.96), SOLVE);
        perBus.rejected("f1", "too_old");

        assertThat(series())
                .filteredOn(line -> line.contains("bus=\"c\""))
                .containsExactly("gridgauge_bus_voltage_pu{bus=\"c\",feeder=\"f1\"} 0.96");

        perBus.forget("f1");
        assertThat(series()).noneMatch(line -> line.contains("f1"));
    }

    @Test
    void quotesInAFeedersIdStayInsideItsLabel() {
        metrics.track(feeder("a\"} 1 \\"));

        assertThat(series()).contains("gridgauge_step_seconds{feeder=\"a\\\"} 1 \\\\\"} 900.0");
    }

    private double byPhase(String name, String phase) {
        return registry.get("gridgauge.phase." + name)
                .tag("phase", phase)
                .gauge()
                .value();
    }

    private List<String> series() {
        return registry.scrape().lines().filter(line -> !line.startsWith("#")).toList();
    }
}
