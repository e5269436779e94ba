package io.gridgauge.grid;

import java.util.Locale;

/** The conductor, or the pair of conductors, that a reading is of. */
public enum Phase {
    /** No phase in particular: the mean of the voltages or currents, and the total of the powers. */
    ALL(""),
    A("a"),
    B("b"),
    C("c"),
    AB("ab"),
    BC("bc"),
    CA("ca"),
    /** The neutral. */
    N("n");

    private final String label;

    Phase(String label) {
        this.label = label;
    }

    /** The spelling in files and records; empty for {@link #ALL}. */
    public String label() {
        return label;
    }

    /**
     * The phase with this spelling, in any letter case: its label, or {@code L1} or {@code 1} for {@code a}, and so on.
     *
     * @throws InputException if there is none
     */
    public static Phase parse(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "" -> ALL;
            case "a", "l1", "1" -> A;
            case "b", "l2", "2" -> B;
            case "c", "l3", "3" -> C;
            case "ab", "ba", "l1l2", "l1-l2", "l12" -> AB;
            case "bc", "cb", "l2l3", "l2-l3", "l23" -> BC;
            case "ca", "ac", "l3l1", "l3-l1", "l31" -> CA;
            case "n" -> N;
            default ->
                throw new InputException("unknown phase '" + text
                        + "'; use a, b, c (or L1, L2, L3; 1, 2, 3), ab, bc, ca, n, or nothing for all phases");
        };
    }
}
