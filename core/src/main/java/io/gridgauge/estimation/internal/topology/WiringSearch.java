package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.calibration.Leeway;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Wiring;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the cause of a lasting mismatch in branches that start at another bus than the file says.
 *
 * <p>It is a greedy descent. In each <em>race</em>, the suspect branches are fitted at the buses nearby for a few steps,
 * the worst moves drop out in each, and the winner is made. When standing still wins and fits the readings, the result
 * is adopted. Until then nothing of it is published.
 *
 * <p>A wrong length errs alike in every step, so a move is judged by its mean chi-square and not by the sum, with the
 * lengths integrated out. Otherwise branches would be moved about to mimic them.
 */
public final class WiringSearch {
    /** A move of a branch's start, and its summed chi-square and price. Standing still has no branch. */
    private record Runner(int branch, int bus, int newBus, double cost) {
        static final Runner STILL = new Runner(-1, 0, 0, 0);

        boolean moves() {
            return branch >= 0;
        }

        BelievedWiring applyTo(BelievedWiring wiring) {
            return moves() ? wiring.moving(branch, bus, newBus) : wiring;
        }
    }

    private final BelievedWiring believed;
    private final Sizes sizes;
    private BelievedWiring best;
    private boolean found;

    /** Those that are still in the race, best first; empty between races. */
    private List<Runner> runners = List.of();

    /** The races of this search so far; the steps of this one, and their degrees of freedom. */
    private int races;

    private int age;
    private int freedom;

    private final BackOff backOff = new BackOff(Wiring.FIRST_WAIT, Wiring.LONGEST_WAIT);

    public WiringSearch(BelievedWiring believed, Sizes sizes) {
        this.believed = believed;
        this.sizes = sizes;
        best = believed;
    }

    /** The wiring to adopt, once there is one. */
    public @Nullable BelievedWiring found() {
        return found ? best : null;
    }

    /**
     * Takes the search one step further.
     *
     * @param step a converged fit on the network model alone
     * @param reported the switching to search under, since one that was inferred may only mimic the wrong wiring
     * @param suspects gives the branches that might start elsewhere than in a fit, likeliest first
     */
    public void examine(ScreenedFit step, Switching reported, CandidateFits fits, Function<Fit, IntStream> suspects) {
        if (found || !backOff.admits(true)) {
            return;
        }
        ScreenedFit still = runners.isEmpty() ? fits.wired(best.network, reported) : null;
        if (still != null) {
            start(suspects.apply(still.fit), still.fit.layout.circuit);
        }
        run(reported, fits);
        freedom += step.fit.degreesOfFreedom(step.prior, step.meters);
        if (runners.isEmpty() || ++age == Wiring.STEPS) {
            finish();
        }
    }

    private void start(IntStream suspects, Circuit circuit) {
        BusTree tree = circuit.busTree();
        List<Runner> all = new ArrayList<>(List.of(Runner.STILL));
        for (int branch : IntStream.concat(best.movedBranches(), suspects.limit(Wiring.SUSPECTS))
                .distinct()
                .toArray()) {
            int from = best.network.fromBus(branch), to = best.network.toBus(branch);
            int head = tree.feeder[to] == branch ? to : from, start = from + to - head;
            if (tree.feeds(branch) && best.mayMove(branch, start)) {
                otherStarts(start, head, tree, circuit).forEach(bus -> all.add(new Runner(branch, start, bus, 0)));
            }
        }
        runners = all;
        age = freedom = 0;
    }

    /** The nearest buses that could feed the head of a branch: not beyond it, at its voltage, and with its conductors. */
    private static IntStream otherStarts(int start, int head, BusTree tree, Circuit circuit) {
        Network network = circuit.network();
        Terminals terminals = circuit.terminals();
        return tree.around(start, head)
                .filter(bus -> bus != start && bus < network.publishedBusCount())
                .filter(bus -> network.buses().get(bus).nominalKv()
                        == network.buses().get(start).nominalKv())
                .filter(bus -> IntStream.range(terminals.first(head), terminals.first(head + 1))
                        .map(terminals::conductor)
                        .allMatch(c -> terminals.of(start, c) < 0 || terminals.of(bus, c) >= 0))
                .limit(CandidateFits.budget(circuit));
    }

    private void run(Switching reported, CandidateFits fits) {
        List<Runner> scored = new ArrayList<>();
        for (Runner runner : runners) {
            ScreenedFit fit = fits.wired(runner.applyTo(best).network, reported);
            if (fit != null) {
                double cost = runner.cost + Leeway.chiSquare(fit, sizes) + price(runner);
                scored.add(new Runner(runner.branch, runner.bus, runner.newBus, cost));
            }
        }
        scored.sort(Comparator.comparingDouble(Runner::cost));
        int kept = Math.max(Wiring.FINALISTS, runners.size() / Wiring.CUT);
        runners = IntStream.range(0, scored.size())
                .filter(i -> i < kept || !scored.get(i).moves())
                .mapToObj(scored::get)
                .toList();
    }

    private double price(Runner runner) {
        if (!runner.moves()) {
            return 0;
        }
        int filed = best.filedBus(runner.branch, runner.bus);
        return Wiring.MOVE_PRICE + (runner.bus == filed ? Wiring.PRICE : runner.newBus == filed ? -Wiring.PRICE : 0);
    }

    private void finish() {
        Runner winner = runners.isEmpty() ? Runner.STILL : runners.get(0);
        boolean settled = !winner.moves() && !runners.isEmpty() && winner.cost < Tuning.Mismatch.FITTING * freedom;
        runners = List.of();
        best = winner.applyTo(best);
        if (settled && !best.isSameAs(believed)) {
            found = true;
        } else if (++races == Wiring.MOST_RACES || (!winner.moves() && best.isSameAs(believed))) {
            best = believed;
            races = 0;
            backOff.fail();
        }
    }

    public void save(Checkpoint checkpoint) {
        best.save(checkpoint);
        checkpoint.putInts(
                "runners",
                runners.stream()
                        .flatMapToInt(each -> IntStream.of(each.branch, each.bus, each.newBus))
                        .toArray());
        checkpoint.putDoubles(
                "costs", runners.stream().mapToDouble(Runner::cost).toArray());
        checkpoint.putInts("counts", races, age, freedom);
        backOff.save(checkpoint);
        checkpoint.putBoolean("found", found);
    }

    public void restore(Checkpoint checkpoint, Network filed) {
        if (checkpoint.has("counts")) {
            best = BelievedWiring.restore(checkpoint, filed);
            int[] moves = checkpoint.getInts("runners"), counts = checkpoint.getInts("counts");
            double[] costs = checkpoint.getDoubles("costs");
            runners = IntStream.range(0, costs.length)
                    .mapToObj(i -> new Runner(moves[3 * i], moves[3 * i + 1], moves[3 * i + 2], costs[i]))
                    .toList();
            races = counts[0];
            age = counts[1];
            freedom = counts[2];
            backOff.restore(checkpoint);
            found = checkpoint.getBoolean("found");
        }
    }
}
