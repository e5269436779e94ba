package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Rating;

/**
 * The power and current into every branch at both ends, per unit. An open or dead end carries zero; a flow that depends
 * on an unknown (NaN) voltage or injection is NaN.
 */
public final class BranchFlows {
    private final Network network;
    private final double[] vm;
    private final double[] pFrom;
    private final double[] qFrom;
    private final double[] pTo;
    private final double[] qTo;

    private BranchFlows(Network network, double[] vm) {
        this.network = network;
        this.vm = vm.clone();
        int count = network.branches().size();
        pFrom = new double[count];
        qFrom = new double[count];
        pTo = new double[count];
        qTo = new double[count];
    }

    /** The flows of a state given by bus, auxiliary buses included. The injections matter only to fused branches. */
    public static BranchFlows of(Circuit circuit, double[] vm, double[] va, double[] p, double[] q) {
        Network network = circuit.network();
        BranchFlows flows = new BranchFlows(network, vm);
        Complex[] voltage = new Complex[vm.length];
        double[] surplusP = new double[vm.length];
        double[] surplusQ = new double[vm.length];
        for (int bus = 0; bus < vm.length; bus++) {
            voltage[bus] = Complex.polar(vm[bus], va[bus]);
            surplusP[bus] = p[bus] - circuit.shunt(bus).re() * vm[bus] * vm[bus];
            surplusQ[bus] = q[bus] + circuit.shunt(bus).im() * vm[bus] * vm[bus];
        }
        for (int branch = 0; branch < flows.pFrom.length; branch++) {
            int from = network.fromBus(branch);
            int to = network.toBus(branch);
            flows.set(
                    branch,
                    circuit.twoPort(branch),
                    circuit.fromNode(branch) < 0 ? Complex.ZERO : voltage[from],
                    circuit.toNode(branch) < 0 ? Complex.ZERO : voltage[to]);
            surplusP[from] -= flows.pFrom[branch];
            surplusQ[from] -= flows.qFrom[branch];
            surplusP[to] -= flows.pTo[branch];
            surplusQ[to] -= flows.qTo[branch];
        }
        circuit.fusedFlows().route(surplusP, surplusQ, flows::passThrough);
        return flows;
    }

    public double pFrom(int branch) {
        return pFrom[branch];
    }

    public double qFrom(int branch) {
        return qFrom[branch];
    }

    public double pTo(int branch) {
        return pTo[branch];
    }

    public double qTo(int branch) {
        return qTo[branch];
    }

    /** The current's magnitude; {@link Network#baseAmperes} converts it. */
    public double iFrom(int branch) {
        return current(pFrom[branch], qFrom[branch], network.fromBus(branch));
    }

    /** The current's magnitude; {@link Network#baseAmperes} converts it. */
    public double iTo(int branch) {
        return current(pTo[branch], qTo[branch], network.toBus(branch));
    }

    /** The share of its rating that a branch carries, 1 being full; NaN if it has no rating. */
    public double loading(int branch) {
        Rating rating = network.branches().get(branch).rating();
        double loading = -1;
        if (rating.fromAmperes() > 0) {
            loading = iFrom(branch) * network.baseAmperes(network.fromBus(branch)) / rating.fromAmperes();
        }
        if (rating.toAmperes() > 0) {
            loading = Math.max(loading, iTo(branch) * network.baseAmperes(network.toBus(branch)) / rating.toAmperes());
        }
        if (rating.mva() > 0) {
            double power = Math.max(apparent(pFrom[branch], qFrom[branch]), apparent(pTo[branch], qTo[branch]));
            loading = Math.max(loading, power * network.baseMva() / rating.mva());
        }
        return loading < 0 ? Double.NaN : loading;
    }

    private void set(int branch, TwoPort port, Complex from, Complex to) {
        if (!from.isZero()) {
            Complex power = from.times(port.fromCurrent(from, to).conjugate());
            pFrom[branch] = power.re();
            qFrom[branch] = power.im();
        }
        if (!to.isZero()) {
            Complex power = to.times(port.toCurrent(from, to).conjugate());
            pTo[branch] = power.re();
            qTo[branch] = power.im();
        }
    }

    private void passThrough(int branch, double p, double q) {
        pFrom[branch] += p;
        qFrom[branch] += q;
        pTo[branch] -= p;
        qTo[branch] -= q;
    }

    private double current(double p, double q, int bus) {
        return p == 0 && q == 0 ? 0 : apparent(p, q) / vm[bus];
    }

    private static double apparent(double p, double q) {
        return Math.sqrt(p * p + q * q);
    }
}
