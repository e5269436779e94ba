package io.gridgauge.estimation.internal.nodes;

import io.gridgauge.grid.Phase;
import java.util.List;

/** Translates between the phases of readings and the numbers of conductors: 1 to 3 for a to c, and 4 for the neutral. */
public final class Conductors {
    private static final List<Phase> SINGLE = List.of(Phase.A, Phase.B, Phase.C);

    private Conductors() {}

    /** The conductor of a phase, or the first of a pair; 0 for all phases. */
    public static int first(Phase phase) {
        return switch (phase) {
            case ALL -> 0;
            case A, AB -> 1;
            case B, BC -> 2;
            case C, CA -> 3;
            case N -> 4;
        };
    }

    /** The second conductor of a pair; 0 for anything else. */
    public static int second(Phase phase) {
        return phase == Phase.AB || phase == Phase.BC || phase == Phase.CA ? first(phase) % 3 + 1 : 0;
    }

    /** The phase of conductor 1, 2 or 3. */
    public static Phase phase(int conductor) {
        return SINGLE.get(conductor - 1);
    }

    /** Whether a reading of this phase involves the conductor. */
    public static boolean involves(Phase phase, int conductor) {
        return phase == Phase.ALL ? conductor <= 3 : conductor == first(phase) || conductor == second(phase);
    }
}
