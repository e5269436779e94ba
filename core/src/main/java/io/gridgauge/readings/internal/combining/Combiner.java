package io.gridgauge.readings.internal.combining;

import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Slice.Origin;
import io.gridgauge.readings.internal.combining.Notes.Problem;
import io.gridgauge.readings.internal.samples.Keys;
import io.gridgauge.readings.internal.samples.Sigmas;
import io.gridgauge.readings.internal.samples.TagTable;
import io.gridgauge.readings.internal.samples.TagTable.MappedTag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a step's slice from the values of its meters, which are by {@link Keys key}. One with an infinite sigma says nothing. */
public final class Combiner {
    /** Over so many steps the tags of one point must mostly have agreed. */
    private static final int AGREEMENT_STEPS = 16;

    private static final int MOST_NAMED = 6;

    private final Network network;
    private final MeterHistory history;
    private final TagTable tags;
    private final Sigmas sigmas;
    private final Notes notes;
    private final UnitCheck units;
    private final PartSum sums;
    private final PhaseReduction reduction;

    public Combiner(Network network, TagTable tags, Sigmas sigmas, MeterHistory history, Notes notes) {
        this.network = network;
        this.history = history;
        this.tags = tags;
        this.sigmas = sigmas;
        this.notes = notes;
        units = new UnitCheck(tags, sigmas, history);
        sums = new PartSum(history);
        reduction = new PhaseReduction(sums, sigmas);
    }

    /** The slice of these values: this very object where each is that of a channel already, and none is amiss. */
    public Slice combine(Slice meters) {
        if (isPlain(meters)) {
            return meters;
        }
        SortedMap<Integer, MeterValue> values = byChannel(believed(meters), meters.step());
        completePowers(values);
        if (!network.multiPhase()) {
            reducePhases(values, meters.step());
        }
        Slice.Builder slice = Slice.builder(meters.step(), meters.switching());
        values.forEach((channel, each) -> slice.add(channel, each.value(), each.sigma(), each.origin()));
        return slice.build();
    }

    private boolean isPlain(Slice meters) {
        for (int i = 0; i < meters.size(); i++) {
            int key = meters.channel(i);
            boolean reduced = !network.multiPhase() && Channel.phase(key) != Phase.ALL;
            if (reduced
                    || Double.isInfinite(meters.sigma(i))
                    || Keys.isTag(key)
                    || Keys.isPolar(key)
                    || units.problem(meters, i) != null) {
                return false;
            }
        }
        return true;
    }

    private Map<Integer, MeterValue> believed(Slice meters) {
        Map<Integer, MeterValue> values = new HashMap<>();
        for (int i = 0; i < meters.size(); i++) {
            if (Double.isInfinite(meters.sigma(i))) {
                continue;
            }
            int key = meters.channel(i);
            Problem problem = units.problem(meters, i);
            if (problem == null) {
                values.put(key, new MeterValue(meters.value(i), meters.sigma(i), meters.origin(i)));
            } else {
                String value = problem == Problem.REGISTER ? "" : " reads " + Notes.number(meters.value(i)) + " p.u.";
                notes.add(problem, key, tags.describe(key) + value);
            }
        }
        return values;
    }

    /** One value for each channel and polar key, from all the meters that count towards it. */
    private SortedMap<Integer, MeterValue> byChannel(Map<Integer, MeterValue> byKey, long step) {
        SortedMap<Integer, MeterValue> values = new TreeMap<>();
        byKey.forEach((key, value) -> {
            if (!Keys.isTag(key)) {
                values.put(key, value);
            }
        });
        byKey.keySet().stream()
                .filter(Keys::isTag)
                .map(tags::channelOf)
                .distinct()
                .forEach(channel -> {
                    Map<String, MeterValue> wholes = new LinkedHashMap<>();
                    MeterValue own = values.remove(channel);
                    // Saved state of version 1 holds a value for the channel and not for each tag. Any tag's own ends
                    // that one.
                    if (own != null && !(own.origin() == Origin.HELD && tags.ofKey(channel) == null)) {
                        wholes.put(tags.describe(channel), own);
                    }
                    addTags(channel, byKey, step, wholes);
                    if (haveDisagreed(channel, byKey, step)) {
                        noteDisagreement(channel, wholes);
                    } else {
                        putAgreed(channel, wholes, values);
                    }
                });
        return values;
    }

    /** Adds the value of each tag that reads the whole of a channel, and the sum of those that are its parts. */
    private void addTags(int channel, Map<Integer, MeterValue> byKey, long step, Map<String, MeterValue> wholes) {
        List<PartSum.Part> parts = new ArrayList<>();
        for (MappedTag tag : tags.on(channel)) {
            MeterValue value = byKey.get(tag.key());
            if (tag.part()) {
                parts.add(new PartSum.Part(tag.key(), tag.sign(), value));
            } else if (value != null && Keys.isTag(tag.key())) {
                wholes.put("tag " + tag.name(), value);
            }
        }
        if (parts.stream().anyMatch(part -> part.value() != null)) {
            wholes.put("the sum of its parts", sums.of(parts, step, sigmas.rating(channel)));
        }
    }

