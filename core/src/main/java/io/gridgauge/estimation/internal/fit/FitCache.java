package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a fit from step to step while its circuit stays, and starts each step from the voltages of the last. */
public final class FitCache {
    private @Nullable Fit fit;
    private @Nullable SolutionWriter writer;

    /** The last converged voltages, and the switching that numbers their nodes. */
    private double[] voltages = {};

    private @Nullable Switching switching;

    /** The fit for this circuit, ready to start. It is the same object as last time if nothing has changed. */
    public Fit on(Circuit circuit, boolean[] inUse, int factors) {
        if (fit == null || fit.layout.circuit != circuit || fit.factors() != factors || !fit.layout.hasUse(inUse)) {
            fit = new Fit(new NodeLayout(circuit, inUse), factors);
            writer = null;
        }
        fit.startFrom(voltages(circuit));
        return fit;
    }

    /** The voltages that were last kept; empty if there are none of this circuit's switching. */
    public double[] voltages(Circuit circuit) {
        return circuit.switching().equals(switching) ? voltages : new double[0];
    }

    /** Writes the results of the fit that was last handed out. */
    public void write(Solution solution) {
        if (writer == null) {
            writer = new SolutionWriter(Objects.requireNonNull(fit));
        }
        writer.write(solution);
    }

    /** Makes the next step start from this fit's voltages. */
    public void keep(Fit last) {
        voltages = last.voltages();
        switching = last.layout.circuit.switching();
    }

    /** Makes the next step start from no load. */
    public void forget() {
        voltages = new double[0];
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("voltages", voltages);
        checkpoint.putDoubles("switching", switching == null ? new double[0] : switching.toArray());
    }

    /** Version 1 numbered the nodes in another way, so the step after it starts from no load. */
    public void restore(Checkpoint checkpoint, Network network) {
        voltages = checkpoint.version() < 2 ? new double[0] : checkpoint.getDoubles("voltages");
        switching = voltages.length == 0 ? null : Switching.fromArray(network, checkpoint.getDoubles("switching"));
    }
}
