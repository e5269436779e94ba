package io.gridgauge.estimation.internal.fit;

import static io.gridgauge.estimation.internal.sparse.SaddleSystem.P;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.Q;

import io.gridgauge.estimation.internal.measurement.FlowEquation;
import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.grid.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What one unit of some parameter would change in a fit, to first order and at fixed voltages: the nodes' balances, and
 * the values of equations. A change of impedance or ratio acts like a few injections at the ends of its branch.
 */
public final class Perturbation {
    private final Fit fit;
    private final List<MeasurementEquation> equations = new ArrayList<>();
    private double[] byEquation = new double[2];

    /** Positions in a vector of the system's unknowns, and how much more the network takes there. */
    private int[] positions = new int[8];

    private double[] byPosition = new double[8];
    private int size;

    /** An empty one, for the fit's last solve. */
    public Perturbation(Fit fit) {
        this.fit = fit;
    }

    /** The element draws these further currents, by row of its primitive admittance. */
    public void addCurrents(int element, Complex[] currents) {
        Phasors v = fit.solver.voltages;
        int[] terminals = fit.layout.circuit.primitive(element).terminal();
        for (int row = 0; row < terminals.length; row++) {
            int node = fit.layout.node(terminals[row]);
            if (node >= 0) {
                Complex power = new Complex(v.scaleRe(node), v.scaleIm(node)).times(currents[row].conjugate());
                add(4 * node + P, power.re());
                add(4 * node + Q, power.im());
            }
        }
        for (FlowEquation flow : fit.flowsOf(element)) {
            add(flow, flow.changeBy(currents, v));
        }
    }

    /** A connection that has no reading of its own injects this much more than its prior says. */
    public void addInjection(int connection, double p, double q) {
        NodeLayout layout = fit.layout;
        for (int k = layout.firstContact[connection]; k < layout.firstContact[connection + 1]; k++) {
            if (layout.contactNode[k] >= layout.meterNodes) {
                Complex power = fit.solver
                        .contacts
                        .share(connection, k, fit.solver.voltages)
                        .times(new Complex(p, q));
                add(4 * layout.contactNode[k] + P, -power.re());
                add(4 * layout.contactNode[k] + Q, -power.im());
            }
        }
    }

    /** A meter in use, of an equation or of what a source supplies, reads this much too high. */
    public void addOffset(Meter meter, double offset) {
        double signed = meter.place.sign() * offset;
        if (meter.equation() != null) {
            add(meter.equation(), signed);
        } else if (meter.series() >= 0) {
            addInjection(
                    meter.series() / 2, meter.series() % 2 == 0 ? -signed : 0, meter.series() % 2 == 0 ? 0 : -signed);
        }
    }

    /** All held voltages are this much higher than the prior says. */
    public void addToHeldVoltages(double amount) {
        fit.heldEquations.forEach(equation -> add(equation, -amount));
    }

    /** Adds a multiple of another. */
    public void add(Perturbation other, double times) {
        for (int i = 0; i < other.size; i++) {
            add(other.positions[i], times * other.byPosition[i]);
        }
        for (int i = 0; i < other.equations.size(); i++) {
            add(other.equations.get(i), times * other.byEquation[i]);
        }
    }

    boolean isEmpty() {
        return size == 0 && equations.isEmpty();
    }

    /** The slope of the step's log likelihood in the parameter. */
    double score() {
        double sum = 0;
        for (int i = 0; i < equations.size(); i++) {
            sum += equations.get(i).weight * fit.solver.border.miss(equations.get(i)) * byEquation[i];
        }
        for (int i = 0; i < size; i++) {
            sum -= byPosition[i] * fit.solver.multiplier[positions[i]];
        }
        return sum;
    }

    /** Finds how the fit's unknowns and factors follow the parameter, and notes its own share in each equation. */
    void respond(double[] unknowns, double[] factors, Map<MeasurementEquation, Double> direct) {
        Border border = fit.solver.border;
        Arrays.fill(unknowns, 0);
        Arrays.fill(border.residual, 0);
        direct.clear();
        for (int i = 0; i < equations.size(); i++) {
            MeasurementEquation equation = equations.get(i);
            equation.scatter(-equation.weight * byEquation[i], unknowns);
            border.addToResidual(equation, -equation.weight * byEquation[i]);
            direct.merge(equation, byEquation[i], Double::sum);
        }
        for (int i = 0; i < size; i++) {
            unknowns[positions[i]] -= byPosition[i];
        }
        fit.solver.system.solve(unknowns);
        border.eliminate(unknowns, factors);
    }

    /** The Fisher information between this parameter and the one that gave this {@linkplain #respond response}. */
    double information(double[] unknowns, double[] factors, Map<MeasurementEquation, Double> direct) {
        double sum = 0;
        for (int i = 0; i < equations.size(); i++) {
            MeasurementEquation equation = equations.get(i);
            double change =
                    equation.change(unknowns) - Border.shift(equation, factors) + direct.getOrDefault(equation, 0.0);
            sum += equation.weight * byEquation[i] * change;
        }
        for (int i = 0; i < size; i++) {
            sum += byPosition[i] * unknowns[positions[i]];
        }
        return sum;
    }

    private void add(int position, double amount) {
        if (size == positions.length) {
            positions = Arrays.copyOf(positions, 2 * size);
            byPosition = Arrays.copyOf(byPosition, 2 * size);
        }
        positions[size] = position;
        byPosition[size++] = amount;
    }

    private void add(MeasurementEquation equation, double amount) {
        if (equations.size() == byEquation.length) {
            byEquation = Arrays.copyOf(byEquation, 2 * byEquation.length);
        }
        byEquation[equations.size()] = amount;
        equations.add(equation);
    }
}
