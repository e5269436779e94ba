package io.gridgauge.stream.internal.web;

import io.gridgauge.stream.internal.web.feeder.Condition;
import io.gridgauge.stream.internal.web.feeder.FeederSummary;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The fleet, or the worst of it.
 *
 * @param counts of the whole fleet, whatever the filter
 * @param matching how many feeders pass the filter, of which {@code feeders} holds the worst
 * @param selected the feeder that was asked for by its id, whatever the filter
 */
record Listing(
        Map<Condition, Long> counts,
        int matching,
        List<FeederSummary> feeders,
        @Nullable FeederSummary selected) {
    static final int USUAL_LIMIT = 200;

    /** Lists the feeders whose id contains {@code filter} in any letter case. */
    static Listing of(List<FeederSummary> all, String filter, String selected, int limit) {
        String wanted = filter.toLowerCase(Locale.ROOT);
        List<FeederSummary> matching = all.stream()
                .filter(summary -> summary.id().toLowerCase(Locale.ROOT).contains(wanted))
                .sorted(FeederSummary.WORST_FIRST)
                .toList();
        return new Listing(
                all.stream()
                        .collect(Collectors.groupingBy(FeederSummary::condition, TreeMap::new, Collectors.counting())),
                matching.size(),
                matching.subList(0, Math.min(limit, matching.size())),
                all.stream()
                        .filter(summary -> summary.id().equals(selected))
                        .findFirst()
                        .orElse(null));
    }
}
