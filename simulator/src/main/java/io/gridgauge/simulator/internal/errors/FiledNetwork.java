package io.gridgauge.simulator.internal.errors;

import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The network file that a utility holds of a true network, and what is wrong with it. */
public final class FiledNetwork {
    private static final double OFF_LOAD_TAP = 0.025;
    /** A lateral is filed up to this many branches from its true place. */
    private static final int MOST_HOPS = 4;

    private static final List<Phase> PHASES = List.of(Phase.A, Phase.B, Phase.C);

    private final Network actual;
    private final NetworkDraft draft;
    private final List<PlantedError> errors = new ArrayList<>();
    private final Map<String, List<Phase>> swappedPhases = new HashMap<>();
    private final Network network;

    /** Each kind of error draws on a random stream of its own, so that it is the same with or without the others. */
    public FiledNetwork(Network actual, SteadyErrors wanted, long seed) {
        this.actual = actual;
        draft = new NetworkDraft(actual);
        SplittableRandom random = new SplittableRandom(~seed);
        for (ErrorKind kind : ErrorKind.values()) {
            Draw draw = new Draw(actual, kind.label(), random.split());
            if (wanted.size(kind) > 0) {
                plant(kind, wanted.size(kind), draw);
            }
        }
        recordImpedances();
        network = errors.isEmpty() ? actual : draft.build();
    }

    public Network network() {
        return network;
    }

    public List<PlantedError> errors() {
        return List.copyOf(errors);
    }

    /** The phase that the file, and so a meter at the bus, calls by this one's name. */
    public Phase label(String bus, Phase phase) {
        List<Phase> swapped = swappedPhases.getOrDefault(bus, List.of());
        return swapped.contains(phase) ? swapped.get(1 - swapped.indexOf(phase)) : phase;
    }

    /** Whether the file has a branch's from end at its true bus. */
    public boolean hasTrueFromEnd(String branch) {
        int index = actual.branchIndex(branch);
        return actual.fromBus(index) == network.fromBus(index);
    }

    private void plant(ErrorKind kind, double size, Draw draw) {
        switch (kind) {
            case IMPEDANCE -> lines(draw).forEach(line -> draft.correct(line, 1 / (1 + size), 1, Complex.ZERO));
            case LENGTHS ->
                lines(draw)
                        .forEach(line -> draft.correct(
                                line, StrictMath.exp(size * draw.random.nextGaussian()), 1, Complex.ZERO));
            case RATIOS -> misstateRatios(size, draw);
            case MAGNETISING -> omitMagnetising(size, draw);
            case WIRING -> IntStream.range(0, (int) size).forEach(i -> moveLateral(draw));
            case MISSING_LOAD -> IntStream.range(0, (int) size).forEach(i -> omitLoad(draw));
            case WRONG_PHASE -> IntStream.range(0, (int) size).forEach(i -> mislabelCustomer(draw));
            case OFFSETS, BIASED_METER -> {} // errors of the meters, not of the file
        }
    }

    private static List<Integer> lines(Draw draw) {
        return draw.require(draw.branches(FiledNetwork::isLine), "a line");
    }

    private static boolean isLine(Branch branch) {
        return branch instanceof Branch.Line && !branch.section().series().isZero();
    }

    private void recordImpedances() {
        for (int index = 0; index < actual.branches().size(); index++) {
            double filed = draft.correction(index).impedance();
            if (filed != 1) {
                record(Finding.Kind.IMPEDANCE, actual.branches().get(index).id(), 1, 1 / filed, "");
            }
        }
    }

    private void misstateRatios(double share, Draw draw) {
        List<Integer> fixed = draw.branches(branch -> branch instanceof Branch.Transformer t && t.tapChanger() == null);
        for (int index : draw.share(fixed, share, "a transformer without a tap changer")) {
            Branch.Transformer transformer =
                    (Branch.Transformer) actual.branches().get(index);
            int taps = draw.one(List.of(-2, -1, 1, 2), "a tap");
            double filed = transformer.fromRatio() / (1 + OFF_LOAD_TAP * taps);
            draft.correct(index, 1, filed / transformer.fromRatio(), Complex.ZERO);
            record(
                    Finding.Kind.RATIO,
                    transformer.id(),
                    filed / transformer.toRatio(),
                    transformer.fromRatio() / transformer.toRatio(),
                    "the from winding stands " + taps + " taps of 2.5% from the file's");
        }
    }

    private void omitMagnetising(double share, Draw draw) {
        List<Integer> magnetised = draw.branches(Branch.Transformer.class::isInstance).stream()
                .filter(index -> !magnetising(index).isZero())
                .toList();
        for (int index : draw.require(magnetised, "a transformer with magnetising power")) {
            draft.correct(index, 1, 1, magnetising(index).times(-share));
            recordUnexplained(actual.branches().get(index).id(), "the file leaves out its magnetising power");
        }
    }

