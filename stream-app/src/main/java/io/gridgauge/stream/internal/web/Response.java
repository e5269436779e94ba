package io.gridgauge.stream.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/** An HTTP response, whole in memory. */
record Response(int status, String contentType, String body) {
    static final Response NOT_FOUND = text(404, "not found");
    private static final int LARGEST_UNCOMPRESSED = 100_000;
    private static final Pattern GZIP = Pattern.compile("gzip\\s*(,|$)");

    static Response text(int status, String line) {
        return new Response(status, "text/plain", line + "\n");
    }

    /** A file of this package, or one at an absolute path in a jar. */
    static Response resource(String name, String contentType) {
        try (InputStream in = Response.class.getResourceAsStream(name)) {
            return in == null ? NOT_FOUND : new Response(200, contentType, new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void send(HttpExchange exchange) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", contentType + "; charset=utf-8");
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
            return;
        }
        byte[] bytes = body.getBytes(UTF_8);
        // A step of 5,000 buses is 6 MB of JSON.
        String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
        if (bytes.length > LARGEST_UNCOMPRESSED
                && accepted != null
                && GZIP.matcher(accepted).find()) {
            headers.set("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(status, 0);
            try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody(), 1 << 16)) {
                out.write(bytes);
            }
            return;
        }
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }
}
