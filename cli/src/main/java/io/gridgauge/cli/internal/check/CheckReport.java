package io.gridgauge.cli.internal.check;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.internal.Locator;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text that {@code check} prints. What needs attention comes last, where a terminal leaves it in view. */
public final class CheckReport {
    private static final int MAX_NAMED = 12;
    private static final int MAX_PADDED = 48;

    private final List<String> lines = new ArrayList<>();
    private final List<String> errors;

    /** Without a network, only what the export shows by itself is checked. */
    public CheckReport(ExportSurvey survey, @Nullable Network network, PointMap points, Duration step, Instant now) {
        List<SurveyedSeries> all = survey.allSeries(points);
        List<SurveyedSeries> read =
                all.stream().filter(series -> series.raw().count() > 0).toList();
        List<SurveyedSeries> mapped =
                read.stream().filter(series -> series.mapped() != null).toList();
        errors = new ArrayList<>(survey.conflicts());
        if (network != null) {
            lines.addAll(List.of(
                    "Network " + network.name() + ": " + network.publishedBusCount() + " buses, "
                            + network.branches().size() + " branches; " + points.size() + " tags in the point map",
                    ""));
            locate(network, points, all);
        }
        for (ExportSurvey.Header header : survey.headers()) {
            section(
                    "Columns of " + header.origin(),
                    aligned(IntStream.range(0, header.headings().size())
                            .mapToObj(column -> List.of(
                                    Cells.quoted(header.headings().get(column)),
                                    header.uses().get(column)))
                            .toList()));
        }
        if (!all.isEmpty()) {
            boolean feeders =
                    all.stream().map(series -> series.key().feeder()).distinct().count() > 1;
            List<String> heading =
                    List.of("series", "is", "values", "not read", "least", "most", "first", "last", "cadence", "gaps");
            section(
                    "Series",
                    aligned(Stream.concat(Stream.of(heading), all.stream().map(series -> row(series, feeders)))
                            .toList()));
            section("Unmapped", unmapped(all, points));
        }
        section("Notes", survey.notices());
        List<String> suspicions = new ArrayList<>(ValueChecks.of(mapped, network, points, step));
        suspicions.addAll(ClockChecks.of(read, step, now));
        section("Suspected", suspicions);
        section("Errors", errors);
        lines.add("Errors: " + errors.size() + ", suspicions: " + suspicions.size());
    }

    public List<String> lines() {
        return lines;
    }

    /** Whether another command would stop, or reject a whole series. */
    public boolean hasErrors() {
        return !errors.isEmpty();
    }

    static String some(List<String> names) {
        return String.join(", ", names.subList(0, Math.min(MAX_NAMED, names.size())))
                + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
    }

    static String figure(double number) {
        return Double.isFinite(number) && Math.abs(number) < 1e15 && (number == 0 || Math.abs(number) > 1e-9)
                ? new BigDecimal(number, new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString()
                : String.format(Locale.ROOT, "%.3g", number);
    }

    /** As flags take it, such as {@code 1h15m}. */
    static String figure(Duration time) {
        return time.toString().substring(2).toLowerCase(Locale.ROOT);
    }

    private void locate(Network network, PointMap points, List<SurveyedSeries> all) {
        Locator locator = new Locator(network);
        Stream<PointMap> ofTags = points.entries().stream()
                .map(entry ->
                        PointMap.builder().add(entry, points.metering(entry)).build());
        Stream<PointMap> ofPoints = all.stream()
                .filter(series -> series.key().point() instanceof Point.Located)
                .map(series -> PointMap.of(List.of(series.entry())));
        Stream.concat(ofTags, ofPoints).forEach(one -> {
            try {
                locator.check(one);
            } catch (InputException e) {
                String message = String.valueOf(e.getMessage());
                boolean tag = points.find(one.entries().get(0).tag()).isPresent();
                errors.add(tag ? message : message.replace("the point map's tag", "the readings of"));
            }
        });
    }

    private static List<String> row(SurveyedSeries series, boolean withFeeder) {
        SeriesSummary raw = series.raw();
        Phase phase = series.metering().phase();
        String meaning = series.mapped() == null
                ? "unmapped"
                : series.at()
                        + (phase == Phase.ALL ? "" : ", phase " + phase.label())
                        + (series.metering().part() ? ", part" : "")
                        + (series.metering().isRegister() ? ", register" : "");
        List<String> row = new ArrayList<>(List.of(
                (withFeeder ? series.key().feeder() + ": " : "") + series.name(),
                series.key().point() instanceof Point.Tag ? meaning : "",
                String.valueOf(raw.count()),
                String.valueOf(raw.notRead())));
        if (raw.count() > 0) {
            Stream.of(raw.min(), raw.max())
                    .map(value -> series.mapped() == null ? value : series.scaled(value))
                    .sorted(Comparator.naturalOrder())
                    .forEachOrdered(value -> row.add(figure(value)));
            row.addAll(List.of(raw.first().toString(), raw.last().toString()));
            row.add(raw.cadence().map(CheckReport::figure).orElse(""));
            row.add(
                    raw.gaps() == 0
                            ? "0"
                            : raw.gaps() + ", longest " + figure(raw.longestSpacing()) + " from "
                                    + raw.longestSpacingFrom());
        }
        return row;
    }

    private static List<String> unmapped(List<SurveyedSeries> all, PointMap points) {
        Set<String> seen = all.stream()
                .filter(series -> series.raw().count() > 0)
                .map(SurveyedSeries::mapped)
                .filter(Objects::nonNull)
                .map(PointMap.Entry::tag)
                .collect(Collectors.toSet());
        List<String> unknown = all.stream()
                .filter(series -> series.mapped() == null)
                .map(SurveyedSeries::name)
                .distinct()
                .toList();
        List<String> silent = points.entries().stream()
                .map(PointMap.Entry::tag)
                .filter(tag -> !seen.contains(tag))
                .toList();
        List<String> lines = new ArrayList<>();
        if (!unknown.isEmpty()) {
            lines.add("Tags that the point map lacks (--draft FILE starts one): " + some(unknown));
        }
        if (!silent.isEmpty()) {
            lines.add("Tags of the point map without a value: " + some(silent));
        }
        return lines;
    }

    private void section(String title, List<String> body) {
        if (!body.isEmpty()) {
            lines.add(title);
            body.forEach(line -> lines.add("  " + line));
            lines.add("");
        }
    }

    private static List<String> aligned(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.min(
                        MAX_PADDED, Math.max(widths[column], row.get(column).length()));
            }
        }
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> row.get(column)
                                + " "
                                        .repeat(Math.max(
                                                0,
                                                widths[column] - row.get(column).length())))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }
}
