package io.gridgauge.estimation.internal.calibration;

import static io.gridgauge.estimation.internal.tuning.Tuning.Calibration.KEEPING;

import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Doubt;
import io.gridgauge.readings.Checkpoint;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which parameters to doubt, by the marginal likelihood. Each doubt has a price that the evidence must pay, so
 * a right file stays right. The lines are doubted together or one by one, and so are the transformers' cores.
 */
final class Selection {
    private static final List<Group> GROUPS = List.of(
            new Group(Kind.ALL_LINES, Kind.STRETCH, Doubt.ALL_LINES, Doubt.STRETCH_SIGMAS),
            new Group(Kind.ALL_CORES, Kind.CORE, Doubt.ALL_CORES, Doubt.CORE_SIGMAS));

    /** A common parameter, and members that differ from it by one of some sigmas. */
    private record Group(Kind common, Kind member, Doubt doubt, List<Double> sigmas) {}

    private final Parameters parameters;

    /** The parameters that are doubted by themselves, and the common ones of the groups that are doubted. */
    private BitSet doubted = new BitSet();

    private final BitSet favoured = new BitSet();

    Selection(Parameters parameters) {
        this.parameters = parameters;
    }

    boolean doubts(int k) {
        return doubted.get(k);
    }

    /** Lets the next choice doubt a parameter at the price of keeping a doubt, since it has been seen to change. */
    void favour(int k) {
        favoured.set(k);
    }

    /**
     * Chooses again, starting from the last choice.
     *
     * @param granted the variance that each parameter has at no price
     * @param keepRatios whether ratios stay doubted for nothing, since the granted variances could hide them
     * @param proven whether the model has stood long enough that what creeps in is a meter's doing. Taps move in steps,
     *     so a ratio is then doubted anew only if it was seen to change
     */
    Hypothesis choose(Evidence evidence, double[] granted, boolean keepRatios, boolean proven) {
        BitSet before = doubted;
        BitSet ratios = new BitSet();
        IntStream.range(0, granted.length)
                .filter(k -> parameters.get(k).kind() == Kind.RATIO)
                .forEach(ratios::set);
        BitSet kept = (BitSet) ratios.clone();
        kept.and(before);
        before.or(favoured);
        favoured.clear();
        Hypothesis best = climb(granted(evidence, granted), kept, before, keepRatios, proven);
        if (proven || keepRatios || ratios.equals(kept)) {
            return best;
        }
        // A wrong meter or source voltage can stand in for many wrong ratios, and no single move leads to them.
        BitSet first = doubted;
        double toBeat = best.gain - fullPrice();
        Hypothesis other = climb(granted(evidence, granted), ratios, before, false, false);
        if (other.gain - fullPrice() > toBeat) {
            return other;
        }
        doubted = first;
        return best;
    }

    /** Starts with some ratios in doubt, and makes the moves that pay. */
    private Hypothesis climb(Hypothesis start, BitSet ratios, BitSet before, boolean keepRatios, boolean proven) {
        doubted = new BitSet();
        ratios.stream().forEach(k -> toggle(start, k, Doubt.RATIO));
        Hypothesis best = start;
        for (Group group : GROUPS) {
            best = tryGroup(best, group, before);
        }
        boolean moved = true;
        for (int move = 0; moved && move < Tuning.Calibration.MOST_MOVES + ratios.cardinality(); move++) {
            moved = moveOne(best, before, keepRatios, proven);
        }
        return best;
    }

    /** What the present doubts would cost if none had been raised before. */
    private double fullPrice() {
        double price = 0;
        for (int k = doubted.nextSetBit(0); k >= 0; k = doubted.nextSetBit(k + 1)) {
            price += Objects.requireNonNullElse(single(k, true, doubtedRatios(k)), Doubt.ALL_LINES)
                    .price();
        }
        return price;
    }

    /** Among the first so many parameters. */
    private long doubtedRatios(int end) {
        return doubted.stream()
                .filter(k -> k < end && parameters.get(k).kind() == Kind.RATIO)
                .count();
    }

    /** The hypothesis that doubts every group and every ratio. */
    Hypothesis widest(Evidence evidence, double[] granted) {
        Hypothesis all = granted(evidence, granted);
        for (Group group : GROUPS) {
            spread(all, group, group.sigmas.get(group.sigmas.size() - 1));
        }
        IntStream.range(0, granted.length)
                .filter(k -> parameters.get(k).kind() == Kind.RATIO)
                .forEach(k -> all.set(k, Doubt.RATIO.variance()));
        return all;
    }

