package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import java.util.Arrays;

/**
 * The AC power flow of one circuit, by Newton's method in polar form. An iteration costs time in proportion to the
 * factor's size, which for a radial feeder is the number of buses. Each solve starts from the last converged one.
 * Reactive limits are not enforced. Not thread-safe.
 */
public final class NewtonRaphson {
    private static final int MAX_ITERATIONS = 40;
    private static final double TOLERANCE_PU = 1e-12;

    /** A mismatch cannot be computed more finely than a few roundings of the node's own admittance. */
    private static final double ROUNDING = 16 * Math.ulp(1.0);

    /** The most that an iteration may move an angle, or a magnitude relative to itself. */
    private static final double MAX_STEP = 0.5;

    private final Circuit circuit;
    private final Admittance y;
    private final VoltageControls controls;
    private final BlockMatrix jacobian;
    private final int[] slotOfEntry;
    private final double[] tolerance;
    private final double[] vm;
    private final double[] va;
    private final double[] re;
    private final double[] im;

    /** Two values a node: the p and q that the network takes, less those that the appliances give. */
    private final double[] mismatch;

    private final double[] step;
    private boolean warm;

    public NewtonRaphson(Circuit circuit) {
        this.circuit = circuit;
        y = circuit.admittance();
        controls = new VoltageControls(circuit);
        jacobian = new BlockMatrix(circuit.factor());
        int nodes = circuit.nodeCount();
        slotOfEntry = new int[y.column().length];
        tolerance = new double[nodes];
        Arrays.fill(tolerance, TOLERANCE_PU);
        for (int node = 0; node < nodes; node++) {
            for (int entry = y.rowStart()[node]; entry < y.rowStart()[node + 1]; entry++) {
                slotOfEntry[entry] = jacobian.slot(node, y.column()[entry]);
                tolerance[node] += ROUNDING * (Math.abs(y.g()[entry]) + Math.abs(y.b()[entry]));
            }
        }
        for (Thevenin thevenin : controls.thevenins) {
            tolerance[circuit.nodeOf(thevenin.bus())] +=
                    ROUNDING * thevenin.admittance().abs();
        }
        vm = new double[nodes];
        va = new double[nodes];
        re = new double[nodes];
        im = new double[nodes];
        mismatch = new double[2 * nodes];
        step = new double[2 * nodes];
    }

    /** Solves a load case. If a warm start fails, it tries once more from the no-load voltages. */
    public BusState solve(LoadCase loads) {
        boolean wasWarm = warm;
        if (warm) {
            controls.impose(loads, vm);
        } else {
            startCold(loads);
        }
        int iterations = 0;
        linearise(loads);
        while (!balanced() && iterations++ < MAX_ITERATIONS && advance()) {
            linearise(loads);
        }
        warm = balanced();
        return wasWarm && !warm ? solve(loads) : state(loads, Math.min(iterations, MAX_ITERATIONS));
    }

    private void startCold(LoadCase loads) {
        Arrays.setAll(vm, circuit::startVm);
        Arrays.setAll(va, circuit::startVa);
        controls.impose(loads, vm);
        circuit.noLoad().reconcile(vm, va, controls::holdsMagnitude);
    }

    /** Computes the mismatch, and its Jacobian by the angles and the relative changes of magnitude. */
    private void linearise(LoadCase loads) {
        jacobian.clear();
        for (int node = 0; node < vm.length; node++) {
            re[node] = vm[node] * Math.cos(va[node]);
            im[node] = vm[node] * Math.sin(va[node]);
        }
        for (int node = 0; node < vm.length; node++) {
            lineariseNetwork(node);
        }
        for (int bus = 0; bus < circuit.network().buses().size(); bus++) {
            int node = circuit.nodeOf(bus);
            if (node >= 0) {
                double v = vm[node];
                mismatch[2 * node] -= loads.p(bus, v);
                mismatch[2 * node + 1] -= loads.q(bus, v);
                stamp(node, y.diagonal()[node], 0, -v * loads.pSlope(bus, v), 0, -v * loads.qSlope(bus, v));
            }
        }
        for (Thevenin thevenin : controls.thevenins) {
            int node = circuit.nodeOf(thevenin.bus());
            Thevenin.Injection injection = thevenin.inject(loads, vm[node], va[node]);
            Complex byAngle = injection.byAngle().times(-1);
            Complex byMagnitude = injection.byMagnitude().times(-vm[node]);
            mismatch[2 * node] -= injection.power().re();
            mismatch[2 * node + 1] -= injection.power().im();
            stamp(node, y.diagonal()[node], byAngle.re(), byMagnitude.re(), byAngle.im(), byMagnitude.im());
        }
    }

