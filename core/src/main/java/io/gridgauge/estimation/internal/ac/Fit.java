package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.ac.GaussNewton.Outcome;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a prior and a step's meters on one circuit, starting from the previous fit's voltages. */
final class Fit {
    /** The variance that pins an island's reference angle. */
    private static final double REFERENCE_VARIANCE = 1e-20;

    /** Further sources of an island are expected within half a degree of their set angles. */
    private static final double SOURCE_ANGLE_VARIANCE = Math.toRadians(0.5) * Math.toRadians(0.5);

    /** Below these redundancies a residual is rounding error. Rows lose more digits than injections do. */
    private static final double LEAST_ROW_REDUNDANCY = 1e-5;

    private static final double LEAST_SERIES_REDUNDANCY = 1e-11;

    final Circuit circuit;
    final Meters meters;
    final GaussNewton solver;
    final Posterior posterior;

    /** Whether the voltages are those of a converged fit. */
    boolean warm;

    private final int[] sources;
    private final List<Row> rows = new ArrayList<>();
    private final List<Row> currents = new ArrayList<>();
    private final int[] carrying;

    Fit(Circuit circuit, int factors) {
        this.circuit = circuit;
        meters = new Meters(circuit);
        solver = new GaussNewton(circuit, factors);
        posterior = new Posterior(circuit, solver);
        Network network = circuit.network();
        sources = IntStream.range(0, network.buses().size())
                .filter(bus ->
                        circuit.nodeOf(bus) >= 0 && network.nameplate(bus).role() == Nameplate.Role.SOURCE)
                .toArray();
        carrying = IntStream.range(0, network.branches().size())
                .filter(branch -> circuit.fromNode(branch) >= 0 && !circuit.fused(branch))
                .toArray();
        for (int branch : carrying) {
            currents.add(Row.atBranch(Kind.I_FROM, circuit, branch));
        }
    }

    /** Fits, and leaves each meter its residual. A warm start that fails is tried again from no load. */
    Outcome solve(Prior prior, List<Meter> read) {
        boolean wasWarm = warm;
        prepare(prior, read);
        Outcome outcome = solver.solve(rows);
        if (outcome == Outcome.CONVERGED && addAmmeters(read)) {
            outcome = solver.solve(rows);
        }
        warm = outcome == Outcome.CONVERGED;
        if (!warm && wasWarm) {
            return solve(prior, read);
        }
        if (outcome != Outcome.SINGULAR) {
            judge(prior, read);
        }
        return outcome;
    }

    /**
     * Takes one linear step from the voltages at hand, and leaves each meter its residual. It cannot diverge, so it
     * finds wild readings where {@link #solve} cannot. It leaves the ammeters out.
     */
    boolean solveLinear(Prior prior, List<Meter> read) {
        prepare(prior, read);
        if (!solver.solveLinear(rows)) {
            return false;
        }
        judge(prior, read);
        read.stream()
                .filter(meter -> meter.row != null && meter.row.isCurrent())
                .forEach(meter -> meter.normalisedResidual = 0);
        return true;
    }

