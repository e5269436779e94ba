package io.gridgauge.stream.internal.client;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What the broker says of one topic.
 *
 * @param settings empty if we may not read them
 * @param overridden the settings that the topic has of its own, and not from the broker
 * @param writable false only if the broker says that we may not write to it
 */
public record TopicInfo(
        String name,
        String id,
        int partitions,
        Map<String, String> settings,
        Set<String> overridden,
        boolean writable) {

    public Optional<String> setting(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    public Optional<Long> number(String key) {
        return setting(key).map(Long::valueOf);
    }

    public boolean isCompacted() {
        return cleansUpBy(TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    /** Whether records are known to be deleted by age or by the topic's size. */
    public boolean expires() {
        return cleansUpBy(TopicConfig.CLEANUP_POLICY_DELETE)
                && (number(TopicConfig.RETENTION_MS_CONFIG).orElse(-1L) >= 0
                        || number(TopicConfig.RETENTION_BYTES_CONFIG).orElse(-1L) >= 0);
    }

    /** Whether the broker is known to stamp records with the time of their arrival. */
    public boolean hasBrokerTimestamps() {
        return "LogAppendTime".equals(settings.get(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG));
    }

    private boolean cleansUpBy(String policy) {
        return setting(TopicConfig.CLEANUP_POLICY_CONFIG).orElse("").contains(policy);
    }
}
