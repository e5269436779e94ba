package io.gridgauge.estimation.internal.fit;

import static io.gridgauge.estimation.internal.sparse.SaddleSystem.ANGLE;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.MAGNITUDE;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.P;
import static io.gridgauge.estimation.internal.sparse.SaddleSystem.Q;

import io.gridgauge.estimation.internal.measurement.MeasurementEquation;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.estimation.internal.sparse.SaddleSystem;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Admittance;
import io.gridgauge.grid.internal.FactorPattern;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the voltages that best fit the equations and the injections of one circuit.
 *
 * <p>Each iteration solves for the residual of the exact optimality conditions, so an old factorisation leads to the
 * same answer as a fresh one. From the last step's voltages, one factorisation usually lasts until convergence.
 */
final class GaussNewton {
    private static final int MAX_ITERATIONS = 40;

    /** The iteration ends when the next step would be below this, at the rate of the last two. */
    private static final double TOLERANCE = 1e-8;

    /** The same without a forecast, where results are compared digit by digit with other estimators'. */
    private static final double SNAPSHOT_TOLERANCE = 1e-9;

    /**
     * Steps that no longer shrink are rounding, as in the voltage to ground of an ungrounded part: below the first of
     * these at once, and below the second if a fresh factorisation does not help.
     */
    private static final double ROUNDING = 1e-7;

    private static final double WORST_ROUNDING = 1e-5;

    private static final double MAX_MOVE = 0.3;

    /** The factorisation is renewed once the voltages have moved this far, since the sigmas come from it too. */
    private static final double STALE_MOVE = 0.03;

    /** It is also renewed when a step is more than this share of the last, or a fresh one of the last fresh one. */
    private static final double SLOW_CONTRACTION = 0.15;

    final NodeLayout layout;
    final Phasors voltages;

    /** Where the system was last factorised: gradients must be taken here to match its covariances. */
    final Phasors factorisedVoltages;

    final SaddleSystem system;
    final Injections injections;
    final Contacts contacts;
    final Border border;

    /** The multipliers of the nodes' balances, in their places in a vector of the system's unknowns. */
    final double[] multiplier;

    /** By series: the current estimate of the injections. */
    final double[] power;

    /** Iterations since the caller last reset this. */
    int iterations;

    private final Admittance y;
    private final Scales scales;
    private final double[] step;
    private final double[] factorStep;

    GaussNewton(NodeLayout layout, int factors) {
        this.layout = layout;
        y = layout.circuit.admittance();
        scales = new Scales(layout);
        voltages = new Phasors(layout);
        factorisedVoltages = new Phasors(layout);
        FactorPattern pattern = layout.pattern();
        system = new SaddleSystem(layout.size, pattern.start(), pattern.later());
        injections = new Injections(layout, factors);
        contacts = new Contacts(layout);
        border = new Border(layout.size, factors);
        multiplier = new double[4 * layout.size];
        power = new double[2 * layout.connections.count()];
        step = new double[4 * layout.size];
        factorStep = new double[factors];
    }

