package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;

/** The calls of Confluent's schema registry API that serdes make, on loopback, with an outage on demand. */
public final class StandInRegistry implements AutoCloseable {
    public static final String USER_INFO = "ada:registry-secret";

    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpServer server;
    private final List<String> schemas = new ArrayList<>();
    private final Map<String, String> subjects = new HashMap<>();
    private final Map<String, String> referredSubjects = new HashMap<>();
    private int outageStatus;
    private int requests;

    private StandInRegistry(HttpServer server) {
        this.server = server;
        server.createContext("/", this::answer);
        server.start();
    }

    public static StandInRegistry plain() throws IOException {
        return new StandInRegistry(HttpServer.create(ANY_PORT, 0));
    }

    public static StandInRegistry secure(SSLContext tls) throws IOException {
        HttpsServer server = HttpsServer.create(ANY_PORT, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        return new StandInRegistry(server);
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    /** The client properties that lead here. */
    public Map<String, String> properties() {
        return new HashMap<>(Map.of("schema.registry.url", url(), "basic.auth.user.info", USER_INFO));
    }

    /** Answers everything with this status and a proxy's page; 0 ends the outage. */
    public synchronized void failWith(int status) {
        outageStatus = status;
    }

    public synchronized int requests() {
        return requests;
    }

    public synchronized Map<String, String> subjects() {
        return Map.copyOf(subjects);
    }

    public synchronized int add(String subject, String schema) {
        if (!schemas.contains(schema)) {
            schemas.add(schema);
        }
        subjects.put(subject, schema);
        return schemas.indexOf(schema) + 1;
    }

    /** As {@link #add}, for a schema that refers to the one under another subject. */
    public synchronized int addReferring(String subject, String schema, String referredSubject) {
        referredSubjects.put(schema, referredSubject);
        return add(subject, schema);
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private synchronized void answer(HttpExchange exchange) throws IOException {
        requests++;
        String[] path = exchange.getRequestURI().getPath().split("/", -1);
        String login = "Basic " + Base64.getEncoder().encodeToString(USER_INFO.getBytes(UTF_8));
        byte[] body = exchange.getRequestBody().readAllBytes();
        if (outageStatus != 0) {
            send(exchange, outageStatus, "<html>Try later</html>".getBytes(UTF_8));
        } else if (!login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            reply(exchange, 401, Map.of("error_code", 401, "message", "Unauthorized"));
        } else if (path[1].equals("subjects") && path.length > 4) {
            found(exchange, described(subjects.get(path[2])));
        } else if (path[1].equals("subjects")) {
            String schema = JSON.readTree(body).get("schema").asText();
            boolean allowed = path.length > 3 || schema.equals(subjects.get(path[2]));
            found(exchange, allowed ? Map.of("id", add(path[2], schema)) : null);
        } else {
            int id = Integer.parseInt(path[3]);
            found(exchange, id > 0 && id <= schemas.size() ? described(schemas.get(id - 1)) : null);
        }
    }

    private Map<String, ?> described(String schema) {
        String referred = referredSubjects.get(schema);
        List<?> references = referred == null ? List.of() : List.of(Map.of("subject", referred, "version", 1));
        return schema == null ? null : Map.of("schema", schema, "references", references);
    }

    private static void found(HttpExchange exchange, Map<String, ?> body) throws IOException {
        reply(
                exchange,
                body == null ? 404 : 200,
                body == null ? Map.of("error_code", 40403, "message", "Schema not found") : body);
    }

    private static void reply(HttpExchange exchange, int status, Map<String, ?> body) throws IOException {
        send(exchange, status, JSON.writeValueAsBytes(body));
    }

    private static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
