package io.gridgauge.formats.internal.scada.parsing;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.readings.Point;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells an observer what a file's rows have shown, each thing once, and sums up the rest at the end of a pass. */
final class ReadTally {
    private static final int MAX_NOTICES = 100;
    private static final int MAX_CODES = 12;
    private static final int MAX_FEEDERS = 10_000;

    private final String origin;
    private final ReadOptions options;
    private final ReadObserver observer;
    private final Set<String> noticed = new HashSet<>();
    private final Map<String, Long> notRead = new LinkedHashMap<>();
    private final Map<String, String> feederByLowerCase = new HashMap<>();
    private String lastFeeder = "";
    private long skipped;

    ReadTally(String origin, ReadOptions options, ReadObserver observer) {
        this.origin = origin;
        this.options = options;
        this.observer = observer;
        if (options.onlyFeeder() != null) {
            feeder(options.onlyFeeder());
        }
    }

    void notice(String message) {
        if (noticed.size() < MAX_NOTICES && noticed.add(message)) {
            observer.notice(message);
        }
    }

    void startPass() {
        notRead.clear();
        skipped = 0;
    }

    void skipped(String place, @Nullable String why) {
        skipped++;
        notice(place + ": skipped: " + why);
    }

    /** A value is not read because of what a column holds, which may be a code of which nothing is known. */
    void notRead(String heading, String code, boolean unknown) {
        String what = heading + " " + Cells.quoted(code);
        if (notRead.size() < MAX_CODES || notRead.containsKey(what)) {
            notRead.merge(what, 1L, Long::sum);
        }
        if (unknown && noticed.size() < MAX_NOTICES && notRead.getOrDefault(what, 0L) == 1) {
            notice(origin + ": " + what + " is not a known code, and is taken as bad; if it is good, pass"
                    + " --good-quality " + Cells.quoted(code) + ", or --ignore-column if the column is no quality");
        }
    }

    void series(Point point, String unit, boolean stampedAtEnd, @Nullable Duration interval) {
        observer.series(point, new ReadObserver.Stated(unit, stampedAtEnd, interval));
        if (!unit.isEmpty() && point instanceof Point.Tag && options.points().size() == 0) {
            notice(origin + ": the tags' units cannot be checked or converted without the point map; pass --points");
        }
    }

    void feeder(String id) {
        if (id.equals(lastFeeder) || feederByLowerCase.size() > MAX_FEEDERS) {
            return;
        }
        lastFeeder = id;
        String other = feederByLowerCase.putIfAbsent(id.toLowerCase(Locale.ROOT), id);
        if (other != null && !other.equals(id)) {
            notice(origin + ": the feeders " + Cells.quoted(other) + " and " + Cells.quoted(id) + " differ only in"
                    + " case, and are taken as two; if they are one, spell them alike");
        }
    }

    void endPass() {
        if (!notRead.isEmpty()) {
            observer.notice(origin + ": values taken as not read: "
                    + notRead.entrySet().stream()
                            .map(code -> code.getValue() + " for " + code.getKey())
                            .collect(Collectors.joining(", "))
                    + (notRead.size() == MAX_CODES ? ", and perhaps more" : ""));
        }
        if (skipped > 0) {
            observer.notice(origin + ": rows skipped in all: " + skipped);
        }
    }
}
