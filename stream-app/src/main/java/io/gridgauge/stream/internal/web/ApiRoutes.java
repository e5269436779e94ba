package io.gridgauge.stream.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gridgauge.stream.internal.web.diagram.Diagram;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import io.gridgauge.stream.internal.web.feeder.FeederView;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The routes under {@code /api/v1}, as {@code openapi.json} describes them. */
final class ApiRoutes {
    static final String ROOT = "/api/v1";

    private static final Pattern FEEDER_ROUTE =
            Pattern.compile("/feeders/([^/]+)(|/estimate|/history|/findings|/rejections|/events|/network)");
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(8);

    /** Few of the server's threads may wait for the topics, or the probes would find none free. */
    private static final int MOST_WAITING = 8;

    private record Problem(String error, String message) {}

    /**
     * @param unassignedRejections the recent ones that name no registered feeder
     * @param unreadTopics those that this instance may not read, so that what they hold is missing here
     */
    private record FleetAnswer(@JsonUnwrapped Listing listing, long unassignedRejections, Set<String> unreadTopics) {}

    private final Fleet fleet;
    private final Semaphore waiting = new Semaphore(MOST_WAITING);

    ApiRoutes(Fleet fleet) {
        this.fleet = fleet;
    }

    Response answer(URI uri) {
        // The raw path, since a feeder's id may hold a slash.
        String route = uri.getRawPath().substring(ROOT.length());
        Matcher ofFeeder = FEEDER_ROUTE.matcher(route);
        if (route.equals("/openapi.json")) {
            return Response.resource("openapi.json", "application/json");
        }
        if (!route.equals("/feeders") && !route.equals("/rejections") && !ofFeeder.matches()) {
            return problem(404, "unknown_route", "there is no such route; " + ROOT + "/openapi.json lists them");
        }
        return switch (awaitLink()) {
            case LOADING -> problem(503, "loading", "the topics are still being read; try again");
            case LOST -> problem(503, "no_kafka", "the topics cannot be read; the service's log says why");
            case FOLLOWING ->
                switch (route) {
                    case "/feeders" -> feeders(new Query(uri));
                    case "/rejections" -> ok(fleet.unassigned().report());
                    default -> feeder(decode(ofFeeder.group(1)), ofFeeder.group(2), new Query(uri));
                };
        };
    }

    private Fleet.Link awaitLink() {
        fleet.watch();
        if (!waiting.tryAcquire()) {
            return fleet.link();
        }
        try {
            return fleet.awaitLoaded(LONGEST_WAIT);
        } finally {
            waiting.release();
        }
    }

    private Response feeders(Query query) {
        String limit = query.get("limit");
        if (!limit.matches("[0-9]{0,9}")) {
            return problem(400, "bad_parameter", "limit must be a whole number from 0 to 999999999");
        }
        Instant now = Instant.now();
        Listing listing = Listing.of(
                fleet.summaries(now),
                query.get("filter"),
                query.get("selected"),
                limit.isEmpty() ? Listing.USUAL_LIMIT : Integer.parseInt(limit));
        return ok(new FleetAnswer(listing, fleet.unassigned().recentCount(now), fleet.unreadTopics()));
    }

    private Response feeder(String id, String part, Query query) {
        FeederView view = fleet.find(id).orElse(null);
        if (view == null) {
            return problem(404, "unknown_feeder", "no feeder '" + id + "' is registered");
        }
        return switch (part) {
            case "/estimate" ->
                view.newest()
                        .map(ApiRoutes::ok)
                        .orElseGet(() -> problem(404, "no_estimate", "feeder '" + id + "' has no estimate yet"));
            case "/history" -> history(id, view, query.get("bus"), query.get("branch"));
            case "/findings" -> ok(view.findings());
            case "/rejections" -> ok(view.rejections());
            case "/events" -> ok(Map.of("events", view.events()));
            case "/network" -> ok(Diagram.of(view.network()));
            default -> ok(fleet.summary(id, view, Instant.now()));
        };
    }

    private Response history(String id, FeederView view, String bus, String branch) {
        if (!bus.isEmpty() && !branch.isEmpty()) {
            return problem(400, "bad_parameter", "give bus or branch, not both");
        }
        if (!bus.isEmpty() && view.network().busIndex(bus) < 0) {
            return problem(404, "unknown_bus", "feeder '" + id + "' has no bus '" + bus + "'");
        }
        if (!branch.isEmpty() && view.network().branchIndex(branch) < 0) {
            return problem(404, "unknown_branch", "feeder '" + id + "' has no branch '" + branch + "'");
        }
        List<Series> series = !bus.isEmpty()
                ? fleet.busHistory(id, view, bus)
                : !branch.isEmpty() ? view.branchHistory(branch) : view.history();
        return ok(Map.of("series", series));
    }

    /** In a path, unlike a query, a plus is itself. */
    private static String decode(String segment) {
        return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
    }

    private static Response ok(Object value) {
        return JsonDialect.API.answer(200, value);
    }

    private static Response problem(int status, String error, String message) {
        return JsonDialect.API.answer(status, new Problem(error, message));
    }
}
