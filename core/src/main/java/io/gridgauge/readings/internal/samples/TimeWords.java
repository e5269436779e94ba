package io.gridgauge.readings.internal.samples;

import java.time.Duration;
import java.util.Locale;

/** Writes lengths of time for messages. */
public final class TimeWords {
    private TimeWords() {}

    /** As flags and point maps take it, to the second: {@code 15m}, {@code 1h30m}. */
    public static String of(long millis) {
        return Duration.ofSeconds(Math.round(millis / 1000.0))
                .toString()
                .substring("PT".length())
                .toLowerCase(Locale.ROOT);
    }
}
