package io.gridgauge.estimation.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Finding.Kind;
import io.gridgauge.estimation.Finding.State;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Locator;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The findings that stand. The stages say what they believe now, and this works out what is news. */
public final class Findings {
    private static final Comparator<Finding> GRAVEST_FIRST =
            Comparator.comparing(Finding::kind).thenComparing(Finding::element).thenComparing(Finding::phase);

    /** Their figures and words drift with every sample. Any other finding names a state, and each change of it is news. */
    private static final Set<Kind> GRADUAL =
            Set.of(Kind.RATIO, Kind.IMPEDANCE, Kind.MISSING_LOAD, Kind.METER_OFFSET, Kind.UNEXPLAINED);

    private final Feeder feeder;
    private final TreeSet<Finding> standing = new TreeSet<>(GRAVEST_FIRST);
    private final List<Finding> news = new ArrayList<>();
    private Instant now = Instant.EPOCH;

    public Findings(Feeder feeder) {
        this.feeder = feeder;
    }

    /** Starts a step. */
    public void begin(Instant time) {
        now = time;
    }

    /** What was raised, updated or cleared since the last call. */
    public List<Finding> takeNews() {
        List<Finding> taken = List.copyOf(news);
        news.clear();
        return taken;
    }

    /** Gravest first. */
    public List<Finding> standing() {
        return standing.isEmpty() ? List.of() : List.copyOf(standing);
    }

    public boolean has(Kind kind) {
        return standing.stream().anyMatch(finding -> finding.kind() == kind);
    }

    /** Names some buses in a message, and counts the rest. */
    public static String buses(List<String> ids) {
        int named = Math.min(Tuning.Reports.MOST_NAMES, ids.size());
        String rest = named < ids.size() ? " and " + (ids.size() - named) + " more" : "";
        return (ids.size() == 1 ? "bus " : "buses ") + String.join(", ", ids.subList(0, named)) + rest;
    }

    public boolean stands(Kind kind, String element) {
        return standing.stream()
                .anyMatch(finding -> finding.kind() == kind && finding.element().equals(element));
    }

    /** A finding for {@link #replace}, of the whole element. Its detail is a format, as in {@link String#format}. */
    public Finding of(
            Kind kind, String element, double filed, double estimated, double sigma, String format, Object... words) {
        String detail = String.format(Locale.ROOT, format, words);
        return new Finding(feeder.id(), now, State.RAISED, kind, element, "", filed, estimated, sigma, detail);
    }

    /** The same finding, of one conductor. */
    public static Finding onPhase(Finding f, String phase) {
        return new Finding(
                f.feeder(),
                f.time(),
                f.state(),
                f.kind(),
                f.element(),
                phase,
                f.filed(),
                f.estimated(),
                f.sigma(),
                f.detail());
    }

    /** The finding that a meter reads too high by so much, per unit. It is named by its tag, if it has one. */
    public Finding offset(int channel, double offset, double sigma) {
        Locator locator = new Locator(feeder.network());
        Point.Located point = locator.pointOf(channel);
        String place = Objects.requireNonNull(point.branch() == null ? point.bus() : point.branch());
        double unit = locator.unitOf(channel);
        Finding finding = of(
                Kind.METER_OFFSET,
                locator.tagOf(channel, feeder.points()).orElse(place),
                0,
                unit * offset,
                unit * sigma,
                "the meter of %s reads %.3g too %s",
                point,
                unit * Math.abs(offset),
                offset > 0 ? "high" : "low");
        return onPhase(finding, Channel.phase(channel).label());
    }

    /** Makes these the findings of their kind. Of two with one identity, the first counts. */
    public void replace(Kind kind, List<Finding> believed) {
        if (believed.isEmpty() && standing.isEmpty()) {
            return;
        }
        TreeSet<Finding> current = new TreeSet<>(GRAVEST_FIRST);
        current.addAll(believed);
        for (Finding old : List.copyOf(standing)) {
            if (old.kind() == kind && !current.contains(old)) {
                standing.remove(old);
                news.add(restated(old, State.CLEARED));
            }
        }
        for (Finding finding : current) {
            Finding old = standing.contains(finding) ? standing.ceiling(finding) : null;
            if (old == null || hasMoved(old, finding)) {
                Finding stated = restated(finding, old == null ? State.RAISED : State.UPDATED);
                standing.remove(stated);
                standing.add(stated);
                news.add(stated);
            }
        }
    }

    private static boolean hasMoved(Finding old, Finding current) {
        if (!GRADUAL.contains(current.kind())) {
            return !current.detail().equals(old.detail());
        }
        double move = Math.abs(current.estimated() - old.estimated());
        return move > Tuning.Reports.MATERIAL_MOVE * Math.abs(old.estimated() - old.filed())
                && !(move < current.sigma());
    }

    private Finding restated(Finding f, State state) {
        return new Finding(
                f.feeder(),
                now,
                state,
                f.kind(),
                f.element(),
                f.phase(),
                f.filed(),
                f.estimated(),
                f.sigma(),
                f.detail());
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putStrings(
                "words",
                standing.stream()
                        .flatMap(f -> Stream.of(
                                f.time().toString(),
                                f.state().name(),
                                f.kind().name(),
                                f.element(),
                                f.phase(),
                                f.detail()))
                        .toArray(String[]::new));
        checkpoint.putDoubles(
                "values",
                standing.stream()
                        .flatMapToDouble(f -> DoubleStream.of(f.filed(), f.estimated(), f.sigma()))
                        .toArray());
    }

    public void restore(Checkpoint checkpoint) {
        String[] words = checkpoint.has("words") ? checkpoint.getStrings("words") : new String[0];
        double[] values = words.length > 0 ? checkpoint.getDoubles("values") : new double[0];
        for (int w = 0, v = 0; w < words.length; w += 6, v += 3) {
            standing.add(new Finding(
                    feeder.id(),
                    Instant.parse(words[w]),
                    State.valueOf(words[w + 1]),
                    Kind.valueOf(words[w + 2]),
                    words[w + 3],
                    words[w + 4],
                    values[v],
                    values[v + 1],
                    values[v + 2],
                    words[w + 5]));
        }
    }

    /** Clears them all, for a method that starts to learn again. */
    public void clear() {
        standing.forEach(old -> news.add(restated(old, State.CLEARED)));
        standing.clear();
    }
}
