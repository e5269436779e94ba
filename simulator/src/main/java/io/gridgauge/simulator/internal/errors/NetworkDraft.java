package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import java.util.Arrays;

/** Changes to a balanced or multi-phase network. Buses and branches keep their indices. */
final class NetworkDraft {
    private final Correction[] corrections;
    /** Controllers settle under the true loads, and the file then has their taps where they truly stand. */
    private final Switching switching;

    private Network network;

    NetworkDraft(Network original) {
        network = original;
        switching = Switching.of(original);
        corrections = new Correction[original.branches().size()];
        Arrays.fill(corrections, Correction.NONE);
    }

    /** With every change but those to the branches' values. */
    Network structure() {
        return network;
    }

    Network build() {
        return NetworkEdits.corrected(network, corrections, switching);
    }

    Correction correction(int branch) {
        return corrections[branch];
    }

    /** Multiplies a branch's impedance and ratio, and adds to its magnetising admittance. */
    void correct(int branch, double impedance, double ratio, Complex shunt) {
        Correction old = corrections[branch];
        corrections[branch] = new Correction(
                old.impedance() * impedance, old.ratio() * ratio, old.shunt().plus(shunt));
    }

    void swapPhases(int bus, int conductor, int other) {
        network = NetworkEdits.withPhasesSwapped(network, bus, conductor, other);
    }

    /** Moves the end of a branch that is at one bus to another. */
    void moveEnd(int branch, int bus, int newBus) {
        network = NetworkEdits.withEndMoved(network, branch, bus, newBus);
    }

    void removeLoads(String bus) {
        network = NetworkEdits.withoutLoads(network, bus);
    }
}
