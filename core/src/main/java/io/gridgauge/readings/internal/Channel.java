package io.gridgauge.readings.internal;

/** A measurable quantity at one place, packed into an int. Channels sort by kind, then by index. */
public final class Channel {
    private static final int INDEX_BITS = 24;
    private static final Kind[] KINDS = Kind.values();

    /** The first four are indexed by bus, the others by branch. Flows count from the end's bus into the branch. Checkpoints
     * hold channels, so a new kind goes last. */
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
        I_TO;

        public boolean atBus() {
            return compareTo(Q) <= 0;
        }

        public boolean atToEnd() {
            return compareTo(P_TO) >= 0;
        }
    }

    private Channel() {}

    @SuppressWarnings("EnumOrdinal") // The order of the kinds is part of the contract.
    public static int of(Kind kind, int index) {
        return kind.ordinal() << INDEX_BITS | index;
    }

    public static Kind kind(int channel) {
        return KINDS[kindNumber(channel)];
    }

    static int kindNumber(int channel) {
        return channel >>> INDEX_BITS;
    }

    /** The bus index or the branch index, by the channel's kind. */
    public static int index(int channel) {
        return channel & ((1 << INDEX_BITS) - 1);
    }
}
