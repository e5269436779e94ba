package io.gridgauge.stream.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The live page's routes: its files, and the JSON that its scripts poll. */
final class LivePage {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
    private static final Pattern ASSET = Pattern.compile("/page/([a-z-]+\\.(js|css|svg))");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private final Fleet fleet;

    LivePage(Fleet fleet) {
        this.fleet = fleet;
    }

    Response answer(URI uri) {
        return switch (uri.getPath()) {
            case "/" -> resource("index.html", "text/html");
            case "/page/d3.js" -> resource(D3, "text/javascript");
            case "/page/fleet" ->
                Json.response(fleet.list(parameter(uri, "filter"), parameter(uri, "feeder"), Instant.now()));
            case "/page/diagram" -> ofFeeder(uri, FeederView::diagram);
            case "/page/estimate" -> ofFeeder(uri, FeederView::newest);
            case "/page/history" -> ofFeeder(uri, view -> fleet.history(view, parameter(uri, "bus")));
            default -> asset(uri.getPath());
        };
    }

    private Response ofFeeder(URI uri, Function<FeederView, Optional<?>> part) {
        return fleet.find(parameter(uri, "feeder"))
                .flatMap(part)
                .map(Json::response)
                .orElse(Response.NOT_FOUND);
    }

    /** The parameter's value, or an empty string. */
    private static String parameter(URI uri, String name) {
        String query = uri.getRawQuery() == null ? "" : uri.getRawQuery();
        return Arrays.stream(query.split("&"))
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
                .findFirst()
                .orElse("");
    }

    private static Response asset(String path) {
        Matcher asset = ASSET.matcher(path);
        return asset.matches() ? resource(asset.group(1), TYPES.getOrDefault(asset.group(2), "")) : Response.NOT_FOUND;
    }

    private static Response resource(String name, String contentType) {
        try (InputStream in = LivePage.class.getResourceAsStream(name)) {
            return in == null
                    ? Response.NOT_FOUND
                    : new Response(200, contentType, new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
