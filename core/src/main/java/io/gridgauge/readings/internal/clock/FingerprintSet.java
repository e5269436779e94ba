package io.gridgauge.readings.internal.clock;

/** A hash set of longs that are hashes already. Every reading passes through one, so nothing is boxed. */
final class FingerprintSet {
    private static final int LEAST_CAPACITY = 16;

    /** Open addressing, at most half full. A fingerprint is stored with its lowest bit set, so 0 marks a free slot. */
    private long[] slots;

    private int size;

    FingerprintSet(int expected) {
        slots = new long[Math.max(LEAST_CAPACITY, 4 * Integer.highestOneBit(expected))];
    }

    int size() {
        return size;
    }

    boolean contains(long fingerprint) {
        return slots[slotOf(fingerprint | 1)] != 0;
    }

    /** Adds a fingerprint, unless it is in the set. */
    void add(long fingerprint) {
        int slot = slotOf(fingerprint | 1);
        if (slots[slot] != 0) {
            return;
        }
        slots[slot] = fingerprint | 1;
        if (2 * ++size > slots.length) {
            long[] old = slots;
            slots = new long[2 * old.length];
            for (long stored : old) {
                if (stored != 0) {
                    slots[slotOf(stored)] = stored;
                }
            }
        }
    }

    private int slotOf(long stored) {
        int slot = (int) (stored >>> Integer.SIZE) & (slots.length - 1);
        while (slots[slot] != 0 && slots[slot] != stored) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
