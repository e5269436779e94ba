package io.gridgauge.stream.internal.wire;

import io.gridgauge.grid.InputException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where core and the wire differ: NaN against null, and enum constants against lower-case words. */
final class Fields {
    private Fields() {}

    static @Nullable Double orNull(double value) {
        return Double.isNaN(value) ? null : value;
    }

    static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static <E extends Enum<E>> E constant(Class<E> type, String word) {
        try {
            return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new InputException("unknown " + type.getSimpleName().toLowerCase(Locale.ROOT) + " '" + word + "'", e);
        }
    }

    static <A, B> List<B> map(List<A> list, Function<A, B> conversion) {
        return list.stream().map(conversion).toList();
    }

    /** Bounds a text that may quote a sender's. */
    static String abbreviate(String text, int maxLength) {
        return text.length() <= maxLength ? text : text.substring(0, maxLength) + "...";
    }
}
