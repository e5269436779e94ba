package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import java.util.List;

/**
 * A symmetric three-phase branch, given by its sequence networks. The negative sequence is the positive one with the
 * phase shift reversed. The zero sequence is a pi section of admittances, per unit as the branch's own section is, and
 * behind the magnitudes of the same ratios.
 *
 * @param positive the branch as a balanced network has it
 * @param zeroSeries zero where a winding blocks the zero sequence; between grounded wyes that are shifted by 60°, 180°
 *     or 300° the path is reversed, which need not be stated
 */
public record SequenceBranch(Branch positive, Complex zeroSeries, Complex zeroFromShunt, Complex zeroToShunt)
        implements PhaseBranch {
    public SequenceBranch {
        Require.finite("the zero-sequence admittance", zeroSeries);
        Require.finite("the zero-sequence admittance", zeroFromShunt);
        Require.finite("the zero-sequence admittance", zeroToShunt);
    }

    /** A branch with a zero-sequence impedance, and half of {@code totalShunt} at each end. */
    public static SequenceBranch of(Branch positive, Complex zeroImpedance, Complex totalShunt) {
        Complex series =
                zeroImpedance.abs() < PhaseLine.LEAST_OHMS ? new Complex(0, PhaseLine.LEAST_OHMS) : zeroImpedance;
        return new SequenceBranch(positive, series.inverse(), totalShunt.times(0.5), totalShunt.times(0.5));
    }

    @Override
    public String id() {
        return positive.id();
    }

    @Override
    public List<Port> ports() {
        return List.of(Port.of(positive.from(), 1, 2, 3), Port.of(positive.to(), 1, 2, 3));
    }

    @Override
    public boolean closed() {
        return positive.closed();
    }

    @Override
    public List<Integer> parted() {
        return List.of();
    }
}
