package io.gridgauge.estimation.internal.fit;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.measurement.FlowEquation;
import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.measurement.MeterPlacement;
import io.gridgauge.estimation.internal.measurement.VoltageAngle;
import io.gridgauge.estimation.internal.measurement.VoltageMagnitude;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.sparse.Blocks;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Circuit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Fits a prior and a step's meters on one circuit. It can be used again and again, and carries over only its voltages. */
public final class Fit {
    /** The variance that pins an island's reference angle. */
    private static final double REFERENCE_VARIANCE = 1e-20;

    /** Below these redundancies a residual is rounding error. Equations lose more digits than injections do. */
    private static final double LEAST_EQUATION_REDUNDANCY = 1e-5;

    private static final double LEAST_SERIES_REDUNDANCY = 1e-11;

    /** How a fit ended. */
    public enum Convergence {
        CONVERGED,
        OUT_OF_ITERATIONS,
        SINGULAR
    }

    public final NodeLayout layout;
    public final Posterior posterior;
    public final MeterPlacement placement;
    final GaussNewton solver;
    final PowerSums sums;

    /** Of the last solve: those of the meters in use, of the held voltages and of the sources' angles. */
    final List<MeasurementEquation> equations = new ArrayList<>();

    final List<MeasurementEquation> heldEquations = new ArrayList<>();

    private final List<SourceAngle> sourceAngles = new ArrayList<>();
    private final Map<Integer, VoltageMagnitude> heldByTerminal = new HashMap<>();

    private final Map<Integer, List<FlowEquation>> flows = new HashMap<>();

    /** Whether the voltages are those of a converged fit. */
    private boolean warm;

    /** @param reference the node whose angle, where it is read, takes the place of this equation */
    private record SourceAngle(MeasurementEquation equation, int reference) {}

    public Fit(NodeLayout layout, int factors) {
        this.layout = layout;
        placement = new MeterPlacement(layout);
        solver = new GaussNewton(layout, factors);
        posterior = new Posterior(solver);
        sums = new PowerSums(solver);
        Circuit circuit = layout.circuit;
        for (int c : layout.active) {
            int terminal = layout.connections.from(c), node = circuit.nodeOf(terminal);
            boolean first = circuit.referenceBus(circuit.islandOf(node)) == layout.connections.bus(c);
            boolean forms = first && circuit.gridFormed(circuit.islandOf(node));
            if (layout.connections.nameplate(c).role() == Nameplate.Role.SOURCE || forms) {
                double variance = first ? REFERENCE_VARIANCE : Tuning.Sources.ANGLE_SIGMA * Tuning.Sources.ANGLE_SIGMA;
                int reference =
                        layout.terminals.multiPhase() ? -1 : layout.node(circuit.referenceBus(circuit.islandOf(node)));
                sourceAngles.add(new SourceAngle(
                        new VoltageAngle(layout.node(terminal), -1).aim(circuit.startVa(node), variance), reference));
            }
        }
    }

    public int factors() {
        return solver.border.value.length;
    }

    /** Makes the next solve start from {@link #voltages()} of this switching, or from no load if there are none. */
    public void startFrom(double[] voltages) {
        warm = voltages.length == 2 * layout.circuit.nodeCount();
        solver.iterations = 0;
        if (warm) {
            solver.voltages.set(layout, voltages);
        }
    }

    /** The voltages, for a later start; empty unless the fit converged. */
    public double[] voltages() {
        return warm ? solver.voltages.toArray(layout) : new double[0];
    }

    public boolean isWarm() {
        return warm;
    }

    /** Since {@link #startFrom}. */
    public int iterations() {
        return solver.iterations;
    }

    /** Fits, and leaves each meter its residual. A warm start that fails is tried again from no load. */
    public Convergence solve(Prior prior, List<Meter> meters) {
        boolean wasWarm = warm;
        List<Meter> ammeters = prepare(prior, meters);
        Convergence outcome = solver.solve(equations);
        if (outcome == Convergence.CONVERGED && addAmmeters(ammeters)) {
            outcome = solver.solve(equations);
        }
        warm = outcome == Convergence.CONVERGED;
        if (!warm && wasWarm) {
            return solve(prior, meters);
        }
        if (outcome != Convergence.SINGULAR) {
            judge(prior, meters);
        }
        // Which of several wild readings is at fault can turn on digits that an old factorisation lacks.
        if (warm && hasWildCheck(prior, meters)) {
            solver.refactorise(equations);
            judge(prior, meters);
        }
        return outcome;
    }

