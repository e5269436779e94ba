package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.readings.PointMap;
import io.gridgauge.stream.internal.wire.Registration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** Registrations in words, and what changes from one to the next. */
public final class RegistrationText {
    private static final List<String> COLUMNS = List.of(
            "feeder",
            "network",
            "buses",
            "phases",
            "tags",
            "step",
            "window",
            "grace",
            "method",
            "alpha",
            "lambda",
            "tensor",
            "trust_network",
            "late",
            "habits_zone");

    private RegistrationText() {}

    /** A CSV table, with a row for each. */
    public static String table(Collection<Registration> registrations) {
        CsvLines lines = new CsvLines();
        COLUMNS.forEach(lines::text);
        lines.endLine();
        for (Registration registration : registrations) {
            facts(registration).values().forEach(lines::text);
            lines.endLine();
        }
        return lines.take();
    }

    /** The table's row, with a line for each column. */
    public static String settings(Registration registration) {
        return facts(registration).entrySet().stream()
                .map(fact -> fact.getKey() + ": " + orDefault(fact.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    /** A line for each thing that differs. */
    public static List<String> changes(Registration before, Registration after) {
        List<String> changes = new ArrayList<>();
        Map<String, String> old = facts(before);
        facts(after).forEach((name, value) -> {
            String was = old.getOrDefault(name, "");
            if (!was.equals(value)) {
                changes.add(name + ": " + orDefault(was) + " -> " + orDefault(value));
            }
        });
        if (!before.feeder().network().equals(after.feeder().network())) {
            changes.add("the network's data has changed");
        }
        PointMap was = before.feeder().points();
        PointMap now = after.feeder().points();
        if (!was.equals(now)) {
            long added = countLacking(now, was);
            long changed = now.entries().stream()
                    .filter(entry -> was.find(entry.tag())
                            .filter(earlier -> !earlier.equals(entry)
                                    || !was.metering(earlier).equals(now.metering(entry)))
                            .isPresent())
                    .count();
            changes.add("point map: " + added + " tags added, " + changed + " changed, " + countLacking(was, now)
                    + " removed" + (was.codes().equals(now.codes()) ? "" : ", other codes"));
        }
        return changes;
    }

    /** The changes that cost readings or what was learnt, and that a forgotten flag would make. */
    public static List<String> losses(Registration before, Registration after) {
        List<String> losses = new ArrayList<>();
        PointMap points = before.feeder().points();
        if (!points.isEmpty() && after.feeder().points().isEmpty()) {
            losses.add("this drops the point map, so readings of its " + points.size()
                    + " tags will be rejected as unknown_tag. To keep it, give --points");
        }
        Duration step = before.feeder().settings().step();
        if (!step.equals(after.feeder().settings().step())) {
            losses.add("this changes the step from " + text(step) + " to "
                    + text(after.feeder().settings().step())
                    + ", which starts the learning again. To keep it, give --step " + text(step));
        }
        return losses;
    }

    /** By the table's columns, in their order. A setting that was left to its default is empty. */
    private static Map<String, String> facts(Registration registration) {
        Feeder feeder = registration.feeder();
        Settings settings = feeder.settings();
        Learning learning = registration.learning();
        List<Object> values = List.of(
                feeder.id(),
                feeder.network().name(),
                feeder.network().publishedBusCount(),
                feeder.network().multiPhase() ? "multi-phase" : "balanced",
                feeder.points().size(),
                text(settings.step()),
                settings.window(),
                text(settings.grace()),
                settings.method().label(),
                text(settings.alpha()),
                text(settings.lambda()),
                settings.tensorStage(),
                learning.trustNetwork(),
                learning.late().map(RegistrationText::text).orElse(""),
                learning.zone().equals(Learning.DEFAULTS.zone())
                        ? "UTC"
                        : learning.zone().getId());
        Map<String, String> facts = new LinkedHashMap<>();
        values.forEach(
                value -> facts.put(COLUMNS.get(facts.size()), value.toString().replaceAll("\\p{Cc}", "?")));
        return facts;
    }

    private static long countLacking(PointMap tags, PointMap in) {
        return tags.entries().stream()
                .filter(entry -> in.find(entry.tag()).isEmpty())
                .count();
    }

    private static String orDefault(String value) {
        return value.isEmpty() ? "default" : value;
    }

    private static String text(OptionalDouble value) {
        return value.isPresent() ? String.valueOf(value.getAsDouble()) : "";
    }

    /** As a flag takes it, such as {@code 1h30m}. */
    private static String text(Duration duration) {
        return duration.toString().substring("PT".length()).toLowerCase(Locale.ROOT);
    }
}
