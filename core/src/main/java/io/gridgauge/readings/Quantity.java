package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a reading measures, and in which unit. */
public enum Quantity {
    /** Voltage magnitude, per unit of the bus's nominal voltage. */
    VM_PU,
    /** Voltage magnitude, line to line. */
    VM_KV,
    /** Voltage angle, in the reference of the network's source. */
    VA_DEG,
    /** Active power: injected at a bus (load is negative), or flowing from a bus into a branch. */
    P_MW,
    /** As {@link #P_MW}, in kW. */
    P_KW,
    /** Reactive power, with the signs of {@link #P_MW}. */
    Q_MVAR,
    /** As {@link #Q_MVAR}, in kvar. */
    Q_KVAR,
    /** Current magnitude at one end of a branch. */
    I_A,
    /** The state of a switch or branch: 1 closed, 0 open. */
    CLOSED,
    /** A transformer's tap position. */
    TAP;

    private static final Quantity[] ALL = values();

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The spelling in files and records, such as {@code vm_pu}. */
    public String label() {
        return label;
    }

    /** Whether this describes the network's topology, which holds until it changes, and not its electrical state. */
    public boolean isTopology() {
        return this == CLOSED || this == TAP;
    }

    /**
     * The quantity with this label, in any letter case.
     *
     * @throws InputException if there is none
     */
    public static Quantity parse(String label) {
        for (Quantity quantity : ALL) {
            if (quantity.label.equalsIgnoreCase(label)) {
                return quantity;
            }
        }
        throw new InputException("unknown quantity '" + label + "'; use one of "
                + Arrays.stream(ALL).map(Quantity::label).collect(Collectors.joining(", ")));
    }
}
