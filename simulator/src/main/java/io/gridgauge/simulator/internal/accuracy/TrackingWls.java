package io.gridgauge.simulator.internal.accuracy;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.LoadFlow;
import io.gridgauge.simulator.internal.TrueState;
import io.gridgauge.simulator.internal.loads.Demand;
import io.gridgauge.simulator.internal.loads.Site;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The textbook tracking estimator, as a baseline: weighted least squares on each step's live readings, with the last
 * estimate of every injection and of the source voltage as pseudo-measurements. It takes the file and its switches as right, looks for
 * no bad data and gives no sigmas.
 *
 * <p>It shares only the power flow with the product. Its state is the injections, and its Jacobian comes from finite
 * differences of the power flow at half the nameplate load, so it is dense and suits a few hundred buses.
 */
public final class TrackingWls {
    /** A pseudo-measurement's sigma, as a share of the bus's nameplate. Both sigmas are the best of three tried on homes. */
    private static final double INJECTION_SIGMA = 0.1;

    private static final double SOURCE_SIGMA = 0.002;
    private static final double START_LOADING = 0.5;
    /** Of a state's sigma. */
    private static final double DIFFERENCE = 1e-2;

    private static final int ITERATIONS = 3;

    private final LoadFlow flow;
    private final Circuit circuit;
    private final int[] sites;
    /** The p and q of each site, then the factor on the source voltage. */
    private final double[] state;

    private final double[] sigmas;
    private final TrueState start;
    private final List<TrueState> nudged = new ArrayList<>();
    private final Map<MeterPoint, double[]> gradients = new HashMap<>();
    private TrueState estimate;

    public TrackingWls(Network network) {
        flow = new LoadFlow(network);
        circuit = Circuit.of(network);
        List<Site> all = flow.sites();
        sites = IntStream.range(0, all.size())
                .filter(site -> all.get(site).connected())
                .toArray();
        state = new double[2 * sites.length + 1];
        sigmas = new double[state.length];
        for (int i = 0; i < sites.length; i++) {
            Site site = all.get(sites[i]);
            state[2 * i] = START_LOADING * (site.generationMw() - site.loadMw());
            state[2 * i + 1] = START_LOADING * (site.generationMvar() - site.loadMvar());
            double mw = Math.abs(site.loadMw()) + Math.abs(site.generationMw());
            double mvar = Math.abs(site.loadMvar()) + Math.abs(site.generationMvar());
            sigmas[2 * i] = INJECTION_SIGMA * Math.max(mw, mvar / 10);
            sigmas[2 * i + 1] = INJECTION_SIGMA * Math.max(mvar, mw / 10);
        }
        state[state.length - 1] = 1;
        sigmas[state.length - 1] = SOURCE_SIGMA;
        start = solveNearStart(state);
        for (int j = 0; j < state.length; j++) {
            double[] moved = state.clone();
            moved[j] += DIFFERENCE * sigmas[j];
            nudged.add(solveNearStart(moved));
        }
        estimate = start;
    }

    /** The state in the step that starts at this time. Where a fit has no power flow, the last one stands. */
    public TrueState estimate(Instant time, List<PhaseReading> arrived) {
        List<PhaseReading> readings = arrived.stream()
                .filter(each ->
                        each.reading().sigma() > 0 && !each.reading().time().isBefore(time))
                .toList();
        int size = state.length;
        // In units of their sigmas, the pseudo-measurements' Jacobian is the identity.
        DMatrixRMaj jacobian = new DMatrixRMaj(readings.size(), size);
        for (int row = 0; row < readings.size(); row++) {
            double[] gradient = gradients.computeIfAbsent(MeterPoint.of(readings.get(row)), this::gradient);
            for (int j = 0; j < size; j++) {
                jacobian.set(row, j, gradient[j] / readings.get(row).reading().sigma());
            }
        }
        DMatrixRMaj gain = CommonOps_DDRM.identity(size);
        CommonOps_DDRM.multAddTransA(jacobian, jacobian, gain);
        LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.symmPosDef(size);
        if (!readings.isEmpty() && cholesky.setA(gain)) {
            fit(readings, jacobian, cholesky);
        }
        return estimate;
    }

    private void fit(List<PhaseReading> readings, DMatrixRMaj jacobian, LinearSolverDense<DMatrixRMaj> gain) {
        double[] last = state.clone();
        DMatrixRMaj residuals = new DMatrixRMaj(readings.size(), 1);
        DMatrixRMaj correction = new DMatrixRMaj(state.length, 1);
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            for (int row = 0; row < readings.size(); row++) {
                Reading reading = readings.get(row).reading();
                residuals.set(
                        row, (reading.value() - estimate.valueAt(MeterPoint.of(readings.get(row)))) / reading.sigma());
            }
            DMatrixRMaj right = new DMatrixRMaj(state.length, 1);
            Arrays.setAll(right.data, j -> (last[j] - state[j]) / sigmas[j]);
            CommonOps_DDRM.multAddTransA(jacobian, residuals, right);
            gain.solve(right, correction);
            double[] next = new double[state.length];
            Arrays.setAll(next, j -> state[j] + sigmas[j] * correction.get(j));
            Optional<TrueState> solved = solve(next);
            if (solved.isEmpty()) {
                return;
            }
            estimate = solved.get();
            System.arraycopy(next, 0, state, 0, next.length);
        }
    }

    private double[] gradient(MeterPoint point) {
        double base = start.valueAt(point);
        return nudged.stream()
                .mapToDouble(moved -> (moved.valueAt(point) - base) / DIFFERENCE)
                .toArray();
    }

    private TrueState solveNearStart(double[] x) {
        return solve(x).orElseThrow(
                        () -> new InputException(circuit.network().name() + " has no power flow at half load"));
    }

    private Optional<TrueState> solve(double[] x) {
        Demand demand = new Demand(flow.sites().size(), x[x.length - 1]);
        for (int i = 0; i < sites.length; i++) {
            demand.produce(sites[i], x[2 * i], x[2 * i + 1]);
        }
        return flow.solve(circuit, demand, 1);
    }
}
