package io.gridgauge.grid.internal.model;

/** How the legs of a load, or the coils of a winding, lie between the conductors of its port. */
public enum Wiring {
    /** From each conductor but the last to the last, which is the star point. */
    WYE,
    /** From each conductor to the next, and from the last to the first. Two conductors have one leg. */
    DELTA;

    public int legs(int conductors) {
        return this == WYE || conductors == 2 ? conductors - 1 : conductors;
    }

    /** The position in the port at which a leg ends. Leg {@code i} starts at position {@code i}. */
    public int end(int leg, int conductors) {
        return this == WYE ? conductors - 1 : (leg + 1) % conductors;
    }
}
