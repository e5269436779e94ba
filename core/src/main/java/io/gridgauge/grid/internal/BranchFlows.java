package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.internal.element.Element;

/**
 * The power and current into every branch, per unit: in total at both ends, and by terminal. A conductor's power is
 * against ground. An open or dead end carries zero; a flow that depends on an unknown (NaN) voltage or injection is NaN.
 */
public final class BranchFlows {
    private final Circuit circuit;
    private final Network network;
    private final Terminals terminals;

    /** The voltages, by terminal. */
    private final double[] re;

    private final double[] im;

    /** Where each element's wires start in {@code wireP} and {@code wireQ}. */
    private final int[] firstWire;

    private final double[] wireP;
    private final double[] wireQ;

    private BranchFlows(Circuit circuit, double[] vm, double[] va) {
        this.circuit = circuit;
        network = circuit.network();
        terminals = circuit.terminals();
        re = new double[vm.length];
        im = new double[vm.length];
        for (int terminal = 0; terminal < vm.length; terminal++) {
            re[terminal] = vm[terminal] * StrictMath.cos(va[terminal]);
            im[terminal] = vm[terminal] * StrictMath.sin(va[terminal]);
        }
        firstWire = new int[circuit.firstSourceElement() + 1];
        for (int element = 0; element < circuit.firstSourceElement(); element++) {
            firstWire[element + 1] =
                    firstWire[element] + circuit.primitive(element).size();
        }
        wireP = new double[firstWire[circuit.firstSourceElement()]];
        wireQ = new double[wireP.length];
    }

    /**
     * The flows of a state given by terminal, as in {@link BusState}. The injections matter only to fused branches, and
     * the inner terminals of sources not at all.
     */
    public static BranchFlows of(Circuit circuit, double[] vm, double[] va, double[] p, double[] q) {
        BranchFlows flows = new BranchFlows(circuit, vm, va);
        double[] surplusP = p.clone();
        double[] surplusQ = q.clone();
        for (int element = 0; element < circuit.firstSourceElement(); element++) {
            flows.compute(element, surplusP, surplusQ);
        }
        circuit.fusedFlows().route(surplusP, surplusQ, flows::passThrough);
        return flows;
    }

    public double pFrom(int branch) {
        return total(wireP, branch, network.fromBus(branch));
    }

    public double qFrom(int branch) {
        return total(wireQ, branch, network.fromBus(branch));
    }

    public double pTo(int branch) {
        return total(wireP, branch, network.toBus(branch));
    }

    public double qTo(int branch) {
        return total(wireQ, branch, network.toBus(branch));
    }

    /** The mean magnitude of the phases' currents; {@link Network#baseAmperes} converts it. */
    public double iFrom(int branch) {
        return meanCurrent(branch, network.fromBus(branch));
    }

    /** The mean magnitude of the phases' currents; {@link Network#baseAmperes} converts it. */
    public double iTo(int branch) {
        return meanCurrent(branch, network.toBus(branch));
    }

    /** Whether a branch has a wire on a terminal. */
    public boolean touches(int branch, int terminal) {
        for (int at : circuit.primitive(branch).terminal()) {
            if (at == terminal) {
                return true;
            }
        }
        return false;
    }

    /** The power into a branch from a terminal. */
    public Complex power(int branch, int terminal) {
        int[] at = circuit.primitive(branch).terminal();
        double p = 0;
        double q = 0;
        for (int wire = 0; wire < at.length; wire++) {
            if (at[wire] == terminal) {
                p += wireP[firstWire[branch] + wire];
                q += wireQ[firstWire[branch] + wire];
            }
        }
        return new Complex(p, q);
    }

    /** The current into a branch from a terminal. */
    public Complex current(int branch, int terminal) {
        Complex power = power(branch, terminal);
        return power.isZero()
                ? power
                : power.over(new Complex(re[terminal], im[terminal])).conjugate();
    }

