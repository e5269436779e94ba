package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.sparse.BlockMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The AC power flow of one circuit, by Newton's method. An iteration costs time in proportion to the factor's size,
 * which for a radial feeder is the number of nodes. Each solve starts from the last converged one. Taps and capacitors
 * stay as the circuit has them, and reactive limits are not enforced. Not thread-safe.
 *
 * <p>The equations are Kirchhoff's current law at each node. A multi-phase circuit is solved in just that form, with
 * rectangular voltages, since power and angle mean nothing at a neutral near zero volts. For a balanced circuit each
 * equation is multiplied into a power and each unknown turned into angle and magnitude, which suits generators that hold
 * a voltage and converges from further away in a heavily loaded grid.
 */
public final class NewtonRaphson {
    private static final int MAX_ITERATIONS = 40;
    private static final int MAX_FIXED_POINT_ITERATIONS = 200;
    private static final double TOLERANCE_PU = 1e-12;

    /** A mismatch cannot be computed more finely than a few roundings of the node's own admittance. */
    private static final double ROUNDING = 16 * Math.ulp(1.0);

    /** The most that an iteration may move an angle, a magnitude relative to itself, or a part of a voltage. */
    private static final double MAX_STEP = 0.5;

    /**
     * A load whose power jumps at an edge of its voltage range can leave the equations without a solution. After this
     * many iterations a load keeps its formula until its voltage has moved by {@link #REGIME_BAND_PU}.
     */
    private static final int FREE_ITERATIONS = 12;

    private static final double REGIME_BAND_PU = 0.005;
    private static final double LEAST_VM_PU = 1e-9;

    /** The relative change of voltage over which a load's slope is taken. */
    private static final double SLOPE_SPAN = 1e-6;

    private final Circuit circuit;
    private final Connections connections;
    private final boolean polar;
    private final Admittance y;
    private final VoltageControls controls;
    private final BlockMatrix jacobian;
    private final int[] slotOfEntry;
    private final int[] energised;
    private final double[] regime;
    private final double[] tolerance;
    private final double[] vm;
    private final double[] va;
    private final double[] re;
    private final double[] im;

    /** Two values a node: the current or power that the network takes, less what the appliances give. */
    private final double[] mismatch;

    private final double[] step;
    private boolean warm;
    private int iterations;

    public NewtonRaphson(Circuit circuit) {
        this.circuit = circuit;
        connections = circuit.connections();
        polar = !circuit.network().multiPhase();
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
        energised = IntStream.range(0, connections.count())
                .filter(circuit::energised)
                .toArray();
        regime = new double[connections.count()];
        vm = new double[nodes];
        va = new double[nodes];
        re = new double[nodes];
        im = new double[nodes];
        mismatch = new double[2 * nodes];
        step = new double[2 * nodes];
    }

    /**
     * Solves a load case. If a warm start fails, it tries once more from the no-load voltages. If that fails in a
     * multi-phase circuit, it repeatedly solves with the loads as impedances, which is slow but also settles a star
     * point that only loads hold.
     */
    public BusState solve(LoadCase loads) {
        warm = (warm && iterate(loads, false, true))
                || iterate(loads, true, true)
                || (!polar && iterate(loads, true, false));
        return state(loads);
    }

    private boolean iterate(LoadCase loads, boolean cold, boolean exactSlopes) {
        start(loads, cold);
        int limit = exactSlopes ? MAX_ITERATIONS : MAX_FIXED_POINT_ITERATIONS;
        iterations = 0;
        linearise(loads, exactSlopes);
        while (!balanced() && iterations < limit && advance()) {
            iterations++;
            linearise(loads, exactSlopes);
        }
        return balanced();
    }

    private void start(LoadCase loads, boolean cold) {
        if (cold) {
            Arrays.setAll(vm, circuit::startVm);
            Arrays.setAll(va, circuit::startVa);
        }
        controls.impose(loads, vm);
        if (cold && polar) {
            circuit.noLoad().reconcile(vm, va, controls::holdsMagnitude);
        }
        for (int node = 0; node < vm.length; node++) {
            if (cold || controls.holdsMagnitude(node)) {
                toRectangular(node);
            }
        }
    }

