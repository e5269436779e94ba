package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;

/** Turns a completed slice into the state of every bus. The paper's methods give no sigmas. */
sealed interface Readout permits DirectReadout, WlsReadout {
    /** The report holds only what this stage knows: its status and its AC iterations. */
    Solution read(double[] completed, Slice slice, Circuit circuit);

    default void save(Checkpoint checkpoint) {}

    default void restore(Checkpoint checkpoint) {}
}
