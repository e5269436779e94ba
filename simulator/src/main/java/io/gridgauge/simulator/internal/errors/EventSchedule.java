package io.gridgauge.simulator.internal.errors;

import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One feeder's {@link Event}s, each with the elements that it befalls. */
public final class EventSchedule {
    private static final double REGULATOR_MOVE_PERCENT = 2.5;

    /** @param reportedOpen the branch that a status reading shows as open while the event lasts, or -1 */
    private record Change(Event event, UnaryOperator<Switching> edit, int reportedOpen) {}

    private final Network normal;
    private final List<Change> changes = new ArrayList<>();
    private final List<PlantedError> errors = new ArrayList<>();

    public EventSchedule(Network normal, List<Event> events, SplittableRandom random) {
        this.normal = normal;
        for (Event event : events) {
            Draw draw = new Draw(normal, event.kind().name().toLowerCase(Locale.ROOT), random.split());
            SupplyTree tree = new SupplyTree(normal);
            changes.add(
                    switch (event.kind()) {
                        case EXCHANGE -> exchange(event, tree, draw);
                        case CAPACITOR -> capacitor(event, draw);
                        case REGULATOR -> regulator(event, draw);
                        case FUSE -> fuse(event, tree, draw);
                        case STATUS -> falseStatus(event, tree, draw);
                        case ISLAND -> island(event, tree, draw);
                    });
        }
    }

    public List<PlantedError> errors() {
        return List.copyOf(errors);
    }

    /** The true state in a step, in which the estimator has been told of this one. */
    public Switching actual(Switching reported, long step) {
        Switching state = reported;
        for (Change change : changes) {
            state = change.event().holdsAt(step) ? change.edit().apply(state) : state;
        }
        return state;
    }

    /** The status readings that are sent in a step. */
    public List<Reading> reports(long step, Instant time, String feeder) {
        List<Reading> readings = new ArrayList<>();
        for (Change change : changes) {
            boolean holds = change.event().holdsAt(step);
            if (change.reportedOpen() >= 0 && holds != change.event().holdsAt(step - 1)) {
                Point status = Point.ofBranch(branchId(change.reportedOpen()), Quantity.CLOSED);
                readings.add(Reading.of(time, feeder, status, holds ? 0 : 1));
            }
        }
        return readings;
    }

    /** The branch that opens lies up to half-way back from the tie, so that load moves and no voltage collapses. */
    private Change exchange(Event event, SupplyTree tree, Draw draw) {
        List<Integer> ties = draw.branches(branch -> !branch.closed()).stream()
                .filter(tie -> tree.liveBuses().containsAll(List.of(normal.fromBus(tie), normal.toBus(tie))))
                .toList();
        int tie = draw.one(ties, "an open tie between live buses");
        int end = Collections.max(
                List.of(normal.fromBus(tie), normal.toBus(tie)), Comparator.comparing(tree.liveBuses()::indexOf));
        List<Integer> side = tree.path(normal.fromBus(tie), normal.toBus(tie)).stream()
                .filter(head -> tree.isBeyond(end, head))
                .toList();
        int opened = tree.feedingBranch(draw.one(side.subList(side.size() / 4, (side.size() + 1) / 2), "a loop"));
        record(event, Finding.Kind.SWITCH, branchId(tie), 0, 1, "the tie closes");
        record(event, Finding.Kind.SWITCH, branchId(opened), 1, 0, "it opens as tie " + branchId(tie) + " closes");
        return new Change(event, state -> state.withClosed(tie, true).withClosed(opened, false), -1);
    }

    private Change capacitor(Event event, Draw draw) {
        Switching usual = Switching.of(normal);
        List<Appliance> shunts = normal.appliances().stream()
                .filter(Appliance.Shunt.class::isInstance)
                .toList();
        List<Integer> capacitors = IntStream.range(0, Switching.shuntCount(normal))
                .filter(shunt -> usual.steps(shunt) > 0 && ((Appliance.Shunt) shunts.get(shunt)).qMvar() < 0)
                .boxed()
                .toList();
        int capacitor = draw.one(capacitors, "a capacitor that is on");
        record(event, Finding.Kind.SHUNT, Switching.shuntId(normal, capacitor), 1, 0, "the capacitor goes off");
        return new Change(event, state -> state.withSteps(capacitor, 0), -1);
    }

    private Change regulator(Event event, Draw draw) {
        List<Integer> regulators = draw.branches(branch -> branch instanceof Branch.Transformer t
                && t.tapChanger() != null
                && t.tapChanger().stepPercent() != 0);
        int branch = draw.one(regulators, "a tap changer");
        TapChanger changer = Objects.requireNonNull(Switching.tapChanger(normal, branch));
        double usual = Switching.of(normal).tap(branch);
        double move = Math.max(1, Math.rint(REGULATOR_MOVE_PERCENT / Math.abs(changer.stepPercent())));
        List<Double> positions =
                Stream.of(usual - move, usual + move).filter(changer::reaches).toList();
        double position = draw.one(positions, "a tap changer with room to move");
        record(
                event,
                Finding.Kind.RATIO,
                branchId(branch),
                changer.factor(usual).abs(),
                changer.factor(position).abs(),
                "the tap moves from " + usual + " to " + position);
        return new Change(event, state -> state.withTap(branch, position), -1);
    }

    private Change fuse(Event event, SupplyTree tree, Draw draw) {
        int branch = tree.feedingBranch(draw.one(tree.lateralHeads(), "a lateral"));
        record(event, Finding.Kind.OUTAGE, branchId(branch), Double.NaN, Double.NaN, "its fuse blows");
        return new Change(event, state -> state.withClosed(branch, false), -1);
    }

    private Change falseStatus(Event event, SupplyTree tree, Draw draw) {
        int branch = tree.feedingBranch(draw.one(tree.lateralHeads(), "a lateral"));
        record(event, Finding.Kind.SWITCH, branchId(branch), 0, 1, "it is reported open and stays closed");
        return new Change(event, state -> state, branch);
    }

    /** Where no lateral has a generator in the file, one that the file lacks stands at the lateral's first bus. */
    private Change island(Event event, SupplyTree tree, Draw draw) {
        List<Integer> heads = tree.lateralHeads();
        List<Integer> generating = heads.stream()
                .filter(head -> generatorBeyond(head, tree).isPresent())
                .toList();
        int head = draw.one(generating.isEmpty() ? heads : generating, "a lateral");
        int generator = generatorBeyond(head, tree).orElse(head);
        int branch = tree.feedingBranch(head);
        String detail = "it keeps an island live beyond " + branchId(branch);
        record(event, Finding.Kind.UNEXPLAINED, normal.buses().get(generator).id(), Double.NaN, Double.NaN, detail);
        return new Change(event, state -> state.withClosed(branch, false).withGridForming(generator, true), branch);
    }

    private Optional<Integer> generatorBeyond(int head, SupplyTree tree) {
        return tree.liveBuses().stream()
                .filter(bus -> normal.nameplate(bus).generation().re() > 0 && tree.isBeyond(bus, head))
                .findFirst();
    }

    private String branchId(int branch) {
        return normal.branches().get(branch).id();
    }

    private void record(Event event, Finding.Kind kind, String element, double filed, double actual, String detail) {
        errors.add(new PlantedError(event.start(), kind, element, filed, actual, detail));
    }
}
