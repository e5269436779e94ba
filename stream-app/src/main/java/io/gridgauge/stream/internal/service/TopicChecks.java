package io.gridgauge.stream.internal.service;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.TopicInfo;
import io.gridgauge.stream.internal.client.TopicWarnings;
import io.gridgauge.stream.internal.store.Journal;
import io.gridgauge.stream.internal.wire.Topics;
import java.util.ArrayList;
import java.util.List;

/** Judges whether the application can work with its topics as they are. */
final class TopicChecks {
    private TopicChecks() {}

    /**
     * Refuses what would lose the application's own state.
     *
     * @param internalLimit the internal topics' limit on a record, in bytes
     * @throws InputException naming the topic and the setting
     */
    static void requireSafe(TopicLayout layout, int internalLimit) {
        layout.changelog().filter(TopicInfo::expires).ifPresent(topic -> {
            throw new InputException(
                    topic.name() + " would delete the feeders' state; set cleanup.policy=compact on it");
        });
        layout.routed().filter(TopicInfo::isCompacted).ifPresent(topic -> {
            throw new InputException(
                    topic.name() + " would keep only each feeder's last input; set cleanup.policy=delete on it");
        });
        int needed = Journal.CHUNK_BYTES + RecordLimits.FRAMING_BYTES;
        if (internalLimit < needed) {
            throw new InputException(
                    "the topics " + layout.applicationId() + "-* would take records of " + internalLimit
                            + " bytes, and snapshots need " + needed
                            + "; raise max.message.bytes on them or, before they exist, topic.max.message.bytes");
        }
    }

    /** What the operator should change, although the application can run. */
    static List<String> warnings(TopicLayout layout) {
        Topics topics = layout.topics();
        List<String> warnings = new ArrayList<>(TopicWarnings.of(topics, layout.found()));
        for (String name : List.of(topics.findings(), topics.phases())) {
            if (!layout.isWritable(name)) {
                warnings.add("nothing is published to " + name + "; create it, grant Write on it, and restart");
            }
        }
        layout.routed()
                .filter(TopicInfo::expires)
                .ifPresent(
                        topic -> warnings.add(
                                topic.name()
                                        + " will delete unread inputs in a long outage; set retention.ms=-1 and retention.bytes=-1 on it"));
        layout.routed()
                .ifPresent(routed -> layout.topic(topics.readings())
                        .filter(readings -> routed.partitions() == 1 && readings.partitions() > 1)
                        .ifPresent(readings ->
                                warnings.add(routed.name() + " has one partition, so only one instance can estimate")));
        return warnings;
    }
}
