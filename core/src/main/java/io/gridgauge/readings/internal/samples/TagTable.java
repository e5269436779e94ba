package io.gridgauge.readings.internal.samples;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Locator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A point map's tags, placed in a network. A tag that is alone on its channel has that as its key. The others are
 * numbered by name, so that each keeps a value of its own until a step's values are combined.
 */
public final class TagTable {
    /**
     * A tag of a measured quantity.
     *
     * @param channel a channel or a polar key; for a part, that of the sum
     * @param sign 1 or -1, by the direction in which the tag counts
     */
    public record MappedTag(String name, int key, int channel, boolean part, boolean hold, double sign) {}

    private final Locator locator;
    private final Map<String, MappedTag> byName = new HashMap<>();
    private final Map<Integer, List<MappedTag>> byChannel = new HashMap<>();
    private final List<MappedTag> numbered = new ArrayList<>();

    public TagTable(Network network, PointMap points) {
        locator = new Locator(network);
        List<MappedTag> placed = new ArrayList<>();
        for (PointMap.Entry entry : points.entries()) {
            Metering metering = points.metering(entry);
            locator.find(entry.point(), metering.phase())
                    .map(Locator.Place::key)
                    .filter(key -> !Keys.isTopology(key))
                    .ifPresent(key -> placed.add(new MappedTag(
                            entry.tag(), key, key, metering.part(), entry.hold(), Math.signum(entry.scale()))));
        }
        placed.sort(Comparator.comparing(MappedTag::name));
        Map<Integer, Long> counts =
                placed.stream().collect(Collectors.groupingBy(MappedTag::channel, Collectors.counting()));
        Map<Integer, Boolean> byPhase = summedByPhase(network, placed);
        for (MappedTag tag : placed) {
            int total = Channel.withPhase(tag.channel, Phase.ALL);
            int channel = tag.part && !byPhase.getOrDefault(total, false) ? total : tag.channel;
            boolean alone = !tag.part && counts.getOrDefault(channel, 0L) == 1;
            int key = alone ? channel : Keys.tag(numbered.size());
            MappedTag mapped = new MappedTag(tag.name, key, channel, tag.part, tag.hold, tag.sign);
            if (!alone) {
                numbered.add(mapped);
            }
            byName.put(mapped.name, mapped);
            byChannel.computeIfAbsent(channel, any -> new ArrayList<>(1)).add(mapped);
        }
    }

    /**
     * For each place with parts, whether they add up phase by phase. They do not if one is of all phases, or if some
     * are of a phase and others between two, since only the total is then known.
     */
    private static Map<Integer, Boolean> summedByPhase(Network network, List<MappedTag> tags) {
        Map<Integer, Boolean> byPhase = new HashMap<>();
        Map<Integer, Boolean> firstIsBetween = new HashMap<>();
        for (MappedTag tag : tags) {
            if (tag.part && network.multiPhase()) {
                int total = Channel.withPhase(tag.channel, Phase.ALL);
                boolean between = Channel.isBetweenPhases(tag.channel);
                boolean alike = firstIsBetween.computeIfAbsent(total, any -> between) == between;
                byPhase.merge(total, alike && tag.channel != total, Boolean::logicalAnd);
            }
        }
        return byPhase;
    }

    public @Nullable MappedTag named(String tag) {
        return byName.get(tag);
    }

    /** The tag whose key this is, if any. */
    public @Nullable MappedTag ofKey(int key) {
        if (Keys.isTag(key)) {
            return numbered.get(Keys.tagNumber(key));
        }
        for (MappedTag tag : on(key)) {
            if (tag.key == key) {
                return tag;
            }
        }
        return null;
    }

    /** The tags of a channel or a polar key, by name. */
    public List<MappedTag> on(int channel) {
        return byChannel.isEmpty() ? List.of() : byChannel.getOrDefault(channel, List.of());
    }

    /** The channel or polar key that a key's values count towards. */
    public int channelOf(int key) {
        return Keys.isTag(key) ? numbered.get(Keys.tagNumber(key)).channel : key;
    }

    /** A key's tag or else its point, for messages. */
    public String describe(int key) {
        MappedTag tag = ofKey(key);
        return tag == null ? place(key) : "tag " + tag.name;
    }

    /** The point and phase of a channel or a polar key, for messages. */
    public String place(int channel) {
        Phase phase = Channel.phase(channel);
        return locator.pointOf(channel) + (phase == Phase.ALL ? "" : ", phase " + phase.label());
    }
}
