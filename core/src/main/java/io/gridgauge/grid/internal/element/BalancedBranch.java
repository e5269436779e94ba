package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;

/** A branch of a balanced network: a pi section between two ideal transformers. */
public final class BalancedBranch extends Element {
    private final Branch branch;
    private final double least;

    /** A branch at one tap: its section, and the ratios of the ideal transformers at its ends. */
    record Tapped(PiSection section, Complex from, Complex to) {
        static Tapped of(Branch branch, double tap) {
            if (!(branch instanceof Branch.Transformer transformer)) {
                return new Tapped(branch.section(), Complex.ONE, Complex.ONE);
            }
            Complex from = Complex.polar(transformer.fromRatio(), Math.toRadians(transformer.shiftDeg()));
            Complex to = new Complex(transformer.toRatio(), 0);
            TapChanger changer = transformer.tapChanger();
            if (changer == null) {
                return new Tapped(branch.section(), from, to);
            }
            return new Tapped(
                    changer.adjust(branch.section(), tap),
                    changer.end() == End.FROM ? from.times(changer.factor(tap)) : from,
                    changer.end() == End.TO ? to.times(changer.factor(tap)) : to);
        }

        boolean negligible(double least) {
            return from.equals(to)
                    && Math.max(section.series().abs(), section.reverseSeries().abs()) <= least;
        }

        /** The section's own admittances, with both ends closed. */
        TwoPort inner(boolean fused, double least) {
            Complex forward = fused ? Complex.ZERO : admittance(section.series(), least);
            Complex reverse = fused ? Complex.ZERO : admittance(section.reverseSeries(), least);
            return new TwoPort(
                    forward.plus(section.fromShunt()),
                    forward.times(-1),
                    reverse.times(-1),
                    reverse.plus(section.toShunt()));
        }
    }

    BalancedBranch(Branch branch, int[] buses, double least) {
        super(buses);
        this.branch = branch;
        this.least = least;
    }

    /** A branch's from voltage over its to voltage at no load. */
    public static Complex ratio(Branch branch, double tap) {
        Tapped tapped = Tapped.of(branch, tap);
        return tapped.from().over(tapped.to());
    }

    /** The admittance to ground of a branch whose two ends are at one bus. */
    public static Complex looped(Branch branch, boolean fromClosed, boolean toClosed) {
        TapChanger changer = branch instanceof Branch.Transformer transformer ? transformer.tapChanger() : null;
        double tap = changer == null ? 0 : changer.position();
        boolean nothingCirculates = fromClosed && toClosed && ratio(branch, tap).equals(Complex.ONE);
        Primitive y = new BalancedBranch(branch, new int[2], Bases.NEGLIGIBLE_DROP)
                .primitive(tap, Correction.NONE, (fromClosed ? 0 : 1) | (toClosed ? 0 : 2), nothingCirculates);
        return y.get(0, 0).plus(y.get(0, 1)).plus(y.get(1, 0)).plus(y.get(1, 1));
    }

    @Override
    public boolean negligible(double tap) {
        return Tapped.of(branch, tap).negligible(least);
    }

    @Override
    Primitive matrix(double tap, Correction correction, long open, boolean fused) {
        Tapped tapped = Tapped.of(correction.applyTo(branch), tap);
        TwoPort inner = tapped.inner(fused, least);
        if (open != 0) {
            Complex fromShunt = tapped.section().fromShunt();
            Complex toShunt = tapped.section().toShunt();
            Complex forward = inner.ft().times(-1);
            Complex reverse = inner.tf().times(-1);
            inner = new TwoPort(
                    has(open, 0) ? Complex.ZERO : openEnded(fromShunt, forward, reverse, toShunt),
                    Complex.ZERO,
                    Complex.ZERO,
                    has(open, 1) ? Complex.ZERO : openEnded(toShunt, reverse, forward, fromShunt));
        }
        TwoPort y = behindRatios(inner, tapped.from(), tapped.to());
        return new Primitive(terminal, new double[] {y.ff().re(), y.ft().re(), y.tf().re(), y.tt().re()}, new double[] {
            y.ff().im(), y.ft().im(), y.tf().im(), y.tt().im()
        });
    }

    static TwoPort behindRatios(TwoPort inner, Complex from, Complex to) {
        return new TwoPort(
                inner.ff().over(from.conjugate().times(from)),
                inner.ft().over(from.conjugate().times(to)),
                inner.tf().over(to.conjugate().times(from)),
                inner.tt().over(to.conjugate().times(to)));
    }

    /** What the closed end sees, in a form that does not subtract two large series admittances. */
    private static Complex openEnded(Complex nearShunt, Complex outward, Complex inward, Complex farShunt) {
        return nearShunt.plus(outward.times(farShunt).over(inward.plus(farShunt)));
    }

    /** A branch that changes the voltage cannot be fused, so it is given the least impedance that still counts. */
    private static Complex admittance(Complex impedance, double least) {
        return (impedance.abs() < least ? new Complex(0, least) : impedance).inverse();
    }
}
