package io.gridgauge.stream.internal.client;

import io.gridgauge.stream.internal.wire.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Judges the settings of an installation's public topics, which others may have created. */
public final class TopicWarnings {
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
        return warnings;
    }
}
