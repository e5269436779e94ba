package io.gridgauge.stream.internal.service;

import java.util.Locale;

/** The service's own settings and their defaults. {@code docs/configuration.md} says what each does. */
public enum Option {
    HOST("127.0.0.1"),
    PORT("8080"),
    PER_BUS_METRICS("false"),
    JSON("false"),
    STATE_DIR(""),
    THREADS("1"),
    SOLVERS(String.valueOf(Runtime.getRuntime().availableProcessors())),
    STANDBYS("0"),
    IDLE("5s"),
    REORDER("1s"),
    HOLD("10m"),
    HOLD_READINGS("1000000"),
    BACKLOG_MB("64"),
    STORE_MEMORY_MB("128"),
    SNAPSHOT_STEPS("64"),
    STALL("5m");

    private final String fallback;

    Option(String fallback) {
        this.fallback = fallback;
    }

    /** The key in a properties file, such as {@code gridgauge.state.dir}. */
    public String key() {
        return "gridgauge." + shortName();
    }

    String shortName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }

    String fallback() {
        return fallback;
    }
}