    /** A transformer's admittance to ground, per unit. */
    private Complex magnetising(int index) {
        if (actual.multiPhase() && Equipment.of(actual).branches().get(index) instanceof PhaseTransformer unit) {
            return unit.magnetisingPercent()
                    .conjugate()
                    .times(unit.windings().get(0).kva() / (1e5 * actual.baseMva()));
        }
        PiSection section = actual.branches().get(index).section();
        return section.fromShunt().plus(section.toShunt());
    }

    private void moveLateral(Draw draw) {
        SupplyTree tree = new SupplyTree(draft.structure());
        List<Integer> heads = tree.lateralHeads().stream()
                .filter(head -> hasTrueEnds(tree.feedingBranch(head)))
                .toList();
        int head = draw.one(heads, "a lateral");
        int branch = tree.feedingBranch(head);
        Bus tee = actual.buses().get(tree.parent(head));
        Map<Integer, List<Integer>> placesByHops = tree.liveBuses().stream()
                .filter(bus -> bus < actual.publishedBusCount() && !tree.isBeyond(bus, head))
                .filter(bus -> actual.buses().get(bus).nominalKv() == tee.nominalKv())
                .filter(bus -> conductorsOf(bus).containsAll(conductorsOf(head)))
                .collect(Collectors.groupingBy(
                        bus -> tree.path(tree.parent(head), bus).size()));
        List<Integer> furthest = IntStream.iterate(MOST_HOPS, hops -> hops > 0, hops -> hops - 1)
                .mapToObj(placesByHops::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(List.of());
        int filed = draw.one(furthest, "another bus for a lateral");
        draft.moveEnd(branch, tree.parent(head), filed);
        record(
                Finding.Kind.WIRING,
                actual.branches().get(branch).id(),
                Double.NaN,
                Double.NaN,
                "it starts at bus " + tee.id() + ", not at "
                        + actual.buses().get(filed).id());
    }

    private boolean hasTrueEnds(int index) {
        Branch filed = draft.structure().branches().get(index);
        Branch branch = actual.branches().get(index);
        return filed.from().equals(branch.from()) && filed.to().equals(branch.to());
    }

    /** One of the larger quarter of the loads, at a bus that is left with nothing connected. */
    private void omitLoad(Draw draw) {
        Network filed = draft.structure();
        List<Integer> loaded = new SupplyTree(filed)
                .liveBuses().stream()
                        .filter(bus -> filed.nameplate(bus).role() == Nameplate.Role.PLAIN)
                        .filter(bus -> filed.nameplate(bus).load().re() > 0
                                && filed.nameplate(bus).generation().isZero())
                        .sorted(Comparator.comparingDouble(
                                bus -> -filed.nameplate(bus).load().re()))
                        .toList();
        int bus = draw.one(loaded.subList(0, (loaded.size() + 3) / 4), "a bus with only a load");
        String id = actual.buses().get(bus).id();
        draft.removeLoads(id);
        record(Finding.Kind.MISSING_LOAD, id, 0, actual.nameplate(bus).load().re() * actual.baseMva(), "its nameplate");
    }

    /** A customer who is alone at a bus that has other phases too. */
    private void mislabelCustomer(Draw draw) {
        Network filed = draft.structure();
        Connections connections = Connections.of(filed);
        Terminals terminals = Terminals.of(filed);
        List<Integer> alone = new ArrayList<>();
        for (int bus = 0; bus < filed.publishedBusCount(); bus++) {
            int[] used = IntStream.range(connections.first(bus), connections.first(bus + 1))
                    .filter(connection -> connections.nameplate(connection).connected())
                    .toArray();
            boolean single = used.length == 1 && connections.to(used[0]) == terminals.neutral(bus);
            if (single
                    && phasesOf(bus).size() > 1
                    && !swappedPhases.containsKey(filed.buses().get(bus).id())) {
                alone.add(used[0]);
            }
        }
        int connection = draw.one(alone, "one more single-phase customer at a bus with other phases");
        int bus = connections.bus(connection);
        int truth = terminals.conductor(connections.from(connection));
        int label =
                draw.one(phasesOf(bus).stream().filter(each -> each != truth).toList(), "another phase");
        String id = filed.buses().get(bus).id();
        draft.swapPhases(bus, truth, label);
        swappedPhases.put(id, List.of(PHASES.get(truth - 1), PHASES.get(label - 1)));
        record(Finding.Kind.WRONG_PHASE, id, label, truth, "the customer is on phase " + Port.label(truth));
    }

    private List<Integer> conductorsOf(int bus) {
        Terminals terminals = Terminals.of(actual);
        return IntStream.range(terminals.first(bus), terminals.first(bus + 1))
                .mapToObj(terminals::conductor)
                .toList();
    }

    private List<Integer> phasesOf(int bus) {
        return conductorsOf(bus).stream().filter(Port::isPhase).toList();
    }

    private void recordUnexplained(String element, String detail) {
        record(Finding.Kind.UNEXPLAINED, element, Double.NaN, Double.NaN, detail);
    }

    private void record(Finding.Kind kind, String element, double filed, double truth, String detail) {
        errors.add(new PlantedError(0, kind, element, filed, truth, detail));
    }
}
