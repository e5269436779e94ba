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
    /** One task's share. A feeder is restoring until its journal is replayed. */
    record Report(
            long pendingInputs,
            long heldReadings,
            long deferredInputs,
            long restoringFeeders,
            List<String> slow,
            List<String> faulted) {}

    private final Map<Integer, Report> reports = new ConcurrentHashMap<>();
    private volatile long lastRerouteMs = Long.MIN_VALUE;

    public BacklogMonitor(MeterRegistry registry) {
        gauge(registry, "pending.inputs", "Records in the journals that await a solver", Report::pendingInputs);
        gauge(
                registry,
                "held.readings",
                "Readings that await a registration or earlier readings",
                Report::heldReadings);
        gauge(registry, "deferred.inputs", "Records that await the schema registry", Report::deferredInputs);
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

    public long deferredInputs() {
        return total(Report::deferredInputs);
    }

    public long restoringFeeders() {
        return total(Report::restoringFeeders);
    }

    /** When a task last passed on a record that had waited for its schema. The topics' offsets do not show those. */
    long lastRerouteMs() {
        return lastRerouteMs;
    }

    void rerouted(long nowMs) {
        lastRerouteMs = nowMs;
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

    private long total(ToLongFunction<Report> share) {
        return reports.values().stream().mapToLong(share).sum();
    }

    private void gauge(MeterRegistry registry, String name, String description, ToLongFunction<Report> share) {
        Gauge.builder("gridgauge." + name, () -> total(share))
                .description(description)
                .register(registry);
    }
}
