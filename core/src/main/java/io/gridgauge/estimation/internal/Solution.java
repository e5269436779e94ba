package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a method found for one slice, per unit and in radians, for it to fill. Arrays are indexed by bus, auxiliary
 * ones included, and start as NaN. Every live bus that is not unobservable needs a finite voltage; what stands at
 * the others is ignored. An injection or a sigma left as NaN is published as not known.
 */
public final class Solution {
    public final double[] vm;
    public final double[] va;
    public final double[] p;
    public final double[] q;
    public final double[] vmSigma;
    public final double[] vaSigma;
    public final double[] pSigma;
    public final double[] qSigma;
    public final boolean[] unobservable;

    /** By branch: the sigma of the current's magnitude at the from end. */
    public final double[] currentSigma;

    public final List<SuspectChannel> suspects = new ArrayList<>();
    public final List<Warning> warnings = new ArrayList<>();
    public SolverReport report = SolverReport.of(SolverReport.Status.FAILED);

    /** A distrusted value of the slice, per unit. */
    public record SuspectChannel(
            int channel, double value, double expected, double normalisedResidual, Suspect.Cause cause) {}

    public Solution(int busCount, int branchCount) {
        vm = unknown(busCount);
        va = unknown(busCount);
        p = unknown(busCount);
        q = unknown(busCount);
        vmSigma = unknown(busCount);
        vaSigma = unknown(busCount);
        pSigma = unknown(busCount);
        qSigma = unknown(busCount);
        unobservable = new boolean[busCount];
        currentSigma = unknown(branchCount);
    }

    private Solution(Solution original) {
        vm = original.vm.clone();
        va = original.va.clone();
        p = original.p.clone();
        q = original.q.clone();
        vmSigma = original.vmSigma.clone();
        vaSigma = original.vaSigma.clone();
        pSigma = original.pSigma.clone();
        qSigma = original.qSigma.clone();
        unobservable = original.unobservable.clone();
        currentSigma = original.currentSigma.clone();
        suspects.addAll(original.suspects);
        warnings.addAll(original.warnings);
        report = original.report;
    }

    public Solution copy() {
        return new Solution(this);
    }

    private static double[] unknown(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