    private void prepare(Prior prior, List<Meter> read) {
        Phasors v = solver.voltages;
        if (warm) {
            for (int node = 0; node < circuit.nodeCount(); node++) {
                v.set(node, v.vm[node], v.va[node]);
            }
        } else {
            v.setNoLoad(circuit);
        }
        solver.injections.condition(prior, read);
        rows.clear();
        BitSet anchored = new BitSet();
        for (Meter meter : read) {
            if (meter.row != null && meter.used() && !meter.row.isCurrent()) {
                rows.add(meter.row);
                if (meter.row.kind == Kind.VA) {
                    anchored.set(meter.row.near);
                }
            }
        }
        addSourceAngles(anchored);
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (prior.vmVariance[bus] < Double.POSITIVE_INFINITY && circuit.nodeOf(bus) >= 0) {
                Row row = Row.atNode(Kind.VM, circuit.nodeOf(bus)).aim(prior.vm[bus], prior.vmVariance[bus]);
                row.factor = prior.vmFactor[bus];
                rows.add(row);
            }
        }
    }

    /** Adds the current readings to a fit that was made without them. Returns whether there are any in use. */
    private boolean addAmmeters(List<Meter> read) {
        int before = rows.size();
        boolean inverted = false;
        for (Meter meter : read) {
            if (meter.row != null && meter.row.isCurrent()) {
                if (!inverted) {
                    solver.system.invertSelected();
                    inverted = true;
                }
                Ammeters.aim(meter, meter.row, solver.voltages, posterior);
                if (meter.used()) {
                    rows.add(meter.row);
                }
            }
        }
        return rows.size() > before;
    }

    /** Sources hold their set angles, unless a reading of the reference's own angle takes over in that island. */
    private void addSourceAngles(BitSet nodesWithReadAngle) {
        for (int bus : sources) {
            int node = circuit.nodeOf(bus);
            int reference = circuit.referenceBus(circuit.islandOf(node));
            if (!nodesWithReadAngle.get(circuit.nodeOf(reference))) {
                double variance = bus == reference ? REFERENCE_VARIANCE : SOURCE_ANGLE_VARIANCE;
                rows.add(Row.atNode(Kind.VA, node).aim(circuit.startVa(node), variance));
            }
        }
    }

    private void judge(Prior prior, List<Meter> read) {
        posterior.update(prior);
        for (Meter meter : read) {
            Row row = meter.row;
            if (meter.series >= 0) {
                meter.expected = meter.sign * posterior.injection[meter.series];
                double noise = meter.sigma * meter.sigma;
                meter.judge(
                        meter.value - meter.expected, noise, posterior.variance[meter.series], LEAST_SERIES_REDUNDANCY);
            } else if (row != null) {
                if (!meter.used()) {
                    row.evaluate(solver.voltages);
                }
                double miss = meter.sign * (row.target - row.value);
                meter.judge(miss, 1 / row.weight, posterior.variance(row), LEAST_ROW_REDUNDANCY);
                meter.expected = row.isCurrent() ? row.current(solver.voltages).abs() : meter.sign * row.value;
            }
        }
    }

    /** The minimised objective: the weighted squared residuals of the readings and of the prior. */
    double chiSquare(Prior prior, List<Meter> read) {
        double sum = 0;
        for (Row row : rows) {
            double miss = solver.border.miss(row);
            sum += row.weight * miss * miss;
        }
        for (Meter meter : read) {
            if (meter.series >= 0 && meter.used()) {
                double miss = (meter.value - meter.expected) / meter.sigma;
                sum += miss * miss;
            }
        }
        double[] c = prior.covariance;
        for (int bus = 0; bus < prior.buses(); bus++) {
            double p = posterior.score[2 * bus], q = posterior.score[2 * bus + 1];
            sum += Blocks.form(c[3 * bus], c[3 * bus + 1], c[3 * bus + 2], p, q, p, q);
        }
        for (int f = 0; f < prior.factors(); f++) {
            sum += posterior.factor(f) * posterior.factor(f) / prior.factorVariance[f];
        }
        return sum;
    }

    void writeValues(Solution solution) {
        for (int bus = 0; bus < solution.vm.length; bus++) {
            int node = circuit.nodeOf(bus);
            if (node >= 0) {
                solution.vm[bus] = solver.voltages.vm[node];
                solution.va[bus] = solver.voltages.va[node];
                solution.p[bus] = posterior.injection[2 * bus];
                solution.q[bus] = posterior.injection[2 * bus + 1];
            }
        }
    }

    void writeSigmas(Solution solution) {
        for (int bus = 0; bus < solution.vm.length; bus++) {
            if (circuit.nodeOf(bus) >= 0) {
                solution.vmSigma[bus] = Math.sqrt(posterior.vmVariance(bus, -1));
                solution.vaSigma[bus] = Math.sqrt(posterior.vaVariance(bus));
                solution.pSigma[bus] = Math.sqrt(posterior.variance[2 * bus]);
                solution.qSigma[bus] = Math.sqrt(posterior.variance[2 * bus + 1]);
            }
        }
        for (int i = 0; i < carrying.length; i++) {
            currents.get(i).alignWithCurrent(solver.voltages);
            solution.currentSigma[carrying[i]] = Math.sqrt(posterior.variance(currents.get(i)));
        }
    }
}
