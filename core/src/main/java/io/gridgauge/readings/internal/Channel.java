package io.gridgauge.readings.internal;

import io.gridgauge.grid.Phase;

/** A measurable quantity at one place, packed into an int. Channels sort by phase, then by kind, then by index. */
public final class Channel {
    private static final int INDEX_BITS = 24;
    private static final int KIND_BITS = 4;
    private static final int PHASE_SHIFT = INDEX_BITS + KIND_BITS;
    private static final Kind[] KINDS = Kind.values();
    private static final Phase[] PHASES = Phase.values();

    /**
     * The first four are indexed by bus, the others by branch. Flows count from the end's bus into the branch.
     * Checkpoints hold channels, so a new kind goes last.
     */
    public enum Kind {
        VM,
        VA,
        P,
        Q,
        P_FROM,
        Q_FROM,
        I_FROM,
        P_TO,
        Q_TO,
        I_TO,
        /** The current's angle, in the reference of the source. */
        IA_FROM,
        IA_TO,
        /** The voltage's angle less the current's, which is the angle of the complex power. */
        PHI_FROM,
        PHI_TO;

        public boolean atBus() {
            return compareTo(Q) <= 0;
        }

        public boolean atToEnd() {
            return this == P_TO || this == Q_TO || this == I_TO || this == IA_TO || this == PHI_TO;
        }

        /** Whether values are in radians, and equal where they differ by whole turns. */
        public boolean isAngle() {
            return this == VA || compareTo(IA_FROM) >= 0;
        }

        public boolean isPower() {
            return this != VM && this != I_FROM && this != I_TO && !isAngle();
        }
    }

    private Channel() {}

    /** The channel of {@link Phase#ALL}, which is all that a balanced network has. */
    public static int of(Kind kind, int index) {
        return of(kind, index, Phase.ALL);
    }

    @SuppressWarnings("EnumOrdinal") // The order of the kinds and phases is part of the stored format.
    public static int of(Kind kind, int index, Phase phase) {
        return phase.ordinal() << PHASE_SHIFT | kind.ordinal() << INDEX_BITS | index;
    }

    public static Kind kind(int channel) {
        return KINDS[(channel >>> INDEX_BITS) & ((1 << KIND_BITS) - 1)];
    }

    public static Phase phase(int channel) {
        return PHASES[channel >>> PHASE_SHIFT];
    }

    /** The bus index or the branch index, by the channel's kind. */
    public static int index(int channel) {
        return channel & ((1 << INDEX_BITS) - 1);
    }

    /** The same quantity and place, of another phase. */
    @SuppressWarnings("EnumOrdinal")
    public static int withPhase(int channel, Phase phase) {
        return phase.ordinal() << PHASE_SHIFT | (channel & ((1 << PHASE_SHIFT) - 1));
    }

    public static boolean isBetweenPhases(int channel) {
        Phase phase = phase(channel);
        return phase == Phase.AB || phase == Phase.BC || phase == Phase.CA;
    }
}
