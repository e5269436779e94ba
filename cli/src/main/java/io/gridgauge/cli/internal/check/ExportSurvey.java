package io.gridgauge.cli.internal.check;

import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Listens to a reader, and keeps how it understood the file and a summary of each series. */
public final class ExportSurvey implements ReadObserver {
    private static final int MAX_SERIES = 100_000;
    private static final int MAX_CONFLICTS = 1000;
    private static final Stated NOTHING_STATED = new Stated("", false, null);

    /** A tag or a point, in one feeder. */
    record Key(String feeder, Point point, Phase phase) {}

    /** A table's headings, and how each was understood. */
    record Header(String origin, List<String> headings, List<String> uses) {}

    private final ReadObserver progress;
    private final Map<List<String>, Header> headers = new LinkedHashMap<>();
    private final Map<Key, SeriesSummary> summaries = new LinkedHashMap<>();
    private final Map<Point, Stated> stated = new HashMap<>();
    private final Map<String, String> placeByConflict = new LinkedHashMap<>();
    private final List<String> notices = new ArrayList<>();

    public ExportSurvey(ReadObserver progress) {
        this.progress = progress;
    }

    public void add(PhaseReading phased) {
        Key key = new Key(phased.reading().feeder(), phased.reading().point(), phased.phase());
        summaries.computeIfAbsent(key, unused -> new SeriesSummary()).add(phased.reading());
        if (summaries.size() > MAX_SERIES) {
            throw new InputException("the readings have over " + MAX_SERIES + " series; pick one feeder with --feeder");
        }
    }

    @Override
    public void notice(String message) {
        notices.add(message);
    }

    @Override
    public void conflict(String place, String message) {
        if (placeByConflict.size() < MAX_CONFLICTS) {
            placeByConflict.putIfAbsent(message, place);
        }
    }

    @Override
    public void columns(String origin, List<String> headings, List<String> uses) {
        headers.putIfAbsent(headings, new Header(origin, headings, uses));
    }

    @Override
    public void series(Point point, Stated ofSeries) {
        if (stated.size() < MAX_SERIES) {
            stated.put(point, ofSeries);
        }
    }

    @Override
    public void parsed(long bytes, long ofBytes) {
        progress.parsed(bytes, ofBytes);
    }

    @Override
    public void delivered(long readings, long ofReadings) {
        progress.delivered(readings, ofReadings);
    }

    List<Header> headers() {
        return List.copyOf(headers.values());
    }

    List<String> notices() {
        return notices;
    }

    /** What would stop another command. */
    List<String> conflicts() {
        return placeByConflict.entrySet().stream()
                .map(conflict -> conflict.getValue() + ": " + conflict.getKey())
                .toList();
    }

    /** In the order of their first readings. */
    List<SurveyedSeries> allSeries(PointMap points) {
        return summaries.entrySet().stream()
                .map(each -> SurveyedSeries.of(
                        each.getKey(),
                        each.getValue(),
                        stated.getOrDefault(each.getKey().point(), NOTHING_STATED),
                        points))
                .toList();
    }
}
