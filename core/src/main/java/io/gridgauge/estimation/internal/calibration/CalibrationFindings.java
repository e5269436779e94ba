package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Reports;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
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

    /**
     * What all lines share is one finding. Lines in series that lead to the same voltmeters cannot be told apart, so they
     * are one too, if they differ from the rest.
     *
     * @param wiringInDoubt whether wrong wiring could look the same
     */
    List<Finding> impedances(boolean mayRaiseCommon, boolean mayRaise, boolean wiringInDoubt) {
        String caveat = wiringInDoubt ? ", or the file joins the lines wrongly" : "";
        int all = parameters.find(Kind.ALL_LINES, 0), first = parameters.find(Kind.STRETCH, 0);
        List<Finding> found = new ArrayList<>();
        List<List<Integer>> runs =
                first < 0 || IntStream.rangeClosed(first, all).allMatch(k -> adopted.variance[k] == 0)
                        ? List.of()
                        : List.copyOf(runsBetweenVoltmeters());
        double common = 0;
        if (runs.size() > 1 && adopted.variance[all] > 0) {
            List<Integer> lines = runs.stream().flatMap(List::stream).toList();
            LogFactor shared = logFactor(lines, first, all);
            if (report(
                    lines,
                    "the feeder's " + lines.size() + " lines with voltmeters beyond them on average have",
                    caveat,
                    shared,
                    0,
                    mayRaiseCommon,
                    found)) {
                common = shared.mean;
            }
        }
        for (List<Integer> run : runs) {
            String lines = run.size() == 1
                    ? "line " + id(run.get(0)) + " has"
                    : "the " + run.size() + " lines from " + id(run.get(0)) + " to " + id(run.get(run.size() - 1))
                            + " together have";
            report(run, lines, caveat, logFactor(run, first, all), common, mayRaise, found);
        }
        return found;
    }

    private record LogFactor(double mean, double sigma) {}

    /** The mean over some lines, weighted by their voltage drops. */
    private LogFactor logFactor(List<Integer> lines, int first, int all) {
        Stretches stretches = parameters.stretches;
        double[] shares = new double[adopted.variance.length];
        double drop = lines.stream().mapToDouble(line -> stretches.drop[line]).sum();
        lines.forEach(line -> shares[first + stretches.ofBranch[line]] += stretches.drop[line] / drop);
        shares[all] = 1;
        double mean = 0, variance = 0;
        for (int k = first; k <= all; k++) {
            mean += shares[k] * adopted.mean(k);
            for (int l = first; l <= all && shares[k] > 0; l++) {
                variance += shares[k] * shares[l] * adopted.covariance(k, l);
            }
        }
        return new LogFactor(mean, Math.sqrt(Math.max(0, variance)));
    }

    /** Adds a finding if the lines differ both from the file and from the common factor. Returns whether it did. */
    private boolean report(
            List<Integer> lines,
            String subject,
            String caveat,
            LogFactor log,
            double common,
            boolean mayRaise,
            List<Finding> found) {
        String id = id(lines.get(0));
        double size = Math.min(Math.abs(log.mean), Math.abs(log.mean - common)), factor = StrictMath.exp(log.mean);
        boolean material = isMaterial(
                findings.stands(Finding.Kind.IMPEDANCE, id), size, Reports.LEAST_IMPEDANCE, log.sigma, mayRaise);
        if (material) {
            found.add(findings.of(
                    Finding.Kind.IMPEDANCE,
                    id,
                    1,
                    factor,
                    factor * log.sigma,
                    "%s %.2f times the filed impedance%s",
                    subject,
                    factor,
                    caveat));
        }
        return material;
    }

    private String id(int branch) {
        return network.branches().get(branch).id();
    }

    private Collection<List<Integer>> runsBetweenVoltmeters() {
        BusTree tree = parameters.stretches.tree;
        double[] voltmeters = new double[tree.parent.length];
        Arrays.stream(parameters.voltmetersInOrder())
                .forEach(k -> voltmeters[Channel.index(parameters.get(k).index())]++);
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
