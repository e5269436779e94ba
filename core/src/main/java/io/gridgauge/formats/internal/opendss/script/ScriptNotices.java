package io.gridgauge.formats.internal.opendss.script;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** What a user should know of how a script was read. A remark that holds in many places is made once, at the first. */
public final class ScriptNotices {
    private static final int MAX_SHOWN = 50;

    private record Places(String first, int others) {}

    private final Map<String, Places> byRemark = new LinkedHashMap<>();

    public void add(Object place, String remark) {
        byRemark.merge(remark, new Places(place.toString(), 0), (old, same) -> new Places(old.first, old.others + 1));
    }

    public void report(Consumer<String> notices) {
        byRemark.entrySet().stream().limit(MAX_SHOWN).forEach(entry -> {
            Places places = entry.getValue();
            String others = places.others == 0 ? "" : " and " + places.others + " more";
            notices.accept(places.first + others + ": " + entry.getKey());
        });
        if (byRemark.size() > MAX_SHOWN) {
            notices.accept((byRemark.size() - MAX_SHOWN) + " more remarks are not shown");
        }
    }
}
