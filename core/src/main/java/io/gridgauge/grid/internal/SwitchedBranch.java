package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.TapChanger;

/**
 * A branch with its switches and its tap applied.
 *
 * @param ratio the from voltage over the to voltage at no load
 * @param fused whether it is closed, and has so little impedance that its buses count as one; {@code twoPort} then
 *     holds only its shunts
 */
record SwitchedBranch(boolean fromClosed, boolean toClosed, boolean fused, Complex ratio, TwoPort twoPort) {
    /** An impedance is negligible if all of the network's power would drop less than this across it, per unit. */
    private static final double NEGLIGIBLE_DROP = 1e-7;

    static SwitchedBranch[] all(Network network, Switching switching) {
        int count = network.branches().size();
        boolean[] fromCut = new boolean[count];
        boolean[] toCut = new boolean[count];
        for (int i = 0; i < network.disconnectors().size(); i++) {
            Disconnector disconnector = network.disconnectors().get(i);
            boolean[] cut = disconnector.end() == End.FROM ? fromCut : toCut;
            cut[network.branchIndex(disconnector.branch())] |= !switching.closed(count + i);
        }
        double negligible = negligibleImpedance(network);
        SwitchedBranch[] branches = new SwitchedBranch[count];
        for (int i = 0; i < count; i++) {
            boolean from =
                    !fromCut[i] && network.buses().get(network.fromBus(i)).inService();
            boolean to = !toCut[i] && network.buses().get(network.toBus(i)).inService();
            boolean closed = switching.closed(i);
            branches[i] = of(network.branches().get(i), switching.tap(i), closed && from, closed && to, negligible);
        }
        return branches;
    }

    /** The largest impedance that counts as none, per unit. */
    static double negligibleImpedance(Network network) {
        double power = 0;
        for (int bus = 0; bus < network.buses().size(); bus++) {
            power += network.nameplate(bus).injection().abs();
        }
        return NEGLIGIBLE_DROP / Math.max(1, power);
    }

    boolean conducts() {
        return fromClosed && toClosed;
    }

    private static SwitchedBranch of(Branch branch, double tap, boolean fromClosed, boolean toClosed, double least) {
        PiSection section = branch.section();
        Complex from = Complex.ONE;
        Complex to = Complex.ONE;
        if (branch instanceof Branch.Transformer transformer) {
            from = Complex.polar(transformer.fromRatio(), Math.toRadians(transformer.shiftDeg()));
            to = new Complex(transformer.toRatio(), 0);
            TapChanger changer = transformer.tapChanger();
            if (changer != null) {
                section = changer.adjust(section, tap);
                from = changer.end() == End.FROM ? from.times(changer.factor(tap)) : from;
                to = changer.end() == End.TO ? to.times(changer.factor(tap)) : to;
            }
        }
        boolean fused = fromClosed
                && toClosed
                && from.equals(to)
                && Math.max(section.series().abs(), section.reverseSeries().abs()) <= least;
        TwoPort inner = fused
                ? new TwoPort(section.fromShunt(), Complex.ZERO, Complex.ZERO, section.toShunt())
                : twoPort(section, fromClosed, toClosed, least);
        return new SwitchedBranch(fromClosed, toClosed, fused, from.over(to), behindRatios(inner, from, to));
    }

    private static TwoPort twoPort(PiSection section, boolean fromClosed, boolean toClosed, double least) {
        Complex forward = admittance(section.series(), least);
        Complex reverse = admittance(section.reverseSeries(), least);
        if (fromClosed && toClosed) {
            return new TwoPort(
                    forward.plus(section.fromShunt()),
                    forward.times(-1),
                    reverse.times(-1),
                    reverse.plus(section.toShunt()));
        }
        Complex from = fromClosed ? openEnded(section.fromShunt(), forward, reverse, section.toShunt()) : Complex.ZERO;
        Complex to = toClosed ? openEnded(section.toShunt(), reverse, forward, section.fromShunt()) : Complex.ZERO;
        return new TwoPort(from, Complex.ZERO, Complex.ZERO, to);
    }

    /** What the closed end sees, in a form that does not subtract two large series admittances. */
    private static Complex openEnded(Complex nearShunt, Complex outward, Complex inward, Complex farShunt) {
        return nearShunt.plus(outward.times(farShunt).over(inward.plus(farShunt)));
    }

    /** A branch that changes the voltage cannot be fused, so it is given the least impedance that still counts. */
    private static Complex admittance(Complex impedance, double least) {
        return (impedance.abs() < least ? new Complex(0, least) : impedance).inverse();
    }

    private static TwoPort behindRatios(TwoPort inner, Complex from, Complex to) {
        return new TwoPort(
                inner.ff().over(from.conjugate().times(from)),
                inner.ft().over(from.conjugate().times(to)),
                inner.tf().over(to.conjugate().times(from)),
                inner.tt().over(to.conjugate().times(to)));
    }
}
