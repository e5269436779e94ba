package io.gridgauge.estimation.internal.paper;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.paper.Impedance.Phasors;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Admittance;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.solver.internal.objective.SliceLoss;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The paper's physics for one slice: half the sum of the squared residuals φ₁, φ₂ and φ₃ of the power flow, linearised
 * at the no-load voltage w = −Y_LL⁻¹ Y_L0 v₀.
 *
 * <p>With Δv = Y_LL⁻¹ diag(w̄)⁻¹ (p − jq), the paper's B₁p + B₂q is Re Δv, B₃p + B₄q is Im Δv, and C₁p + C₂q is
 * Re(w̄ Δv)/|w|. So one sparse solve applies all six matrices, and none is ever formed. Sources are taken to be at
 * their set points. A dead bus has no residuals. Not thread-safe.
 */
public final class Linearisation implements SliceLoss {
    private final Circuit circuit;
    private final TensorLayout layout;
    private final Impedance impedance;

    /** The live sites, and the node of each. */
    private final int[] live;

    private final int[] nodeOf;

    /** By node: w, w/|w|, and 1/w̄ for a power on the tensor's base. */
    private final Phasors noLoad;

    private final Phasors unit;
    private final Phasors perPower;

    private final Phasors work;
    private final double[] offset;
    private final double[] pull;

    /** Takes the full layout, of five rows. */
    public Linearisation(Circuit circuit, TensorLayout layout) {
        this.circuit = circuit;
        this.layout = layout;
        live = IntStream.range(0, layout.sites())
                .filter(site -> circuit.nodeOf(layout.bus(site)) >= 0)
                .toArray();
        nodeOf = Arrays.stream(live)
                .map(site -> circuit.nodeOf(layout.bus(site)))
                .toArray();
        int nodes = circuit.nodeCount();
        noLoad = new Phasors(nodes);
        unit = new Phasors(nodes);
        perPower = new Phasors(nodes);
        work = new Phasors(nodes);
        impedance = new Impedance(circuit, holdSources());
        solveNoLoad();
        offset = new double[layout.sliceSize()];
        for (int i = 0; i < live.length; i++) {
            setVoltageRows(offset, i, noLoad);
        }
        pull = Arrays.stream(offset).map(value -> -value).toArray();
        applyTransposed(pull);
    }

    private boolean[] holdSources() {
        boolean[] held = new boolean[circuit.nodeCount()];
        for (int bus : sources()) {
            int node = circuit.nodeOf(bus);
            Nameplate source = circuit.network().nameplate(bus);
            if (!held[node]) {
                held[node] = true;
                noLoad.set(
                        node,
                        source.vmPu() * StrictMath.cos(source.vaRad()),
                        source.vmPu() * StrictMath.sin(source.vaRad()));
            }
        }
        return held;
    }

    private int[] sources() {
        Network network = circuit.network();
        return IntStream.range(0, network.buses().size())
                .filter(bus -> network.nameplate(bus).role() == Nameplate.Role.SOURCE && circuit.nodeOf(bus) >= 0)
                .toArray();
    }

    private void solveNoLoad() {
        for (int node = 0; node < circuit.nodeCount(); node++) {
            Complex current = currentAt(node, noLoad);
            work.set(node, -current.re(), -current.im());
        }
        impedance.apply(work);
        for (int node = 0; node < circuit.nodeCount(); node++) {
            Complex w = new Complex(noLoad.re[node] + work.re[node], noLoad.im[node] + work.im[node]);
            Complex inverse = w.conjugate().inverse().times(1 / layout.scale(layout.index(Row.P, 0)));
            noLoad.set(node, w.re(), w.im());
            unit.set(node, w.re() / w.abs(), w.im() / w.abs());
            perPower.set(node, inverse.re(), inverse.im());
        }
    }

    private Complex currentAt(int node, Phasors voltages) {
        Admittance y = circuit.admittance();
        Complex sum = Complex.ZERO;
        for (int e = y.rowStart()[node]; e < y.rowStart()[node + 1]; e++) {
            int other = y.column()[e];
            sum = sum.plus(new Complex(y.g()[e], y.b()[e]).times(new Complex(voltages.re[other], voltages.im[other])));
        }
        return sum;
    }

    Circuit circuit() {
        return circuit;
    }

    /** Three for each live site. */
    int residualCount() {
        return 3 * live.length;
    }

    /** The largest |Δv| when every p and q is 1. */
    double largestSwing() {
        double[] ones = new double[layout.sliceSize()];
        Arrays.fill(ones, 1);
        voltageRise(ones);
        return Arrays.stream(nodeOf)
                .mapToDouble(node -> new Complex(work.re[node], work.im[node]).abs())
                .max()
                .orElse(0);
    }

