package io.gridgauge.stream.internal.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gridgauge.stream.internal.web.diagram.Diagram;
import io.gridgauge.stream.internal.web.feeder.Condition;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Sample;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import io.gridgauge.stream.internal.web.feeder.FeederSummary;
import io.gridgauge.stream.internal.web.feeder.FeederView;
import io.gridgauge.stream.internal.web.feeder.StepDetail;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The live page's files, and the JSON under {@code /page/} that release 1's page polled and programs may still. */
final class LivePage {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
    private static final Pattern ASSET = Pattern.compile("/page/([a-z-]+\\.(js|css|svg))");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private record FleetAnswer(
            Fleet.Link link, @JsonUnwrapped Listing listing) {}

    private record BusStep(Instant time, Sample vm, Sample p, Sample q) {}

    private final Fleet fleet;

    LivePage(Fleet fleet) {
        this.fleet = fleet;
    }

    Response answer(URI uri) {
        Query query = new Query(uri);
        return switch (uri.getPath()) {
            case "/" -> Response.resource("index.html", "text/html");
            case "/page/d3.js" -> Response.resource(D3, "text/javascript");
            case "/page/fleet" -> listing(query);
            case "/page/diagram" -> ofFeeder(query, view -> Optional.of(Diagram.of(view.network())));
            case "/page/estimate" -> ofFeeder(query, view -> view.newest().map(StepDetail::estimate));
            case "/page/history" ->
                ofFeeder(query, view -> bySteps(fleet.busHistory(query.get("feeder"), view, query.get("bus"))));
            default -> asset(uri.getPath());
        };
    }

    private Response listing(Query query) {
        fleet.watch();
        List<FeederSummary> all = fleet.summaries(Instant.now()).stream()
                .map(LivePage::asInRelease1)
                .toList();
        Listing listing = Listing.of(all, query.get("filter"), query.get("feeder"), Listing.USUAL_LIMIT);
        return JsonDialect.RELEASE_1.answer(200, new FleetAnswer(fleet.link(), listing));
    }

    /** Only an outage and rejected data, which that release wrongly made light of, get conditions that it lacked. */
    private static FeederSummary asInRelease1(FeederSummary summary) {
        return switch (summary.condition()) {
            case FINDING -> summary.withCondition(Condition.WARNING);
            case DELAYED -> summary.withCondition(Condition.NORMAL);
            default -> summary;
        };
    }

    /** A bus's first three series are its voltage, P and Q, over the same steps. */
    private static Optional<List<BusStep>> bySteps(List<Series> series) {
        if (series.size() < 3 || !series.get(0).phase().isEmpty()) {
            return Optional.empty();
        }
        List<Sample> vm = series.get(0).samples();
        List<Sample> p = series.get(1).samples();
        List<Sample> q = series.get(2).samples();
        return Optional.of(IntStream.range(0, vm.size())
                .mapToObj(step -> new BusStep(vm.get(step).time(), vm.get(step), p.get(step), q.get(step)))
                .toList());
    }

    private Response ofFeeder(Query query, Function<FeederView, Optional<?>> part) {
        return fleet.find(query.get("feeder"))
                .flatMap(part)
                .map(value -> JsonDialect.RELEASE_1.answer(200, value))
                .orElse(Response.NOT_FOUND);
    }

    private static Response asset(String path) {
        Matcher asset = ASSET.matcher(path);
        return asset.matches()
                ? Response.resource(asset.group(1), TYPES.getOrDefault(asset.group(2), ""))
                : Response.NOT_FOUND;
    }
}
