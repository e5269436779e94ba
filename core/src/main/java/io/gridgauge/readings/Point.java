package io.gridgauge.readings;

import org.jspecify.annotations.Nullable;

/** What a reading is of: a quantity at a place in the network, or a SCADA tag that stands for one. */
public sealed interface Point {

    /** A quantity at a bus. */
    static Located atBus(String bus, Quantity quantity) {
        return new Located(bus, null, quantity);
    }

    /** The flow from {@code bus} into {@code branch}. */
    static Located intoBranch(String bus, String branch, Quantity quantity) {
        return new Located(bus, branch, quantity);
    }

    /** A point as records and tables give it, with an empty id for a bus or branch that is not named. */
    static Located located(String bus, String branch, Quantity quantity) {
        return new Located(bus.isEmpty() ? null : bus, branch.isEmpty() ? null : branch, quantity);
    }

    /** The {@code closed} state or {@code tap} position of a branch or switch. */
    static Located ofBranch(String branch, Quantity quantity) {
        return new Located(null, branch, quantity);
    }

    /**
     * A quantity at a place, named by the ids in the network file. Whether the place exists and suits the quantity
     * is judged against the network when the reading is taken in.
     */
    record Located(@Nullable String bus, @Nullable String branch, Quantity quantity) implements Point {
        @Override
        public String toString() {
            return quantity.label()
                    + (bus == null ? "" : " at bus " + bus)
                    + (branch == null ? "" : " on branch " + branch);
        }
    }

    /** A SCADA tag, which the feeder's {@link PointMap} resolves. */
    record Tag(String name) implements Point {
        @Override
        public String toString() {
            return "tag " + name;
        }
    }
}