    /** Tags that disagree in most steps read different things, also in a step in which those happen to be alike. */
    private boolean haveDisagreed(int channel, Map<Integer, MeterValue> byKey, long step) {
        List<MappedTag> wholes = tags.on(channel).stream()
                .filter(tag -> !tag.part() && byKey.containsKey(tag.key()))
                .toList();
        if (wholes.size() < 2) {
            return false;
        }
        WeightedMean[] earlier = new WeightedMean[AGREEMENT_STEPS];
        Arrays.setAll(earlier, i -> new WeightedMean(Channel.kind(channel).isAngle()));
        for (MappedTag tag : wholes) {
            double sigma = Objects.requireNonNull(byKey.get(tag.key())).sigma();
            double[] read = history.values(tag.key(), step - AGREEMENT_STEPS, step - 1);
            for (int i = 0; i < read.length; i++) {
                if (!Double.isNaN(read[i])) {
                    earlier[i].add(read[i], Math.max(sigma, sigmas.of(channel, read[i], Double.NaN)));
                }
            }
        }
        long compared = Arrays.stream(earlier).filter(mean -> mean.count() > 1).count();
        long disagreed = Arrays.stream(earlier).filter(mean -> !mean.agrees()).count();
        return disagreed > 1 && 2 * disagreed > compared;
    }

    /** Replaces apparent powers and power factors by the active and reactive powers that follow from them. */
    private void completePowers(SortedMap<Integer, MeterValue> values) {
        List<Integer> places = values.keySet().stream()
                .filter(Keys::isPolar)
                .map(key -> sideOf(Keys.channel(key), Kind.P, Kind.P_FROM, Kind.P_TO))
                .distinct()
                .toList();
        for (int p : places) {
            int q = sideOf(p, Kind.Q, Kind.Q_FROM, Kind.Q_TO);
            PowerTriangle triangle = new PowerTriangle(
                    values.get(p), values.get(q), values.remove(Keys.polar(p)), values.remove(Keys.polar(q)));
            putIfAny(p, triangle.active(), values);
            putIfAny(q, triangle.reactive(), values);
            if (!values.containsKey(p)
                    && tags.on(p).isEmpty()
                    && tags.on(Keys.polar(p)).isEmpty()) {
                notes.add(Problem.LONE_POWER_FACTOR, q, tags.describe(Keys.polar(q)));
            }
        }
    }

    private void reducePhases(SortedMap<Integer, MeterValue> values, long step) {
        SortedMap<Integer, MeterValue> tail = values.tailMap(Channel.of(Kind.VM, 0, Phase.A));
        SortedMap<Integer, MeterValue> phased = new TreeMap<>(tail);
        tail.clear();
        phased.forEach(this::checkLimits);
        phased.keySet().stream()
                .map(key -> Channel.withPhase(key, Phase.ALL))
                .distinct()
                .forEach(channel -> {
                    Map<String, MeterValue> wholes = new LinkedHashMap<>();
                    putIfAny("its reading of all phases", values.remove(channel), wholes);
                    putIfAny("its phases", reduction.of(channel, PhaseReduction.TO_NEUTRAL, phased, step), wholes);
                    putIfAny(
                            "its pairs of phases", reduction.of(channel, PhaseReduction.BETWEEN, phased, step), wholes);
                    putAgreed(channel, wholes, values);
                });
    }

    private void checkLimits(int channel, MeterValue read) {
        if (Channel.kind(channel) == Kind.VM) {
            Bus bus = network.buses().get(Channel.index(channel));
            if (read.value() < bus.minVmPu() || read.value() > bus.maxVmPu()) {
                notes.add(
                        Problem.PHASE_LIMIT,
                        channel,
                        "phase " + Channel.phase(channel).label() + " of bus " + bus.id() + " reads "
                                + Notes.number(read.value()) + " p.u.");
            }
        }
    }

    /** Merges what different meters say of one channel. If they disagree, none can be believed over the others. */
    private void putAgreed(int channel, Map<String, MeterValue> wholes, Map<Integer, MeterValue> values) {
        WeightedMean mean = new WeightedMean(Channel.kind(channel).isAngle());
        wholes.values().forEach(each -> mean.add(each.value(), each.sigma()));
        if (mean.agrees()) {
            Set<Origin> origins =
                    wholes.values().stream().map(MeterValue::origin).collect(Collectors.toSet());
            Origin origin = origins.size() == 1 ? origins.iterator().next() : Origin.READ;
            values.put(channel, new MeterValue(mean.value(), mean.sigma(), origin));
        } else {
            noteDisagreement(channel, wholes);
        }
    }

    private void noteDisagreement(int channel, Map<String, MeterValue> wholes) {
        String names = wholes.keySet().stream().limit(MOST_NAMED).collect(Collectors.joining(", "));
        notes.add(Problem.DISAGREEMENT, channel, tags.place(channel) + ": " + names);
    }

    /** The channel at the same place and phase, of whichever of these kinds is read there. */
    private static int sideOf(int channel, Kind atBus, Kind atFrom, Kind atTo) {
        Kind kind = Channel.kind(channel);
        return Channel.of(
                kind.atBus() ? atBus : kind.atToEnd() ? atTo : atFrom, Channel.index(channel), Channel.phase(channel));
    }

    private static <K> void putIfAny(K key, @Nullable MeterValue value, Map<K, MeterValue> values) {
        if (value != null) {
            values.put(key, value);
        }
    }
}
