package io.gridgauge.stream.internal.web;

import static io.gridgauge.stream.internal.metrics.SampleFeeder.estimate;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.feeder;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerTest {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    private final Fleet fleet = new Fleet();
    private WebServer server;

    @BeforeEach
    void start() throws IOException {
        server = startOn(0);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /metrics, 200, up 1",
        "GET, /health/live, 200, running",
        "GET, /health/ready, 503, rebalancing",
        "GET, /, 200, <title>gridgauge",
        "GET, /page/d3.js, 200, d3js.org",
        "GET, /api/v1/openapi.json, 200, openapi",
        "HEAD, /health/live, 200, ''",
        "POST, /, 405, read-only",
        "GET, /page/Fleet.class, 404, not found",
        "GET, /page/../web/main.js, 404, not found",
        "GET, /page/estimate?feeder=none, 404, not found"
    })
    void eachRouteAnswers(String method, String path, int status, String text) throws Exception {
        HttpResponse<String> response = send(method, path);

        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.body()).contains(text);
        assertThat(response.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'self'");
    }

    @Test
    void anEstimateIsFoundByAnyIdAndItsUnknownNumbersAreNull() throws Exception {
        fleet.register(feeder("süd & 1/2"));
        fleet.accept(estimate("süd & 1/2", 0, 0.95), Instant.now());

        JsonNode json = new ObjectMapper()
                .readTree(
                        send("GET", "/page/estimate?feeder=s%C3%BCd+%26+1%2F2").body());

        assertThat(json.at("/time").asText()).isEqualTo("2025-06-02T00:00:00Z");
        assertThat(json.at("/buses/2/vmPu").asDouble()).isEqualTo(0.95);
        assertThat(json.at("/buses/2/vaSigmaDeg").isNull()).isTrue();
    }

    @Test
    void aLargeAnswerIsCompressedForAClientThatAsks() throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + "/page/d3.js"))
                .header("Accept-Encoding", "gzip, br")
                .build();

        try (var in = new GZIPInputStream(
                CLIENT.send(request, HttpResponse.BodyHandlers.ofInputStream()).body())) {
            assertThat(in.readAllBytes())
                    .asString(UTF_8)
                    .isEqualTo(send("GET", "/page/d3.js").body());
        }
    }

    @Test
    void aTakenPortIsNamedWithTheFlagThatChangesIt() {
        assertThatIOException()
                .isThrownBy(() -> startOn(server.port()))
                .withMessageContainingAll(":" + server.port(), "--port");
    }

    private WebServer startOn(int port) throws IOException {
        return WebServer.start(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
                () -> "up 1\n",
                () -> new Health(true, "running"),
                () -> new Health(false, "rebalancing"),
                fleet);
    }

    private HttpResponse<String> send(String method, String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
    }
}
