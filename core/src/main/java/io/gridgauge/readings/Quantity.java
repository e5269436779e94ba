package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a reading measures, and in which unit. */
public enum Quantity {
    /** Voltage magnitude, per unit of the bus's nominal voltage. */
    VM_PU(Dimension.PER_UNIT_VOLTAGE, "pu", 1),
    /** Voltage magnitude: line to line or, where the reading names one phase, to neutral. */
    VM_KV(Dimension.VOLTAGE, "kV", 1e3),
    /** Voltage angle, in the reference of the network's source. */
    VA_DEG(Dimension.ANGLE, "deg", 1),
    /** Active power: injected at a bus (load is negative), or flowing from a bus into a branch. */
    P_MW(Dimension.ACTIVE_POWER, "MW", 1e6),
    /** As {@link #P_MW}, in kW. */
    P_KW(Dimension.ACTIVE_POWER, "kW", 1e3),
    /** Reactive power, with the signs of {@link #P_MW}. */
    Q_MVAR(Dimension.REACTIVE_POWER, "Mvar", 1e6),
    /** As {@link #Q_MVAR}, in kvar. */
    Q_KVAR(Dimension.REACTIVE_POWER, "kvar", 1e3),
    /** Current magnitude at one end of a branch. */
    I_A(Dimension.CURRENT, "A", 1),
    /** The state of a switch, branch or capacitor: 1 closed, 0 open. */
    CLOSED(Dimension.SWITCH_STATE, "", 1),
    /** A transformer's tap position, or the steps of a capacitor bank that are in. */
    TAP(Dimension.POSITION, "", 1),
    /** As {@link #VM_KV}, in volts. */
    VM_V(Dimension.VOLTAGE, "V", 1),
    /** Voltage magnitude from phase to neutral, also where the reading names no phase. */
    VLN_KV(Dimension.VOLTAGE, "kV", 1e3),
    /** As {@link #VLN_KV}, in volts. */
    VLN_V(Dimension.VOLTAGE, "V", 1),
    /** As {@link #P_MW}, in watts. */
    P_W(Dimension.ACTIVE_POWER, "W", 1),
    /** As {@link #Q_MVAR}, in var. */
    Q_VAR(Dimension.REACTIVE_POWER, "var", 1),
    /** Apparent power. Where no active power is read beside it, it must carry that power's sign. */
    S_MVA(Dimension.APPARENT_POWER, "MVA", 1e6),
    /** As {@link #S_MVA}, in kVA. */
    S_KVA(Dimension.APPARENT_POWER, "kVA", 1e3),
    /** As {@link #S_MVA}, in VA. */
    S_VA(Dimension.APPARENT_POWER, "VA", 1),
    /** Power factor: positive where P and Q have the same sign, as for a lagging load, and negative otherwise. */
    PF(Dimension.POWER_FACTOR, "", 1),
    /** The angle of the current from a bus into a branch, in the reference of the network's source. */
    IA_DEG(Dimension.ANGLE, "deg", 1),
    /** The angle by which the current from a bus into a branch lags the bus's voltage. */
    PHI_DEG(Dimension.ANGLE, "deg", 1),
    /** The active energy of an interval, with the signs of {@link #P_MW}. */
    P_MWH(Dimension.ACTIVE_ENERGY, "MWh", 1e6),
    /** As {@link #P_MWH}, in kWh. */
    P_KWH(Dimension.ACTIVE_ENERGY, "kWh", 1e3),
    /** As {@link #P_MWH}, in Wh. */
    P_WH(Dimension.ACTIVE_ENERGY, "Wh", 1),
    /** The reactive energy of an interval, with the signs of {@link #P_MW}. */
    Q_MVARH(Dimension.REACTIVE_ENERGY, "Mvarh", 1e6),
    /** As {@link #Q_MVARH}, in kvarh. */
    Q_KVARH(Dimension.REACTIVE_ENERGY, "kvarh", 1e3),
    /** As {@link #Q_MVARH}, in varh. */
    Q_VARH(Dimension.REACTIVE_ENERGY, "varh", 1);

    /** What quantities have in common whose units differ by a fixed factor. */
    public enum Dimension {
        PER_UNIT_VOLTAGE,
        VOLTAGE,
        CURRENT,
        ANGLE,
        ACTIVE_POWER,
        REACTIVE_POWER,
        APPARENT_POWER,
        ACTIVE_ENERGY,
        REACTIVE_ENERGY,
        POWER_FACTOR,
        SWITCH_STATE,
        POSITION;

        /** Whether the whole is the sum of its parts. */
        boolean addsUp() {
            return switch (this) {
                case ACTIVE_POWER, REACTIVE_POWER, APPARENT_POWER, ACTIVE_ENERGY, REACTIVE_ENERGY -> true;
                default -> false;
            };
        }
    }

    private static final Quantity[] ALL = values();

    private final String label = name().toLowerCase(Locale.ROOT);
    private final Dimension dimension;
    private final String unit;
    private final double factor;

    Quantity(Dimension dimension, String unit, double factor) {
        this.dimension = dimension;
        this.unit = unit;
        this.factor = factor;
    }

    /** The spelling in files and records, such as {@code vm_pu}. */
    public String label() {
        return label;
    }

    public Dimension dimension() {
        return dimension;
    }

    /** The unit's symbol, such as {@code kW}; empty for a plain number. */
    public String unit() {
        return unit;
    }

    /** What the unit's prefix stands for: 1000 for kW, 1 for W. */
    public double factor() {
        return factor;
    }

    public boolean isEnergy() {
        return dimension == Dimension.ACTIVE_ENERGY || dimension == Dimension.REACTIVE_ENERGY;
    }

    /** Whether this describes the network's topology, which holds until it changes, and not its electrical state. */
    public boolean isTopology() {
        return this == CLOSED || this == TAP;
    }

    /** The first quantity whose unit has this symbol, in any letter case, so that {@code mW} is taken for MW. */
    public static Optional<Quantity> ofUnit(String symbol) {
        return Arrays.stream(ALL)
                .filter(quantity -> !quantity.unit.isEmpty() && quantity.unit.equalsIgnoreCase(symbol))
                .findFirst();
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
