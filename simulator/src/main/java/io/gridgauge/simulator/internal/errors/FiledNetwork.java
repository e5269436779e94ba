package io.gridgauge.simulator.internal.errors;

import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import java.util.ArrayList;
import java.util.Comparator;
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

    private final Network actual;
    private final NetworkDraft draft;
    private final List<PlantedError> errors = new ArrayList<>();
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

    private void plant(ErrorKind kind, double size, Draw draw) {
        switch (kind) {
            case IMPEDANCE -> lines(draw).forEach(line -> draft.scaleImpedance(line, 1 / (1 + size)));
            case LENGTHS ->
                lines(draw)
                        .forEach(line -> draft.scaleImpedance(line, StrictMath.exp(size * draw.random.nextGaussian())));
            case RATIOS -> misstateRatios(size, draw);
            case MAGNETISING -> omitMagnetising(size, draw);
            case WIRING -> IntStream.range(0, (int) size).forEach(i -> moveLateral(draw));
            case MISSING_LOAD -> IntStream.range(0, (int) size).forEach(i -> omitLoad(draw));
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
        for (int index = 0; index < draft.branches.size(); index++) {
            Branch branch = actual.branches().get(index);
            double factor = branch.section().series().abs()
                    / draft.branches.get(index).section().series().abs();
            if (isLine(branch) && factor != 1) {
                record(Finding.Kind.IMPEDANCE, branch.id(), 1, factor, "");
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
            draft.setRatio(index, filed);
            record(
                    Finding.Kind.RATIO,
                    transformer.id(),
                    filed / transformer.toRatio(),
                    transformer.fromRatio() / transformer.toRatio(),
                    "the from winding stands " + taps + " taps of 2.5% from the file's");
        }
    }

    private void omitMagnetising(double share, Draw draw) {
        List<Integer> magnetised = draw.branches(branch -> branch instanceof Branch.Transformer
                && !branch.section()
                        .fromShunt()
                        .plus(branch.section().toShunt())
                        .isZero());
        for (int index : draw.require(magnetised, "a transformer with magnetising power")) {
            Branch transformer = actual.branches().get(index);
            PiSection old = transformer.section();
            draft.setSection(
                    index,
                    new PiSection(
                            old.series(),
                            old.reverseSeries(),
                            old.fromShunt().times(1 - share),
                            old.toShunt().times(1 - share)));
            recordUnexplained(transformer.id(), "the file leaves out its magnetising power");
        }
    }

    private void moveLateral(Draw draw) {
        SupplyTree tree = new SupplyTree(draft.build());
        List<Integer> heads = tree.lateralHeads().stream()
                .filter(head -> hasTrueEnds(tree.feedingBranch(head)))
                .toList();
        int head = draw.one(heads, "a lateral");
        int branch = tree.feedingBranch(head);
        Bus tee = actual.buses().get(tree.parent(head));
        Map<Integer, List<Integer>> placesByHops = tree.liveBuses().stream()
                .filter(bus -> bus < actual.publishedBusCount() && !tree.isBeyond(bus, head))
                .filter(bus -> actual.buses().get(bus).nominalKv() == tee.nominalKv())
                .collect(Collectors.groupingBy(
                        bus -> tree.path(tree.parent(head), bus).size()));
        List<Integer> furthest = IntStream.iterate(MOST_HOPS, hops -> hops > 0, hops -> hops - 1)
                .mapToObj(placesByHops::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(List.of());
        String filed = actual.buses()
                .get(draw.one(furthest, "another bus for a lateral"))
                .id();
        draft.moveEnd(branch, tee.id(), filed);
        recordUnexplained(actual.branches().get(branch).id(), "it starts at bus " + tee.id() + ", not at " + filed);
    }

    private boolean hasTrueEnds(int index) {
        Branch filed = draft.branches.get(index);
        Branch branch = actual.branches().get(index);
        return filed.from().equals(branch.from()) && filed.to().equals(branch.to());
    }

    /** One of the larger quarter of the loads, at a bus that is left with nothing connected. */
    private void omitLoad(Draw draw) {
        Network filed = draft.build();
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
        draft.appliances.removeIf(
                each -> each instanceof Appliance.Load && each.bus().equals(id));
        record(Finding.Kind.MISSING_LOAD, id, 0, actual.nameplate(bus).load().re() * actual.baseMva(), "its nameplate");
    }

    private void recordUnexplained(String element, String detail) {
        record(Finding.Kind.UNEXPLAINED, element, Double.NaN, Double.NaN, detail);
    }

    private void record(Finding.Kind kind, String element, double filed, double truth, String detail) {
        errors.add(new PlantedError(0, kind, element, filed, truth, detail));
    }
}
