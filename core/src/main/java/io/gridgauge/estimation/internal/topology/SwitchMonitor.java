package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning.Topology;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds unreported switching that leaves every bus live. When the readings disagree with the model, it tries the
 * {@link SwitchCandidates}, follows the best few over the next steps, and adopts one that keeps its lead. Its near
 * equals are followed for a while longer, and the bands cover them meanwhile.
 */
public final class SwitchMonitor {
    /** A switching, and by how much its summed chi-square is below that of the believed one. */
    private record Candidate(Switching switching, double lead) {}

    private final Network network;
    private List<Candidate> followed = List.of();

    /** For how many steps they have been followed, and whether the believed switching was one of them. */
    private int age;

    private boolean adopted;

    /** Apart, so that hints which come to nothing do not delay the search after an alarm. */
    private final BackOff alarms = new BackOff(0, Topology.LONGEST_WAIT);

    private final BackOff hints = new BackOff(0, Topology.LONGEST_WAIT);

    public SwitchMonitor(Network network) {
        this.network = network;
    }

    /** Whether a candidate is ahead, so that the step must teach nothing. */
    public boolean isInDoubt() {
        return !adopted && !followed.isEmpty();
    }

    /** Drops the candidates, as the switching that they were variants of has changed. */
    public void forget() {
        followed = List.of();
        alarms.reset();
        hints.reset();
    }

    /**
     * Returns the switching to adopt, if there is one.
     *
     * @param circuit that of the believed switching
     * @param alarm whether the step gives strong cause for a search
     * @param hint whether it gives slight cause
     * @param explained by how much calibration could lower a fit's chi-square without any switching
     * @param bands receives the variance of the voltages among the candidates that are still in the running
     */
    public @Nullable Switching examine(
            Circuit circuit,
            boolean alarm,
            boolean hint,
            BelievedNetwork belief,
            CandidateFits fits,
            ToDoubleFunction<ScreenedFit> explained,
            Bands bands) {
        boolean alarmed = alarms.admits(alarm), hinted = hints.admits(hint);
        boolean wide = (alarmed || hinted) && !isInDoubt() && SwitchCandidates.exist(circuit, belief.reported());
        // That an event has ended costs one fit to try, and need not wait.
        boolean search = wide || (alarm && !isInDoubt() && !belief.switching().equals(belief.reported()));
        if (!search && followed.isEmpty()) {
            return null;
        }
        ScreenedFit unchanged = fits.under(belief.switching());
        if (unchanged == null) {
            return null;
        }
        double toBeat = unchanged.chiSquare();
        if (search || isInDoubt()) {
            toBeat -= Math.max(explained.applyAsDouble(unchanged), explainedByLoad(unchanged, search));
        }
        if (search) {
            List<Switching> tried =
                    wide ? SwitchCandidates.of(unchanged, belief.reported(), fits) : List.of(belief.reported());
            List<Candidate> found = tried.stream()
                    .map(switching ->
                            new Candidate(switching, switching.equals(belief.reported()) ? Topology.AS_REPORTED : 0))
                    .toList();
            if (!search(score(found, unchanged, toBeat, fits, true), bands) && wide) {
                (alarmed ? alarms : hints).fail();
            }
            return null;
        }
        List<Scored> scored = score(followed, unchanged, toBeat, fits, !adopted);
        return decide(scored, belief.switching(), bands);
    }

    /** What a jump in a load that nobody read would gain, less its price. That a modest one lasts costs little. */
    private static double explainedByLoad(ScreenedFit unchanged, boolean fresh) {
        double gain = unchanged.unreadJumpGain();
        return gain - (fresh ? Topology.UNREAD_JUMP : Topology.LASTING_JUMP * Math.min(1, gain / Topology.HUGE_JUMP));
    }

    private record Scored(Candidate candidate, ScreenedFit fit) {}