    private static boolean hasWildCheck(Prior prior, List<Meter> meters) {
        for (Meter meter : meters) {
            if (meter.surprise() > Tuning.BadData.WILD && meter.used() && !prior.isLoadMeter(meter)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Takes one linear step from the voltages at hand, and leaves each meter its residual. It cannot diverge, so it
     * finds wild readings where {@link #solve} cannot. It leaves out the ammeters that need a direction.
     */
    public boolean solveLinear(Prior prior, List<Meter> meters) {
        List<Meter> ammeters = prepare(prior, meters);
        if (!solver.solveLinear(equations)) {
            return false;
        }
        judge(prior, meters);
        ammeters.forEach(meter -> meter.normalisedResidual = 0);
        return true;
    }

    /**
     * Sets the customers' own meters against the prior and each other, without the network, for a small part of a fit's
     * cost. Only those meters get a residual. The prior must have factors.
     */
    public boolean solveLoadsAlone(Prior prior, List<Meter> meters) {
        solver.injections.condition(prior, meters);
        if (!solver.border.solveAlone(solver.injections)) {
            return false;
        }
        posterior.updateWithoutNetwork(prior);
        for (Meter meter : meters) {
            if (meter.series() >= 0 && meter.used() && prior.isLoadMeter(meter)) {
                judgeInjection(meter, posterior.injection[meter.series()], posterior.variance[meter.series()]);
            }
        }
        return true;
    }

    /** Collects the equations, and returns the ammeters that must wait for a direction. */
    private List<Meter> prepare(Prior prior, List<Meter> meters) {
        if (!warm) {
            solver.voltages.setNoLoad(layout);
        }
        solver.injections.condition(prior, meters);
        solver.contacts.read(meters);
        equations.clear();
        List<Meter> ammeters = new ArrayList<>();
        BitSet anchored = new BitSet(0);
        for (Meter meter : meters) {
            MeasurementEquation equation = meter.equation();
            if (equation instanceof FlowEquation flow && flow.isCurrent()) {
                if (!Ammeters.aimAtPhasor(meter, flow, meters)) {
                    ammeters.add(meter);
                    continue;
                }
            } else if (equation != null) {
                equation.aim(meter.target(), meter.noise).shift = meter.shift;
            }
            if (equation != null && meter.fault == null) {
                equations.add(equation);
                if (equation instanceof VoltageAngle) {
                    anchored.set(equation.nodes[0]);
                }
            }
        }
        for (SourceAngle angle : sourceAngles) {
            if (angle.reference < 0 || !anchored.get(angle.reference)) {
                equations.add(angle.equation);
            }
        }
        addHeldVoltages(prior);
        return ammeters;
    }

    private void addHeldVoltages(Prior prior) {
        heldEquations.clear();
        for (Prior.HeldVoltage held : prior.held) {
            if (layout.node(held.terminal) >= 0) {
                MeasurementEquation equation =
                        heldByTerminal.computeIfAbsent(held.terminal, t -> new VoltageMagnitude(1, layout.node(t), -1));
                equation.shift = null;
                if (held.factor >= 0) {
                    equation.shift = new double[factors()];
                    equation.shift[held.factor] = 1;
                }
                heldEquations.add(equation.aim(held.magnitude, held.variance));
            }
        }
        equations.addAll(heldEquations);
    }

    /** Adds the current readings to a fit that was made without them. Returns whether there are any in use. */
    private boolean addAmmeters(List<Meter> ammeters) {
        int before = equations.size();
        if (!ammeters.isEmpty()) {
            solver.system.invertSelected();
        }
        for (Meter meter : ammeters) {
            if (meter.kind().isAngle()) {
                meter.fault = Suspect.Cause.UNUSABLE;
            } else if (meter.equation() instanceof FlowEquation equation) {
                Ammeters.aim(meter, equation, solver.voltages, posterior);
                if (meter.used()) {
                    equations.add(equation);
                }
            }
        }
        return equations.size() > before;
    }

    private void judge(Prior prior, List<Meter> meters) {
        posterior.update(prior);
        flows.clear();
        for (Meter meter : meters) {
            if (meter.series() >= 0) {
                judgeInjection(meter, posterior.injection[meter.series()], posterior.variance[meter.series()]);
            } else if (meter.place.sum() >= 0) {
                PowerSums.Sum sum = sumAt(meter.place.sum() / 2, meter.place.bus());
                boolean active = meter.place.sum() % 2 == 0;
                judgeInjection(meter, active ? sum.p() : sum.q(), active ? sum.pVariance() : sum.qVariance());
            } else if (meter.equation() != null) {
                judgeEquation(meter, meter.equation());
            }
        }
    }

    private static void judgeInjection(Meter meter, double estimate, double variance) {
        meter.expected = meter.place.sign() * estimate + meter.correction;
        meter.judge(meter.value - meter.expected, meter.noise, variance, LEAST_SERIES_REDUNDANCY);
    }

    private void judgeEquation(Meter meter, MeasurementEquation equation) {
        if (!meter.used()) {
            equation.evaluate(solver.voltages);
        } else if (equation instanceof FlowEquation flow) {
            flows.computeIfAbsent(flow.element, any -> new ArrayList<>()).add(flow);
        }
        double miss = meter.place.sign() * solver.border.miss(equation);
        meter.judge(miss, 1 / equation.weight, posterior.variance(equation), LEAST_EQUATION_REDUNDANCY);
        meter.expected = meter.value - miss;
        if (equation instanceof FlowEquation flow && flow.isCurrent()) {
            double size = flow.magnitude(solver.voltages);
            meter.expected = meter.kind().isAngle() ? meter.value + miss / Math.max(size, Math.abs(miss)) : size;
        }
    }

    /** The power that a meter node adds up. */
    private PowerSums.Sum sumAt(int node, int bus) {
        int[] parts = layout.parts(bus, Phase.ALL);
        Complex[] shares = new Complex[parts.length];
        for (int i = 0; i < parts.length; i++) {
            shares[i] = Complex.ZERO;
            for (int k = layout.firstContact[parts[i]]; k < layout.firstContact[parts[i] + 1]; k++) {
                shares[i] =
                        layout.contactNode[k] == node ? solver.contacts.share(parts[i], k, solver.voltages) : shares[i];
            }
        }
        sums.focus(parts);
        return sums.of(shares);
    }

    /** The last solve's equations on the flows into an element. */
    List<FlowEquation> flowsOf(int element) {
        return flows.getOrDefault(element, List.of());
    }

    /** A voltage of the last solve; zero for ground or a dead terminal. */
    public Complex voltage(int terminal) {
        int node = layout.node(terminal);
        return new Complex(solver.voltages.re(node), solver.voltages.im(node));
    }

    /** The minimised objective: the weighted squared residuals of the readings and of the prior. */
    public double chiSquare(Prior prior, List<Meter> meters) {
        double sum = 0;
        for (MeasurementEquation equation : equations) {
            double miss = solver.border.miss(equation);
            sum += equation.weight * miss * miss;
        }
        for (Meter meter : meters) {
            if (meter.equation() == null && meter.used()) {
                double miss = meter.value - meter.expected;
                sum += miss * miss / meter.noise;
            }
        }
        double[] cov = prior.covariance;
        for (int c : layout.active) {
            double p = posterior.score[2 * c], q = posterior.score[2 * c + 1];
            sum += Blocks.form(cov[3 * c], cov[3 * c + 1], cov[3 * c + 2], p, q, p, q);
        }
        for (int f = 0; f < prior.factors(); f++) {
            sum += posterior.factor(f) * posterior.factor(f) / prior.factorVariance[f];
        }
        return sum;
    }

    /** The readings in use, less one for each unknown of which the prior says nothing. */
    public int degreesOfFreedom(Prior prior, List<Meter> meters) {
        int count = 0;
        for (Meter meter : meters) {
            count += meter.used() ? 1 : 0;
        }
        for (int c : layout.active) {
            count -= (prior.free[2 * c] ? 1 : 0) + (prior.free[2 * c + 1] ? 1 : 0);
        }
        for (MeasurementEquation held : heldEquations) {
            count += held.weight > 1 ? 1 : 0;
        }
        return Math.max(
                0, count + (layout.terminals.multiPhase() ? sourceAngles.size() : layout.circuit.islandCount()));
    }
}
