package io.gridgauge.formats.internal;

import io.gridgauge.grid.InputException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads durations such as {@code 500ms}, {@code 30s}, {@code 15m}, {@code 1h30m} and {@code 2d}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\G(\\d{1,9}(?:\\.\\d{1,9})?)(ms|s|min|m|h|d)");

    private Durations() {}

    public static Duration parse(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
        Duration total = Duration.ZERO;
        while (part.find()) {
            BigDecimal millis = new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unitMillis(part.group(2))));
            total = total.plusMillis(millis.longValue());
            if (part.end() == text.length()) {
                return total;
            }
        }
        throw new InputException("'" + text + "' is not a duration such as 500ms, 30s, 15m, 1h or 2d");
    }

    private static long unitMillis(String unit) {
        return switch (unit) {
            case "ms" -> 1;
            case "s" -> 1_000;
            case "m", "min" -> 60_000;
            case "h" -> 3_600_000;
            default -> 86_400_000;
        };
    }
}