    /** Computes the mismatch and its Jacobian. */
    private void linearise(LoadCase loads, boolean exactSlopes) {
        jacobian.clear();
        for (int node = 0; node < vm.length; node++) {
            lineariseNetwork(node);
        }
        for (int connection : energised) {
            lineariseAppliances(loads, connection, exactSlopes);
        }
        for (int node = 0; node < vm.length; node++) {
            int diagonal = slotOfEntry[y.diagonal()[node]];
            if (polar) {
                double p = re[node] * mismatch[2 * node] + im[node] * mismatch[2 * node + 1];
                double q = im[node] * mismatch[2 * node] - re[node] * mismatch[2 * node + 1];
                mismatch[2 * node] = p;
                mismatch[2 * node + 1] = q;
                stamp(node, diagonal, -q, p, p, q);
            }
            // The equation of a held quantity says that it does not move.
            jacobian.add(diagonal, controls.holdsAngle(node) ? 1 : 0, 0, 0, controls.holdsMagnitude(node) ? 1 : 0);
        }
        for (Thevenin thevenin : controls.thevenins) {
            int node = circuit.nodeOf(thevenin.bus());
            Thevenin.Injection injection = thevenin.inject(loads, vm[node], va[node]);
            Complex byAngle = injection.byAngle().times(-1);
            Complex byMagnitude = injection.byMagnitude().times(-vm[node]);
            mismatch[2 * node] -= injection.power().re();
            mismatch[2 * node + 1] -= injection.power().im();
            stamp(node, jacobian.slot(node, node), byAngle.re(), byMagnitude.re(), byAngle.im(), byMagnitude.im());
        }
    }

    private void lineariseNetwork(int node) {
        double currentRe = 0;
        double currentIm = 0;
        for (int entry = y.rowStart()[node]; entry < y.rowStart()[node + 1]; entry++) {
            int other = y.column()[entry];
            double g = y.g()[entry];
            double b = y.b()[entry];
            currentRe += g * re[other] - b * im[other];
            currentIm += g * im[other] + b * re[other];
            stampCurrent(node, other, slotOfEntry[entry], g, -b, b, g);
        }
        mismatch[2 * node] = currentRe;
        mismatch[2 * node + 1] = currentIm;
    }

    /** A connection injects the current w U, where U is the voltage across it and w = conj(S(|U|)) / |U|². */
    private void lineariseAppliances(LoadCase loads, int connection, boolean exactSlopes) {
        Complex across = across(connection);
        double m = Math.max(LEAST_VM_PU, across.abs());
        if (iterations <= FREE_ITERATIONS || Math.abs(m - regime[connection]) > REGIME_BAND_PU) {
            regime[connection] = m;
        }
        Complex w = admittance(loads, connection, m);
        if (w.isZero()) {
            return;
        }
        Complex slope = w.times(exactSlopes ? -2 / m : 0);
        if (exactSlopes && loads.dependsOnVoltage(connection)) {
            double h = SLOPE_SPAN * m;
            slope = admittance(loads, connection, m + h)
                    .minus(admittance(loads, connection, m - h))
                    .times(0.5 / h);
        }
        Complex current = w.times(across);
        Complex radial = slope.times(across).times(1 / m);
        int[] ends = {circuit.nodeOf(connections.from(connection)), circuit.nodeOf(connections.to(connection))};
        for (int i = 0; i < 2 && ends[i] >= 0; i++) {
            mismatch[2 * ends[i]] += i == 0 ? -current.re() : current.re();
            mismatch[2 * ends[i] + 1] += i == 0 ? -current.im() : current.im();
            for (int j = 0; j < 2 && ends[j] >= 0; j++) {
                double sign = i == j ? -1 : 1;
                stampCurrent(
                        ends[i],
                        ends[j],
                        jacobian.slot(ends[i], ends[j]),
                        sign * (w.re() + radial.re() * across.re()),
                        sign * (-w.im() + radial.re() * across.im()),
                        sign * (w.im() + radial.im() * across.re()),
                        sign * (w.re() + radial.im() * across.im()));
            }
        }
    }

    private Complex admittance(LoadCase loads, int connection, double m) {
        return loads.injection(connection, m, regime[connection]).conjugate().times(1 / (m * m));
    }

