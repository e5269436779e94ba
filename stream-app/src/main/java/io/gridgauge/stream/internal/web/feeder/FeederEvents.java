package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.Figures;
import io.gridgauge.stream.internal.metrics.NormalSupply.Outage;
import io.gridgauge.stream.internal.wire.RejectedInput;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What has changed on a feeder, in words. A state that lasts is logged when it begins and when it ends. */
public final class FeederEvents {
    private static final int MOST_EVENTS = 200;

    /** How much an event matters. */
    public enum Severity {
        ALARM,
        CAUTION,
        INFO
    }

    /**
     * One line of the log.
     *
     * @param time the step's start; for a rejection, which has no step, the wall time
     * @param bus where it happened, like {@code branch}; null for the feeder as a whole
     */
    public record Event(
            Instant time,
            Instant publishedAt,
            Severity severity,
            String title,
            String text,
            @Nullable String bus,
            @Nullable String branch) {}

    /** A lasting state, as it was logged at its beginning, and the title for its end. */
    private record State(Event begun, String endTitle) {}

    private final List<Event> events = new ArrayList<>();
    private Map<String, State> states = Map.of();
    private @Nullable Estimate previous;

    /** Newest first. */
    List<Event> newestFirst() {
        List<Event> reversed = new ArrayList<>(events);
        Collections.reverse(reversed);
        return reversed;
    }

    void add(Estimate estimate, Outage outage, Network network, Instant publishedAt) {
        Step step = new Step(estimate, network, publishedAt);
        step.logSwitching();
        Map<String, State> now = step.states(outage);
        states.forEach((key, state) -> {
            if (!now.containsKey(key)) {
                add(step.event(Severity.INFO, state.endTitle, "", state.begun.bus, state.begun.branch));
            }
        });
        now.forEach((key, state) -> {
            if (!states.containsKey(key)) {
                add(state.begun);
            }
        });
        states = now;
        previous = estimate;
    }

    void add(FindingLog.Entry entry, Instant publishedAt) {
        Finding finding = entry.finding();
        Severity severity = finding.state() != Finding.State.RAISED
                ? Severity.INFO
                : finding.kind() == Finding.Kind.OUTAGE ? Severity.ALARM : Severity.CAUTION;
        String title = "Finding " + finding.state().label();
        add(new Event(finding.time(), publishedAt, severity, title, finding.detail(), entry.bus(), entry.branch()));
    }

    void addFirstOfEpisode(RejectedInput rejection, Instant at) {
        add(new Event(at, at, Severity.CAUTION, "Readings rejected", rejection.detail(), null, null));
    }

    /** The topics are read side by side, so events do not arrive in their order. */
    private void add(Event event) {
        events.add(event);
        events.sort(Comparator.comparing(Event::publishedAt));
        if (events.size() > MOST_EVENTS) {
            events.remove(0);
        }
    }

    /** {@code WRONG_SIGN} as "Wrong sign". */
    private static String words(Enum<?> constant) {
        String name = constant.name();
        return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Puts one estimate into events. */
    private final class Step {
        private final Estimate estimate;
        private final Network network;
        private final Instant publishedAt;
        private final Map<String, State> found = new HashMap<>();

        Step(Estimate estimate, Network network, Instant publishedAt) {
            this.estimate = estimate;
            this.network = network;
            this.publishedAt = publishedAt;
        }

        Event event(Severity severity, String title, String text, @Nullable String bus, @Nullable String branch) {
            return new Event(estimate.time(), publishedAt, severity, title, text, bus, branch);
        }

        void logSwitching() {
            List<BranchEstimate> before = previous == null ? List.of() : previous.branches();
            for (int i = 0; i < Math.min(before.size(), estimate.branches().size()); i++) {
                BranchEstimate branch = estimate.branches().get(i);
                if (branch.id().equals(before.get(i).id())
                        && branch.closed() != before.get(i).closed()) {
                    String text = "%s, between %s and %s"
                            .formatted(branch.id(), name(branch.fromBus()), name(branch.toBus()));
                    add(event(Severity.INFO, branch.closed() ? "Closed" : "Opened", text, null, branch.id()));
                }
            }
        }

        /** The states that hold in this step, by a key that is the same for as long as each lasts. */
        Map<String, State> states(Outage outage) {
            if (estimate.solver().status() == SolverReport.Status.FAILED) {
                // Nothing is known of this step, so nothing is known to have ended.
                found.putAll(states);
                hold(
                        "failed",
                        event(Severity.ALARM, "Steps failing", "The method broke down", null, null),
                        "Steps solved again");
                return found;
            }
            if (outage.exists()) {
                String first = outage.buses().get(0);
                String text =
                        "No supply at " + name(first) + andOthers(outage.buses().size(), "bus", "buses");
                hold("outage", event(Severity.ALARM, "Outage", text, first, null), "Supply restored");
            }
            if (!Figures.hasReadings(estimate)) {
                hold(
                        "silence",
                        event(Severity.CAUTION, "No readings", "The steps are predicted", null, null),
                        "Readings resumed");
            }
            for (Violation.Kind kind : Violation.Kind.values()) {
                holdViolations(kind);
            }
            estimate.warnings()
                    .forEach(warning -> hold(
                            warning.kind().name(),
                            event(Severity.CAUTION, words(warning.kind()), warning.message(), null, null),
                            words(warning.kind()) + " ended"));
            estimate.suspects().forEach(this::holdFaultySensor);
            return found;
        }

        /** A violation begins once it is likely and ends once it is unlikely, so that noise at a limit logs nothing. */
        private void holdViolations(Violation.Kind kind) {
            List<Violation> possible = estimate.violations().stream()
                    .filter(each -> each.kind() == kind)
                    .toList();
            List<Violation> likely = Figures.likelyViolations(estimate)
                    .filter(each -> each.kind() == kind)
                    .toList();
            State standing = states.get(kind.name());
            if (standing != null && !possible.isEmpty()) {
                found.put(kind.name(), standing);
                return;
            }
            likely.stream()
                    .max(Comparator.comparingDouble(each -> Math.abs(each.value() - each.limit())))
                    .ifPresent(worst -> hold(kind.name(), violation(worst, likely.size()), words(kind) + " ended"));
        }

        private Event violation(Violation worst, int places) {
            String element = worst.element();
            if (worst.kind() == Violation.Kind.OVERLOAD) {
                String text = String.format(Locale.ROOT, "%.0f%% on %s", worst.value(), element);
                return event(Severity.ALARM, "Overload", text + andOthers(places, "branch", "branches"), null, element);
            }
            String text = String.format(Locale.ROOT, "%.3f p.u. at %s", worst.value(), name(element));
            return event(Severity.ALARM, words(worst.kind()), text + andOthers(places, "bus", "buses"), element, null);
        }

        private void holdFaultySensor(Suspect suspect) {
            if (suspect.cause() == Suspect.Cause.STUCK || suspect.cause() == Suspect.Cause.BIASED) {
                var point = suspect.point();
                Event event = event(
                        Severity.CAUTION,
                        words(suspect.cause()) + " sensor",
                        point.toString(),
                        point.bus(),
                        point.branch());
                hold(point.toString(), event, "Sensor trusted again");
            }
        }

        private void hold(String key, Event begun, String endTitle) {
            found.put(key, states.getOrDefault(key, new State(begun, endTitle)));
        }

        private String name(String bus) {
            int index = network.busIndex(bus);
            return index < 0 ? bus : network.busName(index);
        }

        private static String andOthers(int all, String one, String many) {
            return all < 2 ? "" : " and " + (all - 1) + " other " + (all == 2 ? one : many);
        }
    }
}
