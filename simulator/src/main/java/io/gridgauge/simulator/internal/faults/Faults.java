package io.gridgauge.simulator.internal.faults;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** How often each kind of {@link Fault} occurs. */
public record Faults(Map<Fault, Double> rates) {
    public static final Faults NONE = new Faults(Map.of());

    /** Every kind at its usual rate. */
    public static final Faults ALL =
            new Faults(Arrays.stream(Fault.values()).collect(Collectors.toMap(fault -> fault, Fault::usualRate)));

    public Faults {
        rates = Map.copyOf(rates);
        rates.forEach((fault, rate) -> {
            if (!(rate >= 0 && rate <= 1)) {
                throw new InputException("the rate of " + fault.label() + " must be from 0 to 1, not " + rate);
            }
        });
    }

    /** Reads a list such as {@code spikes=0.01,delays} or {@code all,switching=0}. Later entries win. */
    public static Faults parse(String list) {
        Faults faults = NONE;
        for (String entry : list.split(",", -1)) {
            faults = faults.withEntry(entry.strip());
        }
        return faults;
    }

    public Faults with(Fault fault, double rate) {
        Map<Fault, Double> changed = new HashMap<>(rates);
        changed.put(fault, rate);
        return new Faults(changed);
    }

    public double rate(Fault fault) {
        return rates.getOrDefault(fault, 0.0);
    }

    private Faults withEntry(String entry) {
        if (entry.equalsIgnoreCase("none")) {
            return NONE;
        }
        if (entry.equalsIgnoreCase("all")) {
            return ALL;
        }
        String[] parts = entry.split("=", 2);
        Fault fault = Fault.parse(parts[0].strip());
        try {
            return with(fault, parts.length == 1 ? fault.usualRate() : Double.parseDouble(parts[1]));
        } catch (NumberFormatException e) {
            throw new InputException("the rate of " + fault.label() + " must be a number, not '" + parts[1] + "'", e);
        }
    }
}
