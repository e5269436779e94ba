package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.SequenceBranch;

/** A three-phase branch made of its three sequence networks. */
final class SymmetricBranch extends Element {
    /** The share of its series admittance that ties an ungrounded winding to ground, so that it does not float. */
    private static final double ANTI_FLOAT = 1e-8;

    private final SequenceBranch branch;
    private final double least;

    SymmetricBranch(SequenceBranch branch, Bases bases) {
        super(bases.terminals(branch.ports()));
        this.branch = branch;
        least = bases.negligible();
    }

    /** Each phase feeds its own; through a transformer, which may mix them, all of the others too. */
    @Override
    public void paths(double tap, WirePairs pairs) {
        super.paths(tap, pairs);
        if (branch.zeroSeries().isZero()) {
            pairs.accept(0, 1);
            pairs.accept(1, 2);
        }
    }

    @Override
    public boolean negligible(double tap) {
        return BalancedBranch.Tapped.of(branch.positive(), tap).negligible(least)
                && branch.zeroSeries().abs() * least > 0.1;
    }

    @Override
    Primitive matrix(double tap, Correction correction, long open, boolean fused) {
        SequenceBranch corrected = correction.applyTo(branch);
        BalancedBranch.Tapped tapped = BalancedBranch.Tapped.of(corrected.positive(), tap);
        TwoPort inner = tapped.inner(fused, least);
        TwoPort positive = BalancedBranch.behindRatios(inner, tapped.from(), tapped.to());
        TwoPort negative = BalancedBranch.behindRatios(
                inner, tapped.from().conjugate(), tapped.to().conjugate());
        TwoPort zero = BalancedBranch.behindRatios(
                zeroSequence(corrected, inner, fused),
                new Complex(reversed() ? -tapped.from().abs() : tapped.from().abs(), 0),
                new Complex(tapped.to().abs(), 0));
        // One third is the sequence transform's; the other is because the power base is that of each conductor.
        ComplexMatrix closed = ComplexMatrix.of(6, (row, column) -> {
            Complex turn = Complex.polar(1, 2 * Math.PI / 3 * (column % 3 - row % 3));
            return entry(zero, row, column)
                    .plus(entry(positive, row, column).times(turn))
                    .plus(entry(negative, row, column).times(turn.conjugate()))
                    .times(1.0 / 9);
        });
        return opened(closed, open);
    }

    private TwoPort zeroSequence(SequenceBranch corrected, TwoPort positive, boolean fused) {
        Complex series = fused ? Complex.ZERO : corrected.zeroSeries();
        series = series.abs() * least > 1 ? new Complex(0, -1 / least) : series;
        Complex from = series.plus(corrected.zeroFromShunt());
        Complex to = series.plus(corrected.zeroToShunt());
        Complex leak = new Complex(0, -ANTI_FLOAT * positive.ft().abs());
        return new TwoPort(from.isZero() ? leak : from, series.times(-1), series.times(-1), to.isZero() ? leak : to);
    }

    private boolean reversed() {
        return branch.positive() instanceof Branch.Transformer t
                && Math.floorMod(Math.round(t.shiftDeg() / 30), 4) == 2;
    }

    private static Complex entry(TwoPort port, int row, int column) {
        if (row < 3) {
            return column < 3 ? port.ff() : port.ft();
        }
        return column < 3 ? port.tf() : port.tt();
    }
}
