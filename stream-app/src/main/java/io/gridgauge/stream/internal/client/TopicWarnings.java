package io.gridgauge.stream.internal.client;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.stream.internal.wire.EstimateSizes;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** Judges the settings of an installation's public topics, which others may have created. */
public final class TopicWarnings {
    private static final int MIB = 1 << 20;

    private TopicWarnings() {}

    /** What the operator should change, each with its topic and setting. Topics that are not given are not judged. */
    public static List<String> of(Topics topics, Map<String, TopicInfo> found) {
        List<String> warnings = new ArrayList<>();
        for (String name : topics.all()) {
            TopicInfo topic = found.get(name);
            if (topic == null || topic.settings().isEmpty()) {
                continue;
            }
            if (name.equals(topics.feeders()) && topic.expires()) {
                warnings.add(name + " will delete registrations; set cleanup.policy=compact on it");
            }
            if (!name.equals(topics.feeders()) && topic.isCompacted()) {
                warnings.add(name + " will lose all but each feeder's last record; set cleanup.policy=delete on it");
            }
            if (name.equals(topics.findings()) && topic.expires()) {
                warnings.add(name + " will delete findings that are still open; set retention.ms=-1 on it");
            }
            if (name.equals(topics.readings()) && !topic.hasBrokerTimestamps()) {
                warnings.add(name + " trusts its producers' clocks; set message.timestamp.type=LogAppendTime on it");
            }
        }
        Optional.ofNullable(found.get(topics.feeders()))
                .filter(feeders -> feeders.partitions() > 1)
                .map(feeders -> found.get(topics.readings()))
                .filter(readings -> readings.partitions() == 1)
                .ifPresent(readings -> warnings.add(readings.name() + " has one partition, as a topic that a producer"
                        + " made by writing to it has; add more, so that instances can share its decoding"));
        return warnings;
    }

    /** The topics that may refuse this feeder's results, each with what to set. */
    public static List<String> ofSizes(Topics topics, Map<String, TopicInfo> found, Feeder feeder) {
        return Stream.concat(
                        tooSmall(found.get(topics.estimates()), feeder, EstimateSizes.estimate(feeder)).stream(),
                        tooSmall(found.get(topics.phases()), feeder, EstimateSizes.phases(feeder)).stream())
                .toList();
    }

    private static Optional<String> tooSmall(@Nullable TopicInfo topic, Feeder feeder, long bytes) {
        // Twice the size, in whole MiB, leaves room for measurements and violations.
        long advised = (2 * bytes / MIB + 1) * MIB;
        return Optional.ofNullable(topic)
                .flatMap(known -> known.number(TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                        .filter(limit -> bytes > limit)
                        .map(limit -> String.format(
                                Locale.ROOT,
                                "a step of %s needs about %.1f MB on %s, which takes %.1f MB. Set max.message.bytes=%d on"
                                        + " that topic and restart the service, or steps that do not compress enough are rejected as estimate_too_large",
                                feeder.id(),
                                bytes / 1e6,
                                known.name(),
                                limit / 1e6,
                                advised)));
    }
}
