package io.gridgauge.grid.internal.model;

import java.util.List;

/** A branch of a multi-phase network. */
public sealed interface PhaseBranch permits PhaseLine, PhaseTransformer, SequenceBranch {
    String id();

    /** The from end first. */
    List<Port> ports();

    /** Its state until a reading says otherwise. */
    boolean closed();

    /**
     * The wires that are parted from their buses while the branch is open, numbered from 0 through one port after
     * another. Empty stands for all of them.
     */
    List<Integer> parted();

    /** The from end's bus. */
    default String fromBus() {
        return ports().get(0).bus();
    }

    /** The first bus that is not the from end's, if there is one. */
    default String toBus() {
        return ports().stream()
                .map(Port::bus)
                .filter(bus -> !bus.equals(fromBus()))
                .findFirst()
                .orElse(fromBus());
    }
}
