package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.InputException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Reads an enum's constant from a flag. */
public final class Labels {
    private Labels() {}

    /**
     * The constant of this name, in any letter case and with hyphens for underscores.
     *
     * @throws InputException naming {@code what} and the choices, if there is none
     */
    public static <E extends Enum<E>> E parse(Class<E> type, String what, String label) {
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(each -> each.name().equalsIgnoreCase(label.strip().replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown " + what + " '" + label.strip() + "'; use any of "
                        + all.stream()
                                .map(each -> each.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", "))));
    }
}