    /**
     * The current into a multi-phase branch from the neutral of one of its buses. If it has no wire there, what its other
     * wires leave to return through the ground and through neutrals that the model has reduced away.
     */
    public Complex neutralCurrent(int branch, int bus) {
        int neutral = terminals.neutral(bus);
        if (neutral >= 0 && touches(branch, neutral)) {
            return current(branch, neutral);
        }
        Complex rest = Complex.ZERO;
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            rest = rest.minus(current(branch, terminal));
        }
        return rest;
    }

    /** The share of its rating that a branch's worst conductor carries, 1 being full; NaN if it has no rating. */
    public double loading(int branch) {
        Rating rating = network.branches().get(branch).rating();
        if (rating.equals(Rating.NONE)) {
            return Double.NaN;
        }
        double loading = Math.max(
                loading(branch, network.fromBus(branch), rating.fromAmperes(), rating),
                loading(branch, network.toBus(branch), rating.toAmperes(), rating));
        return loading < 0 ? Double.NaN : loading;
    }

    private double loading(int branch, int bus, double amperes, Rating rating) {
        double loading = -1;
        int conductors = 0;
        double worstPower = 0;
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            if (touches(branch, terminal)) {
                conductors++;
                worstPower = Math.max(worstPower, power(branch, terminal).abs());
                if (amperes > 0) {
                    loading = Math.max(loading, current(branch, terminal).abs() * network.baseAmperes(bus) / amperes);
                }
            }
        }
        if (rating.mva() > 0) {
            // Where no rated current judges the worst conductor, each has an equal share of the rated power.
            double power = rating.fromAmperes() > 0
                    ? new Complex(total(wireP, branch, bus), total(wireQ, branch, bus)).abs()
                    : conductors * worstPower;
            loading = Math.max(loading, power * network.baseMva() / rating.mva());
        }
        return loading;
    }

    private void compute(int element, double[] surplusP, double[] surplusQ) {
        Primitive y = circuit.primitive(element);
        int[] at = y.terminal();
        long live = 0;
        for (int wire = 0; wire < at.length; wire++) {
            live |= circuit.wireNode(element, wire) >= 0 ? 1L << wire : 0;
        }
        for (int row = 0; row < at.length; row++) {
            if (!Element.has(live, row)) {
                continue;
            }
            double currentRe = 0;
            double currentIm = 0;
            for (int column = 0; column < at.length; column++) {
                if (Element.has(live, column)) {
                    double g = y.g()[row * at.length + column];
                    double b = y.b()[row * at.length + column];
                    currentRe += g * re[at[column]] - b * im[at[column]];
                    currentIm += g * im[at[column]] + b * re[at[column]];
                }
            }
            int wire = firstWire[element] + row;
            wireP[wire] = re[at[row]] * currentRe + im[at[row]] * currentIm;
            wireQ[wire] = im[at[row]] * currentRe - re[at[row]] * currentIm;
            surplusP[at[row]] -= wireP[wire];
            surplusQ[at[row]] -= wireQ[wire];
        }
    }

    private void passThrough(int branch, int wire, double p, double q) {
        int from = firstWire[branch] + wire;
        int to = from + circuit.primitive(branch).size() / 2;
        wireP[from] += p;
        wireQ[from] += q;
        wireP[to] -= p;
        wireQ[to] -= q;
    }

    private double total(double[] byWire, int branch, int bus) {
        int[] at = circuit.primitive(branch).terminal();
        double sum = 0;
        for (int wire = 0; wire < at.length; wire++) {
            sum += (at[wire] >= 0 && terminals.bus(at[wire]) == bus) ? byWire[firstWire[branch] + wire] : 0;
        }
        return sum;
    }

    /** Over the phases or, if the branch has none at that bus, over whatever conductors it has. */
    private double meanCurrent(int branch, int bus) {
        double sum = 0;
        int count = 0;
        for (int terminal = terminals.first(bus); terminal < terminals.first(bus + 1); terminal++) {
            if ((terminals.isPhase(terminal) || count == 0) && touches(branch, terminal)) {
                sum += current(branch, terminal).abs();
                count++;
            }
        }
        return sum / Math.max(1, count);
    }
}