    /** Adds the block [a b; c d]: the derivatives of a node's current by the real and imaginary voltage of another. */
    private void stampCurrent(int node, int other, int slot, double a, double b, double c, double d) {
        if (!polar) {
            stamp(node, slot, a, b, c, d);
            return;
        }
        double reByAngle = b * re[other] - a * im[other];
        double imByAngle = d * re[other] - c * im[other];
        double reByMagnitude = a * re[other] + b * im[other];
        double imByMagnitude = c * re[other] + d * im[other];
        stamp(
                node,
                slot,
                re[node] * reByAngle + im[node] * imByAngle,
                re[node] * reByMagnitude + im[node] * imByMagnitude,
                im[node] * reByAngle - re[node] * imByAngle,
                im[node] * reByMagnitude - re[node] * imByMagnitude);
    }

    /** Adds a block to a node's equations, but for those that a held voltage replaces. */
    private void stamp(int node, int slot, double a, double b, double c, double d) {
        if (!controls.holdsMagnitude(node)) {
            jacobian.add(slot, a, b, c, d);
        } else if (!controls.holdsAngle(node)) {
            jacobian.add(slot, a, b, 0, 0);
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
            if (polar) {
                va[node] -= share * step[2 * node];
                vm[node] -= share * step[2 * node + 1] * vm[node];
                toRectangular(node);
            } else {
                re[node] -= share * step[2 * node];
                im[node] -= share * step[2 * node + 1];
            }
        }
        return true;
    }

    private void toRectangular(int node) {
        re[node] = vm[node] * StrictMath.cos(va[node]);
        im[node] = vm[node] * StrictMath.sin(va[node]);
    }

    private Complex voltage(int terminal) {
        int node = circuit.nodeOf(terminal);
        return node < 0 ? Complex.ZERO : new Complex(re[node], im[node]);
    }

    private Complex across(int connection) {
        return voltage(connections.from(connection)).minus(voltage(connections.to(connection)));
    }

    private BusState state(LoadCase loads) {
        int count = circuit.terminals().count();
        BusState state = new BusState(
                warm, iterations, new double[count], new double[count], new double[count], new double[count]);
        for (int terminal = 0; terminal < count; terminal++) {
            int node = circuit.nodeOf(terminal);
            if (node >= 0) {
                state.vm()[terminal] = polar ? vm[node] : voltage(terminal).abs();
                state.va()[terminal] = polar ? va[node] : voltage(terminal).angle();
            }
        }
        for (int connection : energised) {
            Complex across = across(connection);
            Complex power = loads.injection(connection, across.abs(), regime[connection]);
            int to = connections.to(connection);
            if (to >= 0 && !across.isZero()) {
                Complex returned = power.times(voltage(to)).over(across);
                inject(state, to, returned.times(-1));
                power = power.plus(returned);
            }
            inject(state, connections.from(connection), power);
        }
        for (Thevenin thevenin : controls.thevenins) {
            int bus = thevenin.bus();
            inject(
                    state,
                    bus,
                    thevenin.inject(loads, state.vm()[bus], state.va()[bus]).power());
        }
        controls.cover(this::lackingPower, state.p(), state.q());
        for (int element = circuit.firstSourceElement(); element < circuit.elementCount(); element++) {
            deliver(state, circuit.primitive(element));
        }
        return state;
    }

    private Complex lackingPower(int node) {
        Complex lacking = new Complex(mismatch[2 * node], mismatch[2 * node + 1]);
        return polar ? lacking : new Complex(re[node], im[node]).times(lacking.conjugate());
    }

    /** Counts what comes out of a source's impedance as an injection at its bus. */
    private void deliver(BusState state, Primitive source) {
        for (int wire = source.size() / 2; wire < source.size(); wire++) {
            Complex current = Complex.ZERO;
            for (int other = 0; other < source.size(); other++) {
                current = current.minus(source.get(wire, other).times(voltage(source.terminal()[other])));
            }
            inject(
                    state,
                    source.terminal()[wire],
                    voltage(source.terminal()[wire]).times(current.conjugate()));
        }
    }

    private static void inject(BusState state, int terminal, Complex power) {
        state.p()[terminal] += power.re();
        state.q()[terminal] += power.im();
    }
}