    /** Iterates from the current voltages. */
    Fit.Convergence solve(List<MeasurementEquation> equations) {
        restart();
        double tolerance = factorStep.length > 0 ? TOLERANCE : SNAPSHOT_TOLERANCE;
        boolean renew = true;
        double moved = 0;
        double previous = Double.POSITIVE_INFINITY, previousFresh = previous;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            iterations++;
            if (!linearise(equations, renew, i == 0)) {
                return Fit.Convergence.SINGULAR;
            }
            findStep(renew);
            double size = stepSize();
            if (!renew && !(size < previous || size < ROUNDING)) {
                renew = true;
                continue;
            }
            if (!Double.isFinite(size)) {
                return Fit.Convergence.SINGULAR;
            }
            double share = Math.min(1, MAX_MOVE / size);
            takeStep(share);
            double next = size * Math.min(1, size / Math.min(previous, STALE_MOVE));
            boolean slow = size > SLOW_CONTRACTION * (renew ? previousFresh : previous);
            if (i > 0 && (next < tolerance || (slow && size < (renew ? WORST_ROUNDING : ROUNDING)))) {
                equations.forEach(equation -> equation.evaluate(voltages));
                updatePower(layout.active);
                return Fit.Convergence.CONVERGED;
            }
            scales.follow(multiplier, step, share);
            moved = renew ? size : moved + size;
            previous = size;
            previousFresh = renew ? size : previousFresh;
            renew = moved > STALE_MOVE || slow;
        }
        updatePower(layout.active);
        return Fit.Convergence.OUT_OF_ITERATIONS;
    }

    /** Solves the problem linearised at the current voltages, and leaves them as they are. Equations get its values. */
    boolean solveLinear(List<MeasurementEquation> equations) {
        restart();
        if (!linearise(equations, true, false)) {
            return false;
        }
        system.solve(step);
        border.eliminate(step, border.value);
        System.arraycopy(step, 0, multiplier, 0, step.length);
        equations.forEach(equation -> equation.value += equation.change(step));
        updatePower(layout.active);
        return true;
    }

    /** Factorises again at the current voltages, for results in which an old factorisation's error would not cancel. */
    void refactorise(List<MeasurementEquation> equations) {
        linearise(equations, true, false);
    }

    private void restart() {
        Arrays.fill(multiplier, 0);
        Arrays.fill(border.value, 0);
        System.arraycopy(injections.mean, 0, power, 0, power.length);
        scales.restart(injections);
    }

    /** Writes the residual of the optimality conditions into the step, and renews the factorisation if asked to. */
    private boolean linearise(List<MeasurementEquation> equations, boolean renew, boolean first) {
        Arrays.fill(step, 0);
        if (renew) {
            system.clear();
            factorisedVoltages.copy(voltages);
        }
        border.startResidual(injections);
        for (MeasurementEquation equation : equations) {
            equation.evaluate(voltages);
            double weightedMiss = equation.weight * border.miss(equation);
            equation.scatter(weightedMiss, step);
            border.addToResidual(equation, weightedMiss);
            if (renew) {
                equation.addTo(system);
            }
        }
        for (int node = 0; node < layout.meterNodes; node++) {
            addSum(node, renew);
        }
        contacts.follow(voltages);
        for (int c : contacts.coupled) {
            contacts.addJacobian(
                    c, new Complex(power[2 * c], power[2 * c + 1]), multiplier, step, renew ? system : null);
        }
        for (int c : layout.active) {
            addExpectedInjection(c, renew);
        }
        for (int node = layout.meterNodes; node < layout.size; node++) {
            addPowerFlow(node, renew, first && scales.turns(node));
        }
        return !renew || (system.factorise() && border.factorise(this, equations));
    }

    /**
     * What the network takes at node i, {@code scaleᵢ · Σⱼ conj(Yᵢⱼ Vⱼ)}: subtracts that and Jᵀμ from the residual,
     * which already holds the expected injections.
     */
    private void addPowerFlow(int i, boolean renew, boolean first) {
        double[] re = voltages.re, im = voltages.im, g = y.g(), b = y.b();
        boolean[] polar = layout.polar;
        int offset = layout.meterNodes;
        double ownRe = voltages.scaleRe(i), ownIm = voltages.scaleIm(i);
        double muP = multiplier[4 * i + P], muQ = multiplier[4 * i + Q];
        double p = 0, q = 0;
        for (int e = y.rowStart()[i - offset]; e < y.rowStart()[i - offset + 1]; e++) {
            int j = y.column()[e] + offset;
            double currentRe = g[e] * re[j] - b[e] * im[j];
            double currentIm = g[e] * im[j] + b[e] * re[j];
            double pij = ownRe * currentRe + ownIm * currentIm;
            double qij = ownIm * currentRe - ownRe * currentIm;
            p += pij;
            q += qij;
            if (!polar[j]) {
                pij = ownRe * g[e] + ownIm * b[e];
                qij = ownIm * g[e] - ownRe * b[e];
            }
            step[4 * j + ANGLE] -= qij * muP - pij * muQ;
            step[4 * j + MAGNITUDE] -= pij * muP + qij * muQ;
            if (renew) {
                system.addJacobian(i, j, qij, pij, -pij, qij);
            }
        }
        step[4 * i + P] -= p;
        step[4 * i + Q] -= q;
        if (polar[i]) {
            step[4 * i + ANGLE] -= p * muQ - q * muP;
            step[4 * i + MAGNITUDE] -= p * muP + q * muQ;
            if (renew) {
                // At first the expected power is nearer to the final one than what the last step's voltages draw.
                double ownP = first ? p + step[4 * i + P] : p, ownQ = first ? q + step[4 * i + Q] : q;
                system.addJacobian(i, i, -ownQ, ownP, ownP, ownQ);
            }
        }
    }

    /** A meter node's balance takes its reading, give or take the noise. Its voltage and its unread sums stay at 0. */
    private void addSum(int node, boolean renew) {
        for (int part = 0; part < 2; part++) {
            double noise = contacts.sumNoise[2 * node + part];
            step[4 * node + P + part] = noise * multiplier[4 * node + P + part] - contacts.sumValue[2 * node + part];
            if (renew) {
                system.add(node, part, node, part, 1);
                system.add(node, P + part, node, P + part, noise == 0 ? -1 : -noise);
            }
        }
    }

    private void addExpectedInjection(int c, boolean renew) {
        double[] d = injections.covariance;
        double nuP = contacts.gather(c, 0, multiplier), nuQ = contacts.gather(c, 1, multiplier);
        contacts.scatter(c, expected(2 * c, nuP, nuQ), expected(2 * c + 1, nuP, nuQ), step);
        for (int f = 0; f < factorStep.length; f++) {
            border.residual[f] += injections.loading[f][2 * c] * nuP + injections.loading[f][2 * c + 1] * nuQ;
        }
        if (renew) {
            contacts.addCovariance(c, d[3 * c], d[3 * c + 1], d[3 * c + 2], system);
        }
    }

    /** The injection that goes with the factors and with these multipliers of its connection. */
    double expected(int series, double nuP, double nuQ) {
        int at = 3 * (series / 2) + series % 2;
        double sum = injections.mean[series] + injections.covariance[at] * nuP + injections.covariance[at + 1] * nuQ;
        for (int f = 0; f < factorStep.length; f++) {
            sum += injections.loading[f][series] * border.value[f];
        }
        return sum;
    }

    private void updatePower(int[] connections) {
        for (int c : connections) {
            double nuP = contacts.gather(c, 0, multiplier), nuQ = contacts.gather(c, 1, multiplier);
            power[2 * c] = expected(2 * c, nuP, nuQ);
            power[2 * c + 1] = expected(2 * c + 1, nuP, nuQ);
        }
    }

    /** Turns the residual into the step. */
    private void findStep(boolean fresh) {
        if (!fresh) {
            scales.residualToOld(step, voltages, factorisedVoltages);
        }
        system.solve(step);
        border.eliminate(step, factorStep);
        if (!fresh) {
            scales.stepToNew(step, voltages, factorisedVoltages);
        }
    }

    private double stepSize() {
        double size = 0;
        for (int i = 0; i < layout.size; i++) {
            double move = Math.abs(step[4 * i + ANGLE]) + Math.abs(step[4 * i + MAGNITUDE]);
            if (!(move <= size)) {
                size = Double.isNaN(move) ? Double.POSITIVE_INFINITY : move;
            }
        }
        return size;
    }

    private void takeStep(double share) {
        for (int i = 0; i < layout.size; i++) {
            voltages.move(i, share * step[4 * i + ANGLE], share * step[4 * i + MAGNITUDE]);
            multiplier[4 * i + P] += share * step[4 * i + P];
            multiplier[4 * i + Q] += share * step[4 * i + Q];
        }
        for (int f = 0; f < factorStep.length; f++) {
            border.value[f] += share * factorStep[f];
        }
        updatePower(contacts.coupled);
    }
}
