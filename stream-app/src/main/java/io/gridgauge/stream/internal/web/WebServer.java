package io.gridgauge.stream.internal.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the live page, the API, {@code /metrics} and the two probes. Nothing here changes state. */
public final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int THREADS = 16;

    static {
        // By default a client that stalls would hold its thread for ever, and in the end starve the probes.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, WebServer::daemon);
    private final Supplier<String> metrics;
    private final Supplier<Health> live;
    private final Supplier<Health> ready;
    private final LivePage page;
    private final ApiRoutes api;

    private WebServer(
            HttpServer server, Supplier<String> metrics, Supplier<Health> live, Supplier<Health> ready, Fleet fleet) {
        this.server = server;
        this.metrics = metrics;
        this.live = live;
        this.ready = ready;
        this.page = new LivePage(fleet);
        this.api = new ApiRoutes(fleet);
    }

    /**
     * Starts serving; port 0 takes any free one.
     *
     * @throws IOException naming the address, if it cannot be bound
     */
    public static WebServer start(
            InetSocketAddress address,
            Supplier<String> metrics,
            Supplier<Health> live,
            Supplier<Health> ready,
            Fleet fleet)
            throws IOException {
        WebServer web = new WebServer(bind(address), metrics, live, ready, fleet);
        web.server.createContext("/", web::handle);
        web.server.setExecutor(web.threads);
        web.server.start();
        return web;
    }

    public int port() {
        return server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static HttpServer bind(InetSocketAddress address) throws IOException {
        try {
            return HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new BindException("cannot listen on " + address.getHostString() + ":" + address.getPort() + " ("
                    + e.getMessage() + "); choose another port with --port");
        }
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            if (method.equals("GET") || method.equals("HEAD")) {
                answer(exchange.getRequestURI()).send(exchange);
            } else {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                Response.text(405, "this server is read-only").send(exchange);
            }
        }
    }

    private Response answer(URI uri) {
        try {
            return switch (uri.getPath()) {
                case "/metrics" -> new Response(200, "text/plain; version=0.0.4", metrics.get());
                case "/health/live" -> probe(live.get());
                case "/health/ready" -> probe(ready.get());
                default -> uri.getRawPath().startsWith(ApiRoutes.ROOT) ? api.answer(uri) : page.answer(uri);
            };
        } catch (RuntimeException e) {
            LOG.warn("Could not answer {}", uri.getRawPath(), e);
            return Response.text(500, "internal error; see the service's log");
        }
    }

    private static Response probe(Health health) {
        return Response.text(health.up() ? 200 : 503, health.detail());
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "gridgauge-http");
        thread.setDaemon(true);
        return thread;
    }
}
