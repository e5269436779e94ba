package io.gridgauge.schemas.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.gridgauge.schemas.RegistryUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.HttpsURLConnection;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The calls that serdes make of a Confluent-style schema registry. Ids never change their meaning, so answers are
 * kept for good, and an outage only touches schemas that have not been seen yet. Thread-safe.
 *
 * <p>A call tries each replica briefly and then throws, since its caller may be inside a Kafka transaction that must
 * not time out. Waiting for the registry to return is the caller's job.
 */
final class SchemaRegistry {
    private static final int TIMEOUT_MILLIS = 3000;
    private static final int MAX_RESPONSE_BYTES = 1 << 20;
    private static final int MAX_REFERENCES = 50;

    /** The registry's own codes for an unknown subject, version and schema. */
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final ObjectMapper JSON = new ObjectMapper();

    private record Response(int status, JsonNode body) {}

    private record Registration(String subject, Schema schema) {}

    private final RegistryConfig config;
    private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
    private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();

    SchemaRegistry(RegistryConfig config) {
        this.config = config;
    }

    /** Throws {@link SerializationException} only when the registry itself says that the id is no Avro schema. */
    Schema schemaOf(int id) {
        // Not computeIfAbsent, whose lock would make a cached schema wait for another's slow fetch.
        Schema schema = schemas.get(id);
        if (schema == null) {
            schema = fetch("/schemas/ids/" + id, "with id " + id, new Schema.Parser(), new HashSet<>());
            schemas.put(id, schema);
        }
        return schema;
    }

    int idOf(String subject, Schema schema) {
        return ids.computeIfAbsent(new Registration(subject, schema), this::register);
    }

    /** Parses the schemas that it refers to first, so that the parser knows their names. */
    private Schema fetch(String path, String which, Schema.Parser parser, Set<String> fetched) {
        Response response = call(path, null);
        // A bare 404 may come from a proxy or a wrong path, and must not condemn the record.
        if (NOT_FOUND.contains(response.body().path("error_code").asInt())) {
            throw new SerializationException("the schema registry has no schema " + which);
        }
        String text = field(response, "schema", "fetch the schema " + which).asText();
        for (JsonNode reference : response.body().path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            String referred = subjectPath(subject) + "/versions/" + version;
            if (fetched.size() >= MAX_REFERENCES) {
                throw new SerializationException(
                        "a schema in the registry refers to over " + MAX_REFERENCES + " others");
            }
            if (fetched.add(referred)) {
                fetch(referred, "'" + subject + "' version " + version, parser, fetched);
            }
        }
        try {
            return parser.parse(text);
        } catch (RuntimeException e) {
            throw new SerializationException(
                    "the registry's schema " + which + " is not Avro, or lacks a reference: " + e.getMessage(), e);
        }
    }

    private static String subjectPath(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private int register(Registration wanted) {
        String path = subjectPath(wanted.subject());
        JsonNode request = JSON.createObjectNode().put("schema", KnownSchemas.portable(wanted.schema()));
        Response response = call(config.mayRegister() ? path + "/versions" : path, request);
        String action = (config.mayRegister() ? "register" : "find") + " the schema of " + wanted.subject();
        int id = field(response, "id", action).asInt();
        schemas.putIfAbsent(id, wanted.schema());
        return id;
    }

    private JsonNode field(Response response, String name, String action) {
        if (response.status() == HttpURLConnection.HTTP_OK && response.body().hasNonNull(name)) {
            return response.body().get(name);
        }
        String hint = switch (response.status()) {
            case HttpURLConnection.HTTP_UNAUTHORIZED, HttpURLConnection.HTTP_FORBIDDEN -> "check basic.auth.user.info";
            default -> response.body().path("message").asText("not a registry's answer");
        };
        throw new RegistryUnavailableException(
                "cannot %s at the schema registry %s: HTTP %d (%s)".formatted(action, config, response.status(), hint));
    }

    private Response call(String path, @Nullable JsonNode request) {
        String failure = "";
        for (String url : config.urls()) {
            try {
                Response response = exchange(url + path, request);
                if (response.status() < HttpURLConnection.HTTP_INTERNAL_ERROR) {
                    return response;
                }
                failure = "HTTP " + response.status();
            } catch (IOException e) {
                failure = e.toString();
            }
        }
        throw new RegistryUnavailableException("cannot reach the schema registry " + config + ": " + failure);
    }

    private Response exchange(String url, @Nullable JsonNode request) throws IOException {
        HttpURLConnection connection = open(url);
        if (request != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", MEDIA_TYPE);
            try (OutputStream out = connection.getOutputStream()) {
                JSON.writeValue(out, request);
            }
        }
        int status = connection.getResponseCode();
        boolean failed = status >= HttpURLConnection.HTTP_BAD_REQUEST;
        try (InputStream in = failed ? connection.getErrorStream() : connection.getInputStream()) {
            return new Response(
                    status, in == null ? MissingNode.getInstance() : parse(in.readNBytes(MAX_RESPONSE_BYTES)));
        }
    }

    private HttpURLConnection open(String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
        if (config.authorization() != null) {
            connection.setRequestProperty("Authorization", config.authorization());
        }
        if (config.tls() != null && connection instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(config.tls().getSocketFactory());
        }
        return connection;
    }

    /** Proxies answer in HTML; then the status alone tells the story. */
    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }
}
