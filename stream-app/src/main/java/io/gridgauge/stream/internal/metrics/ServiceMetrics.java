package io.gridgauge.stream.internal.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** Every meter of one running service: its feeders', Kafka's and the JVM's. */
public final class ServiceMetrics implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics garbageCollection = new JvmGcMetrics();
    private final FeederMetrics feeders;
    private @Nullable KafkaStreamsMetrics kafka;

    /** With {@code perBus}, each bus's voltage is a series of its own. */
    public ServiceMetrics(boolean perBus) {
        registry.config().meterFilter(MeterFilter.deny(ServiceMetrics::isPerBrokerOrEngineDetail));
        garbageCollection.bindTo(registry);
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new FileDescriptorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        feeders = new FeederMetrics(registry, perBus);
    }

    /** These grow with brokers times clients, or stores times tasks, and would outnumber all the rest. */
    private static boolean isPerBrokerOrEngineDetail(Meter.Id id) {
        return id.getTag("node.id") != null || id.getTag("rocksdb.state.id") != null;
    }

    public FeederMetrics feeders() {
        return feeders;
    }

    public MeterRegistry registry() {
        return registry;
    }

    /** Exports the meters of this client in place of any earlier one's. New ones appear within a minute. */
    public synchronized void bind(KafkaStreams streams) {
        unbind();
        kafka = new KafkaStreamsMetrics(streams);
        kafka.bindTo(registry);
    }

    /** Exports what the readiness probe answers, since Prometheus sees only that the port is open. */
    public void bindReadiness(BooleanSupplier ready) {
        Gauge.builder("gridgauge.ready", () -> ready.getAsBoolean() ? 1 : 0)
                .description("1 while /health/ready answers 200, else 0")
                .register(registry);
    }

    /** The current values in Prometheus's text format. */
    public String scrape() {
        return registry.scrape();
    }

    @Override
    public synchronized void close() {
        unbind();
        garbageCollection.close();
        registry.close();
    }

    private void unbind() {
        if (kafka != null) {
            kafka.close();
            kafka = null;
        }
    }
}
