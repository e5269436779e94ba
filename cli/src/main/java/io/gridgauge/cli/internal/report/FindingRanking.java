package io.gridgauge.cli.internal.report;

import io.gridgauge.estimation.Finding;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A run's findings, by element. Those that still stand come first, then the graver kind, then the one more sigmas from
 * the file.
 */
final class FindingRanking {
    private static final Comparator<Course> WORST_FIRST = Comparator.comparing(Course::isCleared)
            .thenComparing(course -> course.standing().kind())
            .thenComparingDouble(course -> -course.sigmas());

    private record Identity(String feeder, Finding.Kind kind, String element, String phase) {}

    /** When a finding was last raised, what it last said while it stood, and its latest record. */
    private record Course(Instant raised, Finding standing, Finding latest) {
        boolean isCleared() {
            return latest.state() == Finding.State.CLEARED;
        }

        double sigmas() {
            double sigmas = Math.abs(standing.estimated() - standing.filed()) / standing.sigma();
            return Double.isNaN(sigmas) ? 0 : sigmas;
        }

        String describe() {
            return standing.detail() + " (" + standing.kind().label()
                    + (isCleared() ? ", from " + raised + " until " + latest.time() : ", since " + raised) + ")";
        }
    }

    private final Map<Identity, Course> courses = new LinkedHashMap<>();

    void add(Finding finding) {
        courses.merge(
                new Identity(finding.feeder(), finding.kind(), finding.element(), finding.phase()),
                new Course(finding.time(), finding, finding),
                (before, now) -> switch (finding.state()) {
                    case RAISED -> now;
                    case UPDATED -> new Course(before.raised(), finding, finding);
                    case CLEARED -> new Course(before.raised(), before.standing(), finding);
                });
    }

    String heading() {
        long cleared = courses.values().stream().filter(Course::isCleared).count();
        return "findings: " + (courses.size() - cleared) + " standing, " + cleared + " cleared, worst first:";
    }

    /** A line for each element. */
    List<String> lines(boolean withFeeder) {
        Map<String, String> byElement = courses.values().stream()
                .sorted(WORST_FIRST)
                .collect(Collectors.groupingBy(
                        course -> (withFeeder ? course.latest().feeder() + ", " : "")
                                + course.latest().element(),
                        LinkedHashMap::new,
                        Collectors.mapping(Course::describe, Collectors.joining("; "))));
        return byElement.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .toList();
    }
}
