package io.gridgauge.stream.internal.web.feeder;

import java.util.Comparator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A feeder's row in the fleet list.
 *
 * @param revision changes with the network
 * @param version changes with anything that is known of the feeder
 * @param condition the gravest of the {@code conditions}, or normal if there are none
 * @param ageSeconds wall time since the newest estimate was published; NaN before the first
 * @param dataAgeSeconds wall time since the end of the newest step that had readings; NaN before the first, and in the
 *     demo, whose clock is its own
 * @param rejections how many lately, as {@link RejectionLog#recentCount} has it
 * @param findings how many are open
 */
public record FeederSummary(
        String id,
        int revision,
        long version,
        int buses,
        boolean multiPhase,
        String method,
        long stepSeconds,
        Condition condition,
        Set<Condition> conditions,
        double ageSeconds,
        double dataAgeSeconds,
        long rejections,
        int findings,
        @Nullable Headline headline) {

    public static final Comparator<FeederSummary> WORST_FIRST = Comparator.comparing(FeederSummary::condition)
            .thenComparingInt(summary -> summary.headline == null ? 0 : -summary.headline.outageBuses())
            .thenComparingDouble(summary -> summary.headline == null ? 0 : summary.headline.marginPu())
            .thenComparing(FeederSummary::id);

    public FeederSummary withCondition(Condition other) {
        return new FeederSummary(
                id,
                revision,
                version,
                buses,
                multiPhase,
                method,
                stepSeconds,
                other,
                conditions,
                ageSeconds,
                dataAgeSeconds,
                rejections,
                findings,
                headline);
    }
}
