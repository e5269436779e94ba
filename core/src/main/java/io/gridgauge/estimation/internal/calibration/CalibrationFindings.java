package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.nodes.BusTree;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Reports;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Says which of the adopted corrections are large and certain enough to report. */
final class CalibrationFindings {
    private final Parameters parameters;
    private final Hypothesis adopted;
    private final Circuit circuit;
    private final Network network;
    private final Findings findings;

    CalibrationFindings(Parameters parameters, Hypothesis adopted, Circuit circuit, Findings findings) {
        this.parameters = parameters;
        this.adopted = adopted;
        this.circuit = circuit;
        this.findings = findings;
        network = circuit.network();
    }

    /** A finding that stands is kept at half of what it takes to raise one. */
    private static boolean isMaterial(boolean stands, double size, double least, double sigma, boolean mayRaise) {
        double threshold = Math.max(least, Reports.SIGMAS * sigma);
        return stands ? size > threshold / 2 : mayRaise && size > threshold;
    }

    List<Finding> ratios(boolean mayRaise) {
        List<Finding> found = new ArrayList<>();
        for (int k = 0; k < adopted.variance.length; k++) {
            int branch = parameters.get(k).index();
            if (parameters.get(k).kind() == Kind.RATIO
                    && adopted.variance[k] > 0
                    && network.branches().get(branch) instanceof Branch.Transformer transformer) {
                double filed = Parameters.ratio(transformer, circuit.switching().tap(branch));
                double factor = StrictMath.exp(adopted.mean(k)), sigma = sigma(k);
                Finding finding = findings.of(
                        Finding.Kind.RATIO,
                        transformer.id(),
                        filed,
                        filed * factor,
                        filed * sigma,
                        "transformer %s gives %.2f%% %s voltage than its filed or reported tap would",
                        transformer.id(),
                        100 * Math.abs(1 / factor - 1),
                        factor < 1 ? "more" : "less");
                if (isMaterial(
                        findings.stands(finding.kind(), finding.element()),
                        Math.abs(factor - 1),
                        Reports.LEAST_RATIO,
                        sigma,
                        mayRaise)) {
                    found.add(finding);
                }
            }
        }
        return found;
    }

    /** The sigma of a meter's offset if that is to be reported, and else NaN. */
    double offsetSigma(int k, boolean stands, boolean mayRaise) {
        return isMaterial(stands, Math.abs(adopted.mean(k)), Tuning.Meters.BEYOND_CLASS, sigma(k), mayRaise)
                ? sigma(k)
                : Double.NaN;
    }

    /** Lines in series that lead to the same voltmeters cannot be told apart, so they are reported as one. */
    List<Finding> impedances(boolean mayRaise) {
        int all = parameters.find(Kind.ALL_LINES, 0), first = parameters.find(Kind.STRETCH, 0);
        List<Finding> found = new ArrayList<>();
        if (first < 0 || IntStream.rangeClosed(first, all).allMatch(k -> adopted.variance[k] == 0)) {
            return found;
        }
        Stretches stretches = parameters.stretches;
        for (List<Integer> run : runsBetweenVoltmeters()) {
            double[] shares = new double[adopted.variance.length];
            double drop = run.stream().mapToDouble(line -> stretches.drop[line]).sum();
            run.forEach(line -> shares[first + stretches.ofBranch[line]] += stretches.drop[line] / drop);
            shares[all] = 1;
            double mean = 0, variance = 0;
            for (int k = first; k <= all; k++) {
                mean += shares[k] * adopted.mean(k);
                for (int l = first; l <= all && shares[k] > 0; l++) {
                    variance += shares[k] * shares[l] * adopted.covariance(k, l);
                }
            }
            double sigma = Math.sqrt(Math.max(0, variance));
            Finding finding = impedance(run, StrictMath.exp(mean), sigma);
            if (isMaterial(
                    findings.stands(finding.kind(), finding.element()),
                    Math.abs(mean),
                    Reports.LEAST_IMPEDANCE,
                    sigma,
                    mayRaise)) {
                found.add(finding);
            }
        }
        return found;
    }

    private Finding impedance(List<Integer> run, double factor, double sigma) {
        String first = network.branches().get(run.get(0)).id();
        String lines = run.size() == 1
                ? "line " + first + " has"
                : "the " + run.size() + " lines from " + first + " to "
                        + network.branches().get(run.get(run.size() - 1)).id() + " together have";
        return findings.of(
                Finding.Kind.IMPEDANCE,
                first,
                1,
                factor,
                factor * sigma,
                "%s %.2f times the filed impedance",
                lines,
                factor);
    }

    private Collection<List<Integer>> runsBetweenVoltmeters() {
        BusTree tree = parameters.stretches.tree;
        double[] voltmeters = new double[tree.parent.length];
        for (int k = 0; k < parameters.size(); k++) {
            if (parameters.get(k).kind() == Kind.OFFSET
                    && Channel.kind(parameters.get(k).index()) == Channel.Kind.VM) {
                voltmeters[Channel.index(parameters.get(k).index())]++;
            }
        }
        double[] below = tree.sumsBelow(voltmeters);
        int[] head = new int[below.length];
        Map<Integer, List<Integer>> runs = new TreeMap<>();
        for (int bus : tree.order) {
            int parent = tree.parent[bus];
            head[bus] = parent >= 0 && tree.parent[parent] >= 0 && below[parent] == below[bus] ? head[parent] : bus;
            if (parent >= 0 && below[bus] > 0 && parameters.stretches.ofBranch[tree.feeder[bus]] >= 0) {
                runs.computeIfAbsent(head[bus], any -> new ArrayList<>()).add(tree.feeder[bus]);
            }
        }
        return runs.values();
    }

    private double sigma(int k) {
        return Math.sqrt(Math.max(0, adopted.covariance(k, k)));
    }
}
