package io.gridgauge.stream.internal.topology;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** What this instance's tasks have yet to do, as they last reported it. Thread-safe. */
public final class BacklogMonitor {
    /** One task's share. */
    record Report(long pendingInputs, long heldReadings, List<String> slow, List<String> faulted) {}

    private final Map<Integer, Report> reports = new ConcurrentHashMap<>();

    public BacklogMonitor(MeterRegistry registry) {
        gauge(registry, "pending.inputs", "Records in the journals that await a solver", Report::pendingInputs);
        gauge(
                registry,
                "held.readings",
                "Readings that await a registration or earlier readings",
                Report::heldReadings);
        gauge(
                registry,
                "feeders.slow",
                "Feeders whose solve has run for over five seconds",
                report -> report.slow().size());
        gauge(
                registry,
                "feeders.faulted",
                "Feeders whose estimator cannot run",
                report -> report.faulted().size());
    }

    public List<String> slowFeeders() {
        return feeders(Report::slow);
    }

    public List<String> faultedFeeders() {
        return feeders(Report::faulted);
    }

    void report(int partition, Report report) {
        reports.put(partition, report);
    }

    void withdraw(int partition) {
        reports.remove(partition);
    }

    private List<String> feeders(Function<Report, List<String>> which) {
        return reports.values().stream()
                .map(which)
                .flatMap(List::stream)
                .sorted()
                .toList();
    }

    private void gauge(MeterRegistry registry, String name, String description, ToLongFunction<Report> share) {
        Gauge.builder(
                        "gridgauge." + name,
                        () -> reports.values().stream().mapToLong(share).sum())
                .description(description)
                .register(registry);
    }
}
