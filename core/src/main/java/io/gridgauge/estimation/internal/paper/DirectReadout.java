package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Slice;
import org.jspecify.annotations.Nullable;

/** Reads the state off the five rows: the magnitude from |v|, and the angle from Re v and Im v. */
final class DirectReadout implements Readout {
    private final TensorLayout layout;
    private @Nullable Linearisation latest;

    DirectReadout(TensorLayout layout) {
        this.layout = layout;
    }

    @Override
    public Solution read(double[] completed, Slice slice, Circuit circuit) {
        Network network = circuit.network();
        Solution solution =
                new Solution(network.buses().size(), network.branches().size());
        for (int site = 0; site < layout.sites(); site++) {
            int bus = layout.bus(site);
            solution.vm[bus] = layout.valuePu(completed, Row.VM, site);
            solution.va[bus] = StrictMath.atan2(
                    layout.valuePu(completed, Row.IM_V, site), layout.valuePu(completed, Row.RE_V, site));
            solution.p[bus] = layout.valuePu(completed, Row.P, site);
            solution.q[bus] = layout.valuePu(completed, Row.Q, site);
        }
        if (latest == null || !latest.circuit().equals(circuit)) {
            latest = new Linearisation(circuit, layout);
        }
        latest.writeSources(completed, solution);
        solution.report = SolverReport.of(SolverReport.Status.CONVERGED);
        return solution;
    }
}
