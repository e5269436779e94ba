package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import org.jspecify.annotations.Nullable;

/** Fits the current step again under other assumptions. Each fit is a new one, and null if it does not converge. */
public interface CandidateFits {
    /** Under another switching, with every reading of the network that the screened fit set aside put back. */
    @Nullable
    ScreenedFit under(Switching switching);

    /** With a customer on another connection of its bus, and its own voltmeter put back. */
    @Nullable
    ScreenedFit moving(int connection, int to);

    /** On a network that joins the same buses in another way, without any calibration. */
    @Nullable
    ScreenedFit wired(Network network, Switching switching);

    /** How many fits one search may cost on this network. */
    static int budget(Circuit circuit) {
        return Math.max(
                Tuning.Topology.FEWEST_FITS,
                Math.min(Tuning.Topology.MOST_FITS, Tuning.Topology.NODE_BUDGET / circuit.nodeCount()));
    }

    /** The switching with a branch closed, and its disconnectors too. */
    static Switching closing(Network network, Switching switching, int branch) {
        Switching result = switching.withClosed(branch, true);
        for (int i = 0; i < network.disconnectors().size(); i++) {
            if (network.branchIndex(network.disconnectors().get(i).branch()) == branch) {
                result = result.withClosed(network.branches().size() + i, true);
            }
        }
        return result;
    }
}
