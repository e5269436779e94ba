package io.gridgauge.cli.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import io.gridgauge.grid.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An MQTT topic filter whose levels may name a reading's fields, as in {@code scada/{feeder}/{tag}}.
 *
 * <p>A field stands for one level, except that a final {@code {tag}} takes all the levels that remain.
 */
public final class TopicPattern {
    private static final List<String> FIELDS =
            List.of("{feeder}", "{tag}", "{bus}", "{branch}", "{quantity}", "{phase}");

    private final List<String> levels;
    private final String sharePrefix;
    private final MqttTopicFilter filter;

    /** Throws {@link InputException} if the text is no such pattern. */
    public TopicPattern(String text) {
        // A shared subscription's prefix is not part of the topics that it delivers.
        String matched = text.replaceFirst("^\\$share/[^/]+/", "");
        sharePrefix = text.substring(0, text.length() - matched.length());
        levels = List.of(matched.split("/", -1));
        String wildcards =
                IntStream.range(0, levels.size()).mapToObj(this::wildcard).collect(Collectors.joining("/"));
        if (wildcards.contains("{")) {
            throw new InputException(
                    "in the topic '" + text + "', braces must fill a level, and be one of " + String.join(" ", FIELDS));
        }
        try {
            filter = MqttTopicFilter.of(sharePrefix + wildcards);
        } catch (IllegalArgumentException e) {
            throw new InputException("'" + text + "' is not an MQTT topic filter: " + e.getMessage(), e);
        }
    }

    String filter() {
        return filter.toString();
    }

    /** {@code $share/GROUP/}, or empty. */
    String sharePrefix() {
        return sharePrefix;
    }

    /** The fields that this topic gives, by name; empty if the pattern does not match it. */
    Optional<Map<String, String>> fieldsOf(String topic) {
        List<String> parts = List.of(topic.split("/", -1));
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i < levels.size(); i++) {
            String level = levels.get(i);
            if (level.equals("#")) {
                return Optional.of(fields);
            }
            if (i == parts.size()
                    || !(wildcard(i).equals(parts.get(i)) || level.equals("+") || FIELDS.contains(level))) {
                return Optional.empty();
            }
            if (takesTheRest(i)) {
                fields.put("tag", String.join("/", parts.subList(i, parts.size())));
                return Optional.of(fields);
            }
            if (FIELDS.contains(level)) {
                fields.put(level.substring(1, level.length() - 1), parts.get(i));
            }
        }
        return parts.size() == levels.size() ? Optional.of(fields) : Optional.empty();
    }

    private String wildcard(int level) {
        if (takesTheRest(level)) {
            return "#";
        }
        return FIELDS.contains(levels.get(level)) ? "+" : levels.get(level);
    }

    private boolean takesTheRest(int level) {
        return level == levels.size() - 1 && levels.get(level).equals("{tag}");
    }
}
