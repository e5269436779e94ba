package io.gridgauge.estimation.internal.ac;

import static io.gridgauge.estimation.internal.ac.SaddleSystem.ANGLE;
import static io.gridgauge.estimation.internal.ac.SaddleSystem.MAGNITUDE;
import static io.gridgauge.estimation.internal.ac.SaddleSystem.P;
import static io.gridgauge.estimation.internal.ac.SaddleSystem.Q;

import io.gridgauge.grid.internal.Admittance;
import io.gridgauge.grid.internal.Circuit;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the voltages that best fit the rows and the injections of one circuit.
 *
 * <p>Each iteration solves for the residual of the exact optimality conditions, so an old factorisation leads to the
 * same answer as a fresh one. From the last step's voltages, one factorisation usually lasts until convergence.
 */
final class GaussNewton {
    private static final int MAX_ITERATIONS = 40;
    private static final double TOLERANCE = 1e-8;
    private static final double MAX_MOVE = 0.3;

    /** The factorisation is renewed once the voltages have moved this far, since the sigmas come from it too. */
    private static final double STALE_MOVE = 0.03;

    /** It is also renewed when a step is more than this share of the one before. */
    private static final double SLOW_CONTRACTION = 0.15;

    enum Outcome {
        CONVERGED,
        OUT_OF_ITERATIONS,
        SINGULAR
    }

    final Phasors voltages;

    /** Where the system was last factorised: gradients must be taken here to match its covariances. */
    final Phasors factorisedVoltages;

    final SaddleSystem system;
    final Injections injections;
    final Border border;

    /** Two to a node: its injection less the expected one, divided by their covariance. */
    final double[] multiplier;

    /** Iterations since the caller last reset this. */
    int iterations;

    private final Admittance y;
    private final int nodes;
    private final double[] step;
    private final double[] factorStep;

    GaussNewton(Circuit circuit, int factors) {
        nodes = circuit.nodeCount();
        y = circuit.admittance();
        voltages = new Phasors(nodes);
        factorisedVoltages = new Phasors(nodes);
        system = new SaddleSystem(
                nodes, circuit.factor().start(), circuit.factor().later());
        injections = new Injections(circuit, factors);
        border = new Border(nodes, factors);
        multiplier = new double[2 * nodes];
        step = new double[4 * nodes];
        factorStep = new double[factors];
    }

