package io.gridgauge.cli.internal.mqtt;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the subscriptions that an earlier run left in the session.
 *
 * <p>MQTT cannot list them, and a clean start would drop the queued messages too. But a message that none of today's
 * patterns matches came through one, whose filter is the message's topic with some levels as wildcards. None of those
 * filters can be one of today's, so all can be unsubscribed.
 */
final class StaleSubscriptions {
    /** The filters double with each level. Below this many, only {@code #} and the topic itself are tried. */
    private static final int MAX_LEVELS = 8;

    private static final int MAX_REMEMBERED = 100_000;

    private final List<String> prefixes;
    private final Set<String> tried = new HashSet<>();

    StaleSubscriptions(List<TopicPattern> patterns) {
        prefixes = Stream.concat(Stream.of(""), patterns.stream().map(TopicPattern::sharePrefix))
                .distinct()
                .toList();
    }

    /** The filters that match this topic, less those that an earlier call gave. */
    List<String> candidates(String topic) {
        if (tried.size() > MAX_REMEMBERED) {
            tried.clear();
        }
        List<String> filters = new ArrayList<>(List.of(topic, "#"));
        List<String> starts = List.of("");
        List<String> levels = List.of(topic.split("/", -1));
        for (String level : levels.subList(0, Math.min(levels.size(), MAX_LEVELS))) {
            starts = starts.stream()
                    .flatMap(start -> Stream.of(start + level + "/", start + "+/"))
                    .toList();
            starts.forEach(start -> filters.add(start + "#"));
        }
        if (levels.size() <= MAX_LEVELS) {
            starts.forEach(start -> filters.add(start.substring(0, start.length() - 1)));
        }
        return prefixes.stream()
                .flatMap(prefix -> filters.stream().map(filter -> prefix + filter))
                .filter(tried::add)
                .toList();
    }
}
