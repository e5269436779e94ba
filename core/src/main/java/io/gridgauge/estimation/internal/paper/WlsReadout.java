package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.method.WlsMethod;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import java.util.Arrays;
import java.util.List;

/** "BCG into WLS": every completed |v|, p and q is a measurement for nonlinear least squares. */
final class WlsReadout implements Readout {
    /** The completion weighs all entries alike, so they share one sigma, and its size does not affect the fit. */
    private static final double SIGMA_PU = 0.01;

    private final TensorLayout layout;
    private final WlsMethod wls;

    WlsReadout(Network network, TensorLayout layout) {
        this.layout = layout;
        wls = new WlsMethod(network);
    }

    @Override
    public Solution read(double[] completed, Slice slice, Circuit circuit) {
        Slice.Builder measurements = Slice.builder(slice.step(), slice.switching());
        add(measurements, Channel.Kind.VM, Row.VM, completed, circuit);
        add(measurements, Channel.Kind.P, Row.P, completed, circuit);
        add(measurements, Channel.Kind.Q, Row.Q, completed, circuit);
        Solution solution = wls.fitAll(measurements.build(), circuit);
        // Sigmas and suspects would describe the completed values, which are not readings.
        List.of(solution.vmSigma, solution.vaSigma, solution.pSigma, solution.qSigma, solution.currentSigma)
                .forEach(sigmas -> Arrays.fill(sigmas, Double.NaN));
        solution.suspects.clear();
        return solution;
    }

    private void add(Slice.Builder measurements, Channel.Kind kind, Row row, double[] completed, Circuit circuit) {
        for (int site = 0; site < layout.sites(); site++) {
            if (circuit.nodeOf(layout.bus(site)) >= 0) {
                double sigma = SIGMA_PU / layout.scale(layout.index(row, site));
                measurements.add(Channel.of(kind, layout.bus(site)), layout.valuePu(completed, row, site), sigma);
            }
        }
    }

    @Override
    public void save(Checkpoint checkpoint) {
        wls.save(checkpoint);
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        wls.restore(checkpoint);
    }
}