    /** Iterates from the current voltages. */
    Outcome solve(List<Row> rows) {
        restart();
        boolean renew = true;
        double moved = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            iterations++;
            if (!linearise(rows, renew)) {
                return Outcome.SINGULAR;
            }
            system.solve(step);
            border.complete(injections, rows, multiplier, step, factorStep);
            double size = stepSize();
            if (!renew && !(size < previous)) {
                renew = true;
                continue;
            }
            if (!Double.isFinite(size)) {
                return Outcome.SINGULAR;
            }
            takeStep(Math.min(1, MAX_MOVE / size));
            if (size < TOLERANCE && i > 0) {
                rows.forEach(row -> row.evaluate(voltages));
                return Outcome.CONVERGED;
            }
            moved = renew ? size : moved + size;
            renew = moved > STALE_MOVE || size > SLOW_CONTRACTION * previous;
            previous = size;
        }
        return Outcome.OUT_OF_ITERATIONS;
    }

    /** Solves the problem linearised at the current voltages, and leaves them as they are. Rows get its values. */
    boolean solveLinear(List<Row> rows) {
        restart();
        if (!linearise(rows, true)) {
            return false;
        }
        system.solve(step);
        border.complete(injections, rows, multiplier, step, border.value);
        for (int i = 0; i < nodes; i++) {
            multiplier[2 * i] = step[4 * i + P];
            multiplier[2 * i + 1] = step[4 * i + Q];
        }
        rows.forEach(row -> row.value += row.change(step));
        return true;
    }

    private void restart() {
        Arrays.fill(multiplier, 0);
        Arrays.fill(border.value, 0);
    }

    /** Writes the residual of the optimality conditions into the step, and renews the factorisation if asked to. */
    private boolean linearise(List<Row> rows, boolean renew) {
        Arrays.fill(step, 0);
        if (renew) {
            system.clear();
            factorisedVoltages.copy(voltages);
        }
        for (Row row : rows) {
            row.evaluate(voltages);
            row.scatter(row.weight * border.miss(row), step);
            if (renew) {
                row.addTo(system);
            }
        }
        for (int node = 0; node < nodes; node++) {
            addPowerFlow(node, renew);
            addExpectedInjection(node, renew);
        }
        return !renew || (system.factorise() && border.factorise(system, injections, rows));
    }

    /** Node i's power s = Σⱼ Vᵢ conj(Yᵢⱼ Vⱼ): subtracts s and Jᵀμ from the residual. */
    private void addPowerFlow(int i, boolean renew) {
        double[] re = voltages.re, im = voltages.im, g = y.g(), b = y.b();
        double muP = multiplier[2 * i], muQ = multiplier[2 * i + 1];
        double p = 0, q = 0;
        for (int e = y.rowStart()[i]; e < y.rowStart()[i + 1]; e++) {
            int j = y.column()[e];
            double currentRe = g[e] * re[j] - b[e] * im[j];
            double currentIm = g[e] * im[j] + b[e] * re[j];
            double pij = re[i] * currentRe + im[i] * currentIm;
            double qij = im[i] * currentRe - re[i] * currentIm;
            p += pij;
            q += qij;
            step[4 * j + ANGLE] -= qij * muP - pij * muQ;
            step[4 * j + MAGNITUDE] -= pij * muP + qij * muQ;
            if (renew) {
                system.addJacobian(i, j, qij, pij, -pij, qij);
            }
        }
        step[4 * i + ANGLE] -= p * muQ - q * muP;
        step[4 * i + MAGNITUDE] -= p * muP + q * muQ;
        step[4 * i + P] -= p;
        step[4 * i + Q] -= q;
        if (renew) {
            system.addJacobian(i, i, -q, p, p, q);
        }
    }

    private void addExpectedInjection(int i, boolean renew) {
        double[] d = injections.nodeCovariance;
        double p = injections.nodeMean[2 * i] + d[3 * i] * multiplier[2 * i] + d[3 * i + 1] * multiplier[2 * i + 1];
        double q = injections.nodeMean[2 * i + 1]
                + d[3 * i + 1] * multiplier[2 * i]
                + d[3 * i + 2] * multiplier[2 * i + 1];
        for (int f = 0; f < factorStep.length; f++) {
            p += injections.nodeLoading[f][2 * i] * border.value[f];
            q += injections.nodeLoading[f][2 * i + 1] * border.value[f];
        }
        step[4 * i + P] += p;
        step[4 * i + Q] += q;
        if (renew) {
            system.add(i, P, i, P, -d[3 * i]);
            system.add(i, P, i, Q, -d[3 * i + 1]);
            system.add(i, Q, i, Q, -d[3 * i + 2]);
        }
    }

    private double stepSize() {
        double size = 0;
        for (int i = 0; i < nodes; i++) {
            double move = Math.abs(step[4 * i + ANGLE]) + Math.abs(step[4 * i + MAGNITUDE]);
            if (!(move <= size)) {
                size = Double.isNaN(move) ? Double.POSITIVE_INFINITY : move;
            }
        }
        return size;
    }

    private void takeStep(double share) {
        for (int i = 0; i < nodes; i++) {
            voltages.move(i, share * step[4 * i + ANGLE], share * step[4 * i + MAGNITUDE]);
            multiplier[2 * i] += share * step[4 * i + P];
            multiplier[2 * i + 1] += share * step[4 * i + Q];
        }
        for (int f = 0; f < factorStep.length; f++) {
            border.value[f] += share * factorStep[f];
        }
    }
}