    private void lineariseNetwork(int node) {
        double p = 0;
        double q = 0;
        for (int entry = y.rowStart()[node]; entry < y.rowStart()[node + 1]; entry++) {
            int other = y.column()[entry];
            double currentRe = y.g()[entry] * re[other] - y.b()[entry] * im[other];
            double currentIm = y.g()[entry] * im[other] + y.b()[entry] * re[other];
            double termP = re[node] * currentRe + im[node] * currentIm;
            double termQ = im[node] * currentRe - re[node] * currentIm;
            stamp(node, entry, termQ, termP, -termP, termQ);
            p += termP;
            q += termQ;
        }
        stamp(node, y.diagonal()[node], -q, p, p, q);
        mismatch[2 * node] = p;
        mismatch[2 * node + 1] = q;
        // The equation of a held quantity says that it does not move.
        double heldAngle = controls.holdsAngle(node) ? 1 : 0;
        double heldMagnitude = controls.holdsMagnitude(node) ? 1 : 0;
        jacobian.add(slotOfEntry[y.diagonal()[node]], heldAngle, 0, 0, heldMagnitude);
    }

    /** Adds derivatives of a node's power, but for the equations that a held voltage replaces. */
    private void stamp(int node, int entry, double pByVa, double pByVm, double qByVa, double qByVm) {
        if (!controls.holdsMagnitude(node)) {
            jacobian.add(slotOfEntry[entry], pByVa, pByVm, qByVa, qByVm);
        } else if (!controls.holdsAngle(node)) {
            jacobian.add(slotOfEntry[entry], pByVa, pByVm, 0, 0);
        }
    }

    /** The mismatch of one equation, or zero where a held voltage covers it. */
    private double residual(int equation) {
        int node = equation / 2;
        boolean held = equation % 2 == 0 ? controls.holdsAngle(node) : controls.holdsMagnitude(node);
        return held ? 0 : mismatch[equation];
    }

    private boolean balanced() {
        for (int equation = 0; equation < mismatch.length; equation++) {
            if (!(Math.abs(residual(equation)) <= tolerance[equation / 2])) {
                return false;
            }
        }
        return true;
    }

    /** Takes one step, unless the Jacobian is singular. */
    private boolean advance() {
        Arrays.setAll(step, this::residual);
        jacobian.factorise();
        jacobian.solve(step);
        double longest = MAX_STEP;
        for (double change : step) {
            longest = Math.max(longest, Math.abs(change));
        }
        if (!Double.isFinite(longest)) {
            return false;
        }
        double share = MAX_STEP / longest;
        for (int node = 0; node < vm.length; node++) {
            va[node] -= share * step[2 * node];
            vm[node] -= share * step[2 * node + 1] * vm[node];
        }
        return true;
    }

    private BusState state(LoadCase loads, int iterations) {
        int buses = circuit.network().buses().size();
        BusState state = new BusState(
                warm, iterations, new double[buses], new double[buses], new double[buses], new double[buses]);
        for (int bus = 0; bus < buses; bus++) {
            int node = circuit.nodeOf(bus);
            if (node >= 0) {
                state.vm()[bus] = vm[node];
                state.va()[bus] = va[node];
                state.p()[bus] = loads.p(bus, vm[node]);
                state.q()[bus] = loads.q(bus, vm[node]);
            }
        }
        for (Thevenin thevenin : controls.thevenins) {
            int bus = thevenin.bus();
            Complex power =
                    thevenin.inject(loads, state.vm()[bus], state.va()[bus]).power();
            state.p()[bus] += power.re();
            state.q()[bus] += power.im();
        }
        controls.cover(mismatch, state.p(), state.q());
        return state;
    }
}
