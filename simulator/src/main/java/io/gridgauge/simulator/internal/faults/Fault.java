package io.gridgauge.simulator.internal.faults;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kinds of fault, each with the meaning of its rate. */
public enum Fault {
    /** The share of readings that are off by 20 sigma, either way. */
    SPIKES(0.02),
    /** The share of the time for which a sensor repeats its last value. */
    STUCK(0.02),
    /** The share of the time for which a sensor's error grows by half a sigma a step. */
    DRIFT(0.02),
    /** The share of steps in which all of the feeder's measurements are lost. */
    OUTAGES(0.02),
    /** The share of readings that arrive one to eight steps late. */
    DELAYS(0.05),
    /** The share of readings that arrive twice. */
    DUPLICATES(0.05),
    /** The chance in each undisturbed step that a branch opens or a tap moves, for a while. */
    SWITCHING(0.02);

    private final double usualRate;

    Fault(double usualRate) {
        this.usualRate = usualRate;
    }

    /** The spelling in flags and files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the reading's value is wrong, and not just its delivery. */
    public boolean corruptsValue() {
        return this == SPIKES || this == STUCK || this == DRIFT;
    }

    double usualRate() {
        return usualRate;
    }

    static Fault parse(String label) {
        return Arrays.stream(values())
                .filter(fault -> fault.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown fault '" + label + "'; use none, all, or any of "
                        + Arrays.stream(values()).map(Fault::label).collect(Collectors.joining(", "))));
    }
}