    private static Hypothesis granted(Evidence evidence, double[] granted) {
        Hypothesis hypothesis = new Hypothesis(evidence);
        for (int k = 0; k < granted.length; k++) {
            hypothesis.set(k, granted[k]);
        }
        return hypothesis;
    }

    private Hypothesis tryGroup(Hypothesis without, Group group, BitSet before) {
        int common = parameters.find(group.common, 0);
        if (common < 0 || members(group).findAny().isEmpty()) {
            return without;
        }
        Hypothesis best = without, trial = without;
        double toBeat = without.gain + (before.get(common) ? KEEPING : 1) * group.doubt.price();
        for (double sigma : group.sigmas) {
            trial = trial.copy();
            spread(trial, group, sigma);
            if (trial.gain > toBeat) {
                best = trial;
                toBeat = trial.gain;
                doubted.set(common);
            }
        }
        return best;
    }

    private void spread(Hypothesis hypothesis, Group group, double sigma) {
        if (parameters.find(group.common, 0) >= 0) {
            hypothesis.set(parameters.find(group.common, 0), group.doubt.variance());
            members(group).forEach(k -> hypothesis.set(k, sigma * sigma));
        }
    }

    private IntStream members(Group group) {
        return IntStream.range(0, parameters.size())
                .filter(k -> parameters.get(k).kind() == group.member);
    }

    /** Raises or drops the one doubt that pays best. Returns false if none pays. */
    private boolean moveOne(Hypothesis hypothesis, BitSet before, boolean keepRatios, boolean proven) {
        long blamed = doubted.stream().filter(parameters::isVoltmeter).count();
        long meters = IntStream.range(0, parameters.size())
                .filter(parameters::isVoltmeter)
                .count();
        boolean room = blamed < Math.max(1, Tuning.Calibration.MOST_BLAMED * meters);
        // Only the file can have many wrong ratios at once. Later on they change one by one.
        long ratios = proven ? 0 : doubtedRatios(parameters.size());
        int chosen = -1;
        Doubt chosenDoubt = null;
        double best = 1e-6;
        for (int k = 0; k < parameters.size(); k++) {
            Doubt doubt =
                    single(k, room || doubted.get(k) || !parameters.isVoltmeter(k), ratios - (doubted.get(k) ? 1 : 0));
            boolean fixed =
                    parameters.get(k).kind() == Kind.RATIO && (doubted.get(k) ? keepRatios : proven && !before.get(k));
            if (doubt != null && !fixed) {
                int sense = doubted.get(k) ? -1 : 1;
                double price = (before.get(k) || (proven && parameters.isVoltmeter(k)) ? KEEPING : 1) * doubt.price();
                double profit = hypothesis.gainOf(k, hypothesis.variance[k] + sense * doubt.variance()) - sense * price;
                boolean absurd = sense > 0
                        && parameters.get(k).ofNetwork()
                        && Math.abs(hypothesis.meanWith(k, hypothesis.variance[k] + doubt.variance()))
                                > Tuning.Calibration.MOST_SIGMAS * doubt.sigma();
                if (profit > best && !absurd) {
                    chosen = k;
                    chosenDoubt = doubt;
                    best = profit;
                }
            }
        }
        if (chosenDoubt != null) {
            toggle(hypothesis, chosen, chosenDoubt);
        }
        return chosenDoubt != null;
    }

    private void toggle(Hypothesis hypothesis, int k, Doubt doubt) {
        hypothesis.set(k, Math.max(0, hypothesis.variance[k] + (doubted.get(k) ? -1 : 1) * doubt.variance()));
        doubted.flip(k);
    }

    private @Nullable Doubt single(int k, boolean mayBlameMeters, long otherRatios) {
        return switch (parameters.get(k).kind()) {
            case STRETCH -> Doubt.STRETCH;
            case RATIO -> otherRatios < Doubt.FIRST_RATIOS ? Doubt.RATIO : Doubt.FURTHER_RATIO;
            case IRON -> Doubt.IRON;
            case OFFSET -> mayBlameMeters ? Doubt.OFFSET : null;
            default -> null;
        };
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs("doubted", doubted.toLongArray());
    }

    void restore(Checkpoint checkpoint) {
        doubted = BitSet.valueOf(checkpoint.getLongs("doubted"));
    }
}