    /** Best first. In a search, a candidate must also leave little of the disagreement, and every bus live. */
    private static List<Scored> score(
            List<Candidate> candidates, ScreenedFit unchanged, double toBeat, CandidateFits fits, boolean strict) {
        List<Scored> scored = new ArrayList<>();
        for (Candidate candidate : candidates) {
            ScreenedFit fit = fits.under(candidate.switching);
            if (fit != null
                    && SupplyMonitor.contradictions(fit) <= SupplyMonitor.contradictions(unchanged)
                    && (!strict || excess(fit) <= Topology.LEFT_OVER * excess(unchanged))) {
                double lead = Math.max(-Topology.DROPPED, toBeat - fit.chiSquare());
                scored.add(new Scored(new Candidate(candidate.switching, candidate.lead + lead), fit));
                scored.sort(Comparator.comparingDouble(each -> -each.candidate.lead));
                scored.subList(Math.min(scored.size(), Topology.FOLLOWED), scored.size())
                        .clear();
            }
        }
        return scored;
    }

    /** How far the meters that check the network are beyond what chance allows them. */
    private static double excess(ScreenedFit fit) {
        double squares = 0, count = 0;
        for (Meter meter : fit.meters) {
            if (meter.used() && fit.checksNetwork(meter)) {
                squares += meter.surprise();
                count++;
            }
        }
        return Math.max(0, squares - count - Topology.CHANCE_SIGMAS * Math.sqrt(2 * count));
    }

    private boolean search(List<Scored> scored, Bands bands) {
        if (scored.isEmpty() || scored.get(0).candidate.lead <= Topology.PROMISING) {
            return false;
        }
        followed = scored.stream().map(Scored::candidate).toList();
        age = 1;
        adopted = false;
        bands.cover(scored.get(0).fit, probability(scored.get(0).candidate.lead));
        return true;
    }

    private static double probability(double lead) {
        return 1 / (1 + StrictMath.exp(-lead / 2));
    }

    private @Nullable Switching decide(List<Scored> scored, Switching believed, Bands bands) {
        age++;
        double lead = scored.isEmpty() ? Double.NEGATIVE_INFINITY : scored.get(0).candidate.lead;
        double before = followed.stream().mapToDouble(Candidate::lead).max().orElse(0);
        boolean adopt = adopted
                ? lead > Topology.OVERTAKES
                : lead > Topology.ADOPTED && lead > before + Topology.CONFIRMING * Topology.ADOPTED;
        List<Candidate> next = new ArrayList<>();
        for (Scored each : scored.subList(adopt ? 1 : 0, scored.size())) {
            double own = each.candidate.lead - (adopt ? lead : 0);
            boolean inTheRunning =
                    (adopt || adopted) ? own > -Topology.DROPPED : (lead > 0 && own > lead - Topology.DROPPED);
            if (inTheRunning) {
                next.add(new Candidate(each.candidate.switching, own));
                bands.cover(each.fit, probability(own));
            }
        }
        if (adopt && adopted) {
            next.add(new Candidate(believed, -lead));
        }
        adopted |= adopt;
        followed = age < (adopted ? Topology.FOLLOWED_STEPS : Topology.UNDECIDED_STEPS) ? next : List.of();
        return adopt ? scored.get(0).candidate.switching : null;
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts("counts", age, adopted ? 1 : 0);
        alarms.save(checkpoint.child("alarms"));
        hints.save(checkpoint.child("hints"));
        checkpoint.putDoubles(
                "leads", followed.stream().mapToDouble(Candidate::lead).toArray());
        for (int i = 0; i < followed.size(); i++) {
            checkpoint.putDoubles("candidate " + i, followed.get(i).switching.toArray());
        }
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("counts")) {
            int[] counts = checkpoint.getInts("counts");
            age = counts[0];
            adopted = counts[1] != 0;
            alarms.restore(checkpoint.child("alarms"));
            hints.restore(checkpoint.child("hints"));
            double[] leads = checkpoint.getDoubles("leads");
            followed = IntStream.range(0, leads.length)
                    .mapToObj(i -> new Candidate(
                            Switching.fromArray(network, checkpoint.getDoubles("candidate " + i)), leads[i]))
                    .toList();
        }
    }
}
