package io.gridgauge.grid.internal.model;

import java.util.Arrays;
import java.util.List;

/**
 * Where an element's wires end: on which conductors of a bus, in the element's own order.
 *
 * @param conductors 1, 2 and 3 are the phases a, b and c, 4 is the neutral and 0 is ground; others are allowed
 */
public record Port(String bus, List<Integer> conductors) {
    public static final int GROUND = 0;
    public static final int NEUTRAL = 4;
    public static final int MAX_CONDUCTORS = 24;

    public Port {
        Require.id(bus);
        conductors = List.copyOf(conductors);
        Require.that(
                !conductors.isEmpty() && conductors.size() <= MAX_CONDUCTORS,
                "an element has 1 to " + MAX_CONDUCTORS + " conductors at a bus");
        Require.that(conductors.stream().allMatch(c -> c >= 0 && c < 1000), "a conductor's number is 0 to 999");
    }

    public static Port of(String bus, int... conductors) {
        return new Port(bus, Arrays.stream(conductors).boxed().toList());
    }

    public static boolean isPhase(int conductor) {
        return conductor > GROUND && conductor < NEUTRAL;
    }

    /** A conductor's name in tables: a, b, c, n, or else its number. */
    public static String label(int conductor) {
        return conductor > GROUND && conductor <= NEUTRAL
                ? "abcn".substring(conductor - 1, conductor)
                : Integer.toString(conductor);
    }

    public int size() {
        return conductors.size();
    }

    public int conductor(int position) {
        return conductors.get(position);
    }
}
