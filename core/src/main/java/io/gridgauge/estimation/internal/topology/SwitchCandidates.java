package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.fit.Sensitivity;
import io.gridgauge.estimation.internal.sparse.Blocks;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The unreported switchings that could explain a step, and leave every bus live: a capacitor's state, a tie that has
 * closed, with or without a section of its loop opening, and a loop that has opened.
 */
final class SwitchCandidates {
    private final Fit fit;
    private final Sensitivity sensitivity;
    private final Circuit circuit;
    private final Network network;
    private final Switching now;
    private final Set<Switching> found = new LinkedHashSet<>();

    private SwitchCandidates(Fit fit) {
        this.fit = fit;
        sensitivity = new Sensitivity(fit);
        circuit = fit.layout.circuit;
        network = circuit.network();
        now = circuit.switching();
    }

    /** Whether there can be any. A plain tree that is switched as reported has none. */
    static boolean exist(Circuit circuit, Switching reported) {
        return Switching.shuntCount(circuit.network()) > 0
                || !circuit.switching().equals(reported)
                || loops(circuit).findAny().isPresent();
    }

    /**
     * The variants of the believed switching, and those of the reported one in case that belief is a mistake.
     *
     * @param step a converged fit that holds the readings which disagree
     */
    static List<Switching> of(ScreenedFit step, Switching reported, CandidateFits fits) {
        Switching believed = step.fit.layout.circuit.switching();
        Set<Switching> all = new LinkedHashSet<>(around(step, reported));
        ScreenedFit asReported = believed.equals(reported) ? null : fits.under(reported);
        if (asReported != null) {
            all.addAll(around(asReported, reported));
            all.remove(believed);
        }
        return List.copyOf(all);
    }

    private static List<Switching> around(ScreenedFit step, Switching reported) {
        SwitchCandidates candidates = new SwitchCandidates(step.fit);
        int budget = CandidateFits.budget(candidates.circuit);
        candidates.addCapacitors(reported, budget / 2);
        candidates.found.add(reported);
        candidates.addLoops(Math.max(2, (budget - candidates.found.size()) / Tuning.Topology.LOOPS));
        candidates.found.remove(candidates.now);
        return candidates.found.stream().limit(budget).toList();
    }

    private void addCapacitors(Switching reported, int enough) {
        int first = network.branches().size();
        for (int element : likeliestFirst(
                IntStream.range(first, first + Switching.shuntCount(network)).boxed())) {
            if (found.size() >= enough) {
                return;
            }
            int shunt = element - first, most = Switching.shuntSteps(network, shunt), steps = now.steps(shunt);
            for (int other :
                    new int[] {reported.steps(shunt), 0, most, Math.max(0, steps - 1), Math.min(most, steps + 1)}) {
                found.add(now.withSteps(shunt, other));
            }
        }
    }

    private void addLoops(int eachLoop) {
        Stream<Integer> openFirst = loops(circuit).boxed().sorted(Comparator.comparing(circuit::closed));
        likeliestFirst(openFirst).forEach(tie -> addLoop(tie, eachLoop));
    }

    /** Orders elements by how much a current through each would explain. Of too many, it takes the first. */
    private List<Integer> likeliestFirst(Stream<Integer> elements) {
        Map<Integer, Double> gains = new TreeMap<>();
        elements.limit(Tuning.Topology.MOST_WEIGHED).forEach(each -> gains.put(each, gainOfCurrentThrough(each)));
        return gains.entrySet().stream()
                .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Each branch outside the tree makes one loop, unless it is closed and only doubles a branch of the tree. */
    private static IntStream loops(Circuit circuit) {
        BusTree tree = circuit.busTree();
        Network network = circuit.network();
        return IntStream.range(0, network.branches().size()).filter(branch -> {
            int from = network.fromBus(branch), to = network.toBus(branch);
            boolean parallel = tree.parent[from] == to || tree.parent[to] == from;
            return tree.live(from) && tree.live(to) && !tree.feeds(branch) && !(parallel && circuit.closed(branch));
        });
    }

    private void addLoop(int tie, int most) {
        Switching meshed = CandidateFits.closing(network, now, tie);
        found.add(circuit.closed(tie) ? now.withClosed(tie, false) : meshed);
        List<Integer> loop = circuit.busTree().path(network.fromBus(tie), network.toBus(tie));
        List<Integer> switches = loop.stream()
                .filter(branch -> network.branches().get(branch) instanceof Branch.Switch)
                .toList();
        List<Integer> openable = loop.size() <= most || switches.isEmpty() ? loop : switches;
        for (int i = 0; i < Math.min(most, openable.size()); i++) {
            found.add(meshed.withClosed(openable.get(i * openable.size() / Math.min(most, openable.size())), false));
        }
    }

    /** By how much the best balanced current into a shunt, or along a branch, would lower chi-square. */
    private double gainOfCurrentThrough(int element) {
        int[] terminals = circuit.primitive(element).terminal();
        int entering = element < network.branches().size() ? terminals.length / 2 : terminals.length;
        List<Perturbation> parts = new ArrayList<>();
        for (Complex turn : List.of(Complex.ONE, new Complex(0, 1))) {
            Complex[] currents = new Complex[terminals.length];
            for (int wire = 0; wire < terminals.length; wire++) {
                currents[wire] = wire < entering
                        ? fit.voltage(terminals[wire]).times(turn)
                        : currents[wire - entering].times(-1);
            }
            parts.add(new Perturbation(fit));
            parts.get(parts.size() - 1).addCurrents(element, currents);
        }
        Sensitivity.Likelihood likelihood = sensitivity.likelihood(parts);
        double[] g = likelihood.score();
        double a = likelihood.information()[0][0],
                b = likelihood.information()[1][0],
                c = likelihood.information()[1][1];
        double ridge = 1e-3 * (a + c);
        double gain =
                Blocks.form(c + ridge, -b, a + ridge, g[0], g[1], g[0], g[1]) / ((a + ridge) * (c + ridge) - b * b);
        return gain > 0 ? gain : 0;
    }
}
