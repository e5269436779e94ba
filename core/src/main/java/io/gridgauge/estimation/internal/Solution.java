package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Warning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Terminals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a method found for one slice, per unit and in radians, for it to fill. Arrays are indexed by terminal, which in
 * a balanced network is by bus, auxiliary ones included, and start as NaN. Every live terminal that is not unobservable
 * needs a finite voltage; what stands at the others is ignored. An injection or a sigma left as NaN is published as not
 * known.
 */
public final class Solution {
    /** The voltages of the network model, from which the flows follow. */
    public final double[] vm;

    public final double[] va;

    /** How far the true magnitude lies above that, where the model is known to be off. It starts as zero. */
    public final double[] vmMismatch;

    public final double[] p;
    public final double[] q;
    public final double[] vmSigma;
    public final double[] vaSigma;
    public final double[] pSigma;
    public final double[] qSigma;
    public final boolean[] unobservable;

    /** By bus of a multi-phase network: the sigmas of its total power. */
    public final double[] totalPSigma;

    public final double[] totalQSigma;

    /** By branch: the sigma of the current's magnitude at the from end. */
    public final double[] currentSigma;

    public final List<SuspectChannel> suspects = new ArrayList<>();
    public final List<Warning> warnings = new ArrayList<>();
    public SolverReport report = SolverReport.of(SolverReport.Status.FAILED);

    /** The circuit that it is of, if that may be another than the reported one. */
    public @Nullable Circuit circuit;

    /** A distrusted value of the slice, per unit. */
    public record SuspectChannel(
            int channel, double value, double expected, double normalisedResidual, Suspect.Cause cause) {}

    public Solution(Network network) {
        this(
                Terminals.of(network).count(),
                network.branches().size(),
                network.multiPhase() ? network.buses().size() : 0);
    }

    /** For a balanced network. */
    public Solution(int busCount, int branchCount) {
        this(busCount, branchCount, 0);
    }

    private Solution(int terminals, int branches, int totals) {
        vm = unknown(terminals);
        va = unknown(terminals);
        vmMismatch = new double[terminals];
        p = unknown(terminals);
        q = unknown(terminals);
        vmSigma = unknown(terminals);
        vaSigma = unknown(terminals);
        pSigma = unknown(terminals);
        qSigma = unknown(terminals);
        unobservable = new boolean[terminals];
        totalPSigma = unknown(totals);
        totalQSigma = unknown(totals);
        currentSigma = unknown(branches);
    }

    /** Adds to the variance of a terminal's voltage magnitude. */
    public void widen(int terminal, double variance) {
        if (variance > 0) {
            vmSigma[terminal] = Math.sqrt(vmSigma[terminal] * vmSigma[terminal] + variance);
        }
    }

    /** Takes the sigmas of the voltages and the injections from another solution of the same network. */
    public void takeSigmas(Solution other) {
        System.arraycopy(other.vmSigma, 0, vmSigma, 0, vm.length);
        System.arraycopy(other.vaSigma, 0, vaSigma, 0, vm.length);
        System.arraycopy(other.pSigma, 0, pSigma, 0, vm.length);
        System.arraycopy(other.qSigma, 0, qSigma, 0, vm.length);
        System.arraycopy(other.totalPSigma, 0, totalPSigma, 0, totalPSigma.length);
        System.arraycopy(other.totalQSigma, 0, totalQSigma, 0, totalQSigma.length);
    }

    private static double[] unknown(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
