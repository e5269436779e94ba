package io.gridgauge.stream.internal.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoubleSupplier;

/** Meters that share a {@code feeder} label and leave the registry together. */
final class MeterGroup {
    private static final String PREFIX = "gridgauge.";

    private final MeterRegistry registry;
    private final Tags feeder;
    private final Set<Meter> meters = new HashSet<>();

    MeterGroup(MeterRegistry registry, String feeder) {
        this.registry = registry;
        this.feeder = Tags.of("feeder", feeder);
    }

    static Tag label(String name, Enum<?> value) {
        return Tag.of(name, value.name().toLowerCase(Locale.ROOT));
    }

    /** The counter with this name and these labels, made at its first use. */
    synchronized Counter counter(String name, String help, Tag... labels) {
        Counter counter = Counter.builder(PREFIX + name)
                .description(help)
                .tags(feeder.and(labels))
                .register(registry);
        meters.add(counter);
        return counter;
    }

    synchronized void gauge(String name, String help, DoubleSupplier value, Tag... labels) {
        meters.add(Gauge.builder(PREFIX + name, value::getAsDouble)
                .description(help)
                .tags(feeder.and(labels))
                .register(registry));
    }

    /** A gauge whose rows the caller adds, and must also remove. */
    MultiGauge rows(String name, String help) {
        return MultiGauge.builder(PREFIX + name).description(help).tags(feeder).register(registry);
    }

    synchronized void remove() {
        meters.forEach(registry::remove);
        meters.clear();
    }
}
