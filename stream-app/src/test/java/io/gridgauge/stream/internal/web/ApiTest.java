package io.gridgauge.stream.internal.web;

import static io.gridgauge.estimation.Finding.State.CLEARED;
import static io.gridgauge.estimation.Finding.State.RAISED;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.estimate;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.feeder;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.finding;
import static io.gridgauge.stream.internal.metrics.SampleFeeder.rejection;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Error;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.stream.internal.metrics.SampleFeeder;
import io.gridgauge.stream.internal.web.feeder.Condition;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every answer here is validated against {@code openapi.json}, made strict so that it must list every field. */
class ApiTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String DOCUMENT = "urn:gridgauge:openapi";

    private static JsonNode openApi;
    private static SchemaRegistry schemas;

    private final Fleet fleet = new Fleet();
    private final ApiRoutes api = new ApiRoutes(fleet);

    @BeforeAll
    static void readTheOpenApiFile() throws IOException {
        openApi = JSON.readTree(new ApiRoutes(new Fleet())
                .answer(URI.create("/api/v1/openapi.json"))
                .body());
        JsonNode strict = openApi.deepCopy();
        forbidOtherFields(strict);
        schemas = SchemaRegistry.withDialect(
                Dialects.getOpenApi31(), builder -> builder.schemas(Map.of(DOCUMENT, strict.toString())));
    }

    @BeforeEach
    void follow() {
        fleet.setLink(Fleet.Link.FOLLOWING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"waiting", "troubled", "phases", "calibrated", "wls"})
    void everyDescribedRouteAnswersAsDescribed(String id) throws IOException {
        fillTheFleet();
        for (Map.Entry<String, JsonNode> route : openApi.get("paths").properties()) {
            boolean missing = id.equals("waiting") && route.getKey().endsWith("/estimate");
            get(route.getKey(), id, "?selected=" + id, missing ? 404 : 200);
        }
        var network = fleet.find(id).orElseThrow().network();
        get("/feeders/{id}/history", id, "?bus=" + network.buses().get(2).id(), 200);
        get("/feeders/{id}/history", id, "?branch=" + network.branches().get(0).id(), 200);
    }

    @Test
    void theValidatorRefusesAMissingAnUnlistedAndAMistypedField() throws IOException {
        fillTheFleet();
        JsonNode answer = get("/feeders/{id}/estimate", "phases", "", 200);
        ((ObjectNode) answer.at("/phases/nodes/0"))
                .put("vmPu", "NaN")
                .put("extra", 1)
                .remove("phase");

        assertThat(errors("/feeders/{id}/estimate", 200, answer))
                .extracting(Error::getKeyword)
                .contains("type", "additionalProperties", "required");
    }

    @ParameterizedTest
    @CsvSource({
        "Condition, io.gridgauge.stream.internal.web.feeder.Condition",
        "Finding/properties/kind, io.gridgauge.estimation.Finding$Kind",
        "Suspect/properties/cause, io.gridgauge.estimation.Suspect$Cause",
        "Violation/properties/kind, io.gridgauge.estimation.Violation$Kind",
        "Solver/properties/status, io.gridgauge.estimation.SolverReport$Status"
    })
    void theFileListsEveryConstant(String schema, Class<?> type) {
        assertThat(openApi.at("/components/schemas/" + schema + "/enum")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsAll(Stream.of(type.getEnumConstants())
                        .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                        .toList());
    }

    @Test
    void theAnswersHoldWhatWasPublished() throws IOException {
        fillTheFleet();

        assertThat(get("/feeders", "", "", 200).at("/feeders/0/condition").asText())
                .isEqualTo("outage");
        assertThat(get("/feeders/{id}/estimate", "troubled", "", 200).at("/outage"))
                .hasToString("{\"buses\":[\"c\"],\"loadMw\":2.0}");
        assertThat(get("/feeders/{id}/estimate", "phases", "", 200)
                        .at("/phases/nodes/3/toNeutralPu")
                        .asDouble())
                .isEqualTo(0.91);
        assertThat(get("/feeders/{id}/history", "troubled", "?branch=ab", 200)
                        .at("/series/0/samples/0/value")
                        .asDouble())
                .isEqualTo(120);
        assertThat(get("/feeders/{id}/findings", "troubled", "", 200)
                        .at("/cleared/0/branch")
                        .asText())
                .isEqualTo("ab");
        assertThat(get("/rejections", "", "", 200).at("/newest/0/feeder").asText())
                .isEqualTo("stranger");
    }

    @Test
    void aFeedersIdMayHoldAnything() throws IOException {
        fleet.register(feeder("süd+1/estimate %"));

        assertThat(get("/feeders/{id}", "s%C3%BCd+1%2Festimate%20%25", "", 200)
                        .get("id")
                        .asText())
                .isEqualTo("süd+1/estimate %");
    }

    @ParameterizedTest
    @CsvSource({
        "/feeders/{id}/findings, none, '', 404, unknown_feeder",
        "/feeders/{id}/history, f1, ?bus=z, 404, unknown_bus",
        "/feeders/{id}/history, f1, ?branch=a, 404, unknown_branch",
        "/feeders/{id}/history, f1, ?bus=a&branch=ab, 400, bad_parameter",
        "/feeders/{id}, f1/other, '', 404, unknown_route",
        "/feeders, '', ?limit=-1, 400, bad_parameter"
    })
    void aBadRequestIsToldWhy(String route, String id, String query, int status, String error) throws IOException {
        fleet.register(feeder("f1"));

        assertThat(get(route, id, query, status).get("error").asText()).isEqualTo(error);
    }

    @Test
    void withoutKafkaItGivesNoOldAnswer() throws IOException {
        fillTheFleet();
        fleet.setLink(Fleet.Link.LOST);

        assertThat(get("/feeders/{id}/estimate", "troubled", "", 503)
                        .get("error")
                        .asText())
                .isEqualTo("no_kafka");
    }

    @Test
    void theFirstRequestHasTheTopicsReadAndWaitsForThem() throws Exception {
        fleet.setLink(Fleet.Link.LOADING);
        Feeder feeder = feeder("f1");
        CompletableFuture<Void> follower = CompletableFuture.runAsync(() -> {
            while (!fleet.isWatched()) {
                Thread.onSpinWait();
            }
            fleet.register(feeder);
            fleet.setLink(Fleet.Link.FOLLOWING);
        });

        assertThat(get("/feeders", "", "", 200).get("matching").asInt()).isEqualTo(1);
        follower.get();
    }

    @Test
    void theReleasedListKeepsItsConditionsForOldDataButNotForAnOutage() throws IOException {
        fillTheFleet();
        JsonNode listing = JSON.readTree(new LivePage(fleet)
                .answer(URI.create("/page/fleet?feeder=phases"))
                .body());

        assertThat(fleet.summary("phases", fleet.find("phases").orElseThrow(), Instant.now())
                        .condition())
                .isEqualTo(Condition.DELAYED);
        assertThat(listing.at("/selected/condition").asText()).isEqualTo("NORMAL");
        assertThat(listing.at("/feeders/0/condition").asText()).isEqualTo("OUTAGE");
    }

    private void fillTheFleet() {
        Instant now = Instant.now();
        fleet.register(feeder("waiting"));
        fleet.register(feeder("troubled"));
        fleet.accept(troubled(estimate("troubled", 0, 0)), now);
        for (Finding.Kind kind : Finding.Kind.values()) {
            fleet.accept(finding("troubled", RAISED, kind, "ab"), now);
        }
        fleet.accept(finding("troubled", CLEARED, Finding.Kind.IMPEDANCE, "ab"), now);
        fleet.accept(rejection("troubled", "unknown_tag"), "tag X", now);
        fleet.accept(rejection("stranger", "unknown_feeder"), null, now);
        fleet.register(SampleFeeder.multiPhaseFeeder("phases"));
        fleet.accept(estimate("phases", 0, 0.95), now);
        fleet.accept(SampleFeeder.phases("phases", 0));
        for (Method method : List.of(Method.CALIBRATED, Method.WLS)) {
            Feeder feeder =
                    new Feeder(method.label(), NetworkFiles.read("case33bw"), Settings.DEFAULTS.withMethod(method));
            fleet.register(feeder);
            List<Estimate> estimates = new ArrayList<>();
            FeederEstimator estimator = new FeederEstimator(feeder);
            estimator.accept(
                    Reading.of(SampleFeeder.START, feeder.id(), Point.atBus("18", Quantity.VM_PU), 0.95),
                    estimates::add);
            estimator.closeOpenSteps(estimates::add);
            fleet.accept(estimates.get(0), now);
        }
    }

    /** With one of everything that an estimate can report. */
    private static Estimate troubled(Estimate plain) {
        return new Estimate(
                plain.feeder(),
                plain.time(),
                plain.buses(),
                plain.branches(),
                List.of(new Violation(Violation.Kind.OVERLOAD, "ab", 120, 100, 0.9)),
                List.of(new Suspect(Point.atBus("b", Quantity.VM_PU), 2, 1, Double.NaN, Suspect.Cause.STUCK)),
                SolverReport.of(SolverReport.Status.UNOBSERVABLE),
                plain.measurements(),
                0.1,
                List.of("b"),
                List.of(new Warning(Warning.Kind.WRONG_SIGN, "loads inject")));
    }

    private JsonNode get(String route, String id, String query, int status) throws IOException {
        Response response = api.answer(URI.create("/api/v1" + route.replace("{id}", id) + query));
        assertThat(response.status()).as(route + ": " + response.body()).isEqualTo(status);
        assertThat(response.contentType()).isEqualTo("application/json");
        JsonNode answer = JSON.readTree(response.body());
        assertThat(errors(route, status, answer)).as(route).isEmpty();
        return answer;
    }

    private static List<Error> errors(String route, int status, JsonNode answer) {
        String pointer = "/paths/" + route.replace("/", "~1") + "/get/responses/" + status;
        assertThat(openApi.at(pointer).isObject())
                .as("%s describes %d", route, status)
                .isTrue();
        String response = openApi.at(pointer).path("$ref").asText("#" + pointer);
        return schemas.getSchema(SchemaLocation.of(DOCUMENT + response + "/content/application~1json/schema"))
                .validate(answer, context -> context.executionConfig(config -> config.formatAssertionsEnabled(true)));
    }

    private static void forbidOtherFields(JsonNode node) {
        if (node instanceof ObjectNode schema && schema.has("properties")) {
            schema.put("additionalProperties", false);
        }
        node.forEach(ApiTest::forbidOtherFields);
    }
}
