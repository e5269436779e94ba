package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.InputException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** The size of each {@link ErrorKind}. */
public record SteadyErrors(Map<ErrorKind, Double> sizes) {
    public static final SteadyErrors NONE = new SteadyErrors(Map.of());

    public SteadyErrors {
        sizes = Map.copyOf(sizes);
        sizes.forEach((kind, size) -> {
            if (!(size >= 0 && size <= kind.largestSize) || (kind.isCount() && size % 1 != 0)) {
                throw new InputException("the size of " + kind.label() + " must be "
                        + (kind.isCount() ? "a whole number " : "") + "from 0 to " + (int) kind.largestSize + ", not "
                        + size);
            }
        });
    }

    /** Reads {@code none}, or a list such as {@code impedance=0.1,wiring}. */
    public static SteadyErrors parse(String list) {
        if (list.strip().equalsIgnoreCase("none")) {
            return NONE;
        }
        Map<ErrorKind, Double> sizes = new EnumMap<>(ErrorKind.class);
        for (String entry : list.split(",", -1)) {
            String[] parts = entry.split("=", 2);
            ErrorKind kind = Labels.parse(ErrorKind.class, "error", parts[0]);
            try {
                sizes.put(kind, parts.length == 1 ? kind.usualSize : Double.parseDouble(parts[1]));
            } catch (NumberFormatException e) {
                throw new InputException(
                        "the size of " + kind.label() + " must be a number, not '" + parts[1] + "'", e);
            }
        }
        return new SteadyErrors(sizes);
    }

    public SteadyErrors without(ErrorKind kind) {
        Map<ErrorKind, Double> rest = new HashMap<>(sizes);
        rest.remove(kind);
        return new SteadyErrors(rest);
    }

    public double size(ErrorKind kind) {
        return sizes.getOrDefault(kind, 0.0);
    }
}