    /** φ₁, φ₂ and φ₃ of a slice, in the places of Re v, Im v and |v|. The rest is zero. */
    public double[] residuals(double[] slice) {
        double[] residuals = new double[slice.length];
        applyLinearPart(slice, residuals);
        Arrays.setAll(residuals, i -> residuals[i] + offset[i]);
        return residuals;
    }

    @Override
    public void curvature(double[] x, double[] out) {
        applyLinearPart(x, out);
        applyTransposed(out);
    }

    @Override
    public double[] pull(double[] spare) {
        return pull;
    }

    @Override
    public double constant() {
        double sum = 0;
        for (int node : nodeOf) {
            sum += noLoad.re[node] * noLoad.re[node] + noLoad.im[node] * noLoad.im[node];
        }
        return sum;
    }

    private void applyLinearPart(double[] x, double[] out) {
        voltageRise(x);
        Arrays.fill(out, 0, layout.sliceSize(), 0);
        int sites = layout.sites();
        for (int i = 0; i < live.length; i++) {
            setVoltageRows(out, i, work);
            int site = live[i];
            out[site] -= x[site];
            out[sites + site] -= x[sites + site];
            out[2 * sites + site] -= x[2 * sites + site];
        }
    }

    /** Writes a phasor's real part, its imaginary part, and its part along w. */
    private void setVoltageRows(double[] out, int i, Phasors v) {
        int node = nodeOf[i];
        out[layout.index(Row.RE_V, live[i])] = v.re[node];
        out[layout.index(Row.IM_V, live[i])] = v.im[node];
        out[layout.index(Row.VM, live[i])] = unit.re[node] * v.re[node] + unit.im[node] * v.im[node];
    }

    /** Leaves Δv in {@code work}. */
    private void voltageRise(double[] x) {
        clearWork();
        for (int i = 0; i < live.length; i++) {
            work.re[nodeOf[i]] += x[layout.index(Row.P, live[i])];
            work.im[nodeOf[i]] -= x[layout.index(Row.Q, live[i])];
        }
        multiplyByPerPower();
        impedance.apply(work);
    }

    /** Applies the linear part's transpose to residuals, in place. {@code work} holds conjugates throughout. */
    private void applyTransposed(double[] r) {
        clearWork();
        int sites = layout.sites();
        for (int i = 0; i < live.length; i++) {
            int site = live[i];
            int node = nodeOf[i];
            work.re[node] += r[site] + unit.re[node] * r[2 * sites + site];
            work.im[node] -= r[sites + site] + unit.im[node] * r[2 * sites + site];
        }
        impedance.applyTransposed(work);
        multiplyByPerPower();
        for (int i = 0; i < 3 * sites; i++) {
            r[i] = -r[i];
        }
        for (int i = 0; i < live.length; i++) {
            r[layout.index(Row.P, live[i])] = work.re[nodeOf[i]];
            r[layout.index(Row.Q, live[i])] = work.im[nodeOf[i]];
        }
    }

    private void multiplyByPerPower() {
        for (int node = 0; node < work.re.length; node++) {
            work.multiply(node, perPower.re[node], perPower.im[node]);
        }
    }

    private void clearWork() {
        Arrays.fill(work.re, 0);
        Arrays.fill(work.im, 0);
    }

    /**
     * Fills in the sources, which the tensor lacks: their set points, and the power that balances the slice's injections
     * in the linear model. That leaves out the losses. Of several sources on one node, the first takes it all.
     */
    void writeSources(double[] slice, Solution solution) {
        voltageRise(slice);
        Arrays.setAll(work.re, node -> work.re[node] + noLoad.re[node]);
        Arrays.setAll(work.im, node -> work.im[node] + noLoad.im[node]);
        Phasors sitePower = new Phasors(circuit.nodeCount());
        for (int i = 0; i < live.length; i++) {
            sitePower.re[nodeOf[i]] += layout.valuePu(slice, Row.P, live[i]);
            sitePower.im[nodeOf[i]] += layout.valuePu(slice, Row.Q, live[i]);
        }
        boolean[] supplied = new boolean[circuit.nodeCount()];
        for (int bus : sources()) {
            int node = circuit.nodeOf(bus);
            Complex voltage = new Complex(noLoad.re[node], noLoad.im[node]);
            Complex power = voltage.times(currentAt(node, work).conjugate());
            solution.vm[bus] = voltage.abs();
            solution.va[bus] = voltage.angle();
            solution.p[bus] = supplied[node] ? 0 : power.re() - sitePower.re[node];
            solution.q[bus] = supplied[node] ? 0 : power.im() - sitePower.im[node];
            supplied[node] = true;
        }
    }
}
