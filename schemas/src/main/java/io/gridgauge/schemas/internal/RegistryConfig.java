package io.gridgauge.schemas.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a schema registry, read from the properties that Confluent's own serdes use.
 *
 * @param urls the registry's replicas, without credentials or a trailing slash
 * @param authorization the value of the HTTP header
 * @param tls null for the JVM's defaults
 * @param mayRegister whether a missing schema is registered, or only looked up
 */
record RegistryConfig(
        List<String> urls,
        @Nullable String authorization,
        @Nullable SSLContext tls,
        boolean mayRegister) {
    private static final String PREFIX = "schema.registry.";
    private static final String URL = PREFIX + "url";
    private static final String USER_INFO = "basic.auth.user.info";

    /** Empty when the properties name no registry. */
    static Optional<RegistryConfig> from(Map<String, ?> properties) {
        String list = Objects.toString(properties.get(URL), "").strip();
        if (list.isEmpty()) {
            return Optional.empty();
        }
        Object userInfo = properties.get(properties.containsKey(USER_INFO) ? USER_INFO : PREFIX + USER_INFO);
        List<String> urls = new ArrayList<>();
        for (String text : list.split(",", -1)) {
            URI url = parse(text.strip());
            userInfo = userInfo == null ? url.getUserInfo() : userInfo;
            String port = url.getPort() < 0 ? "" : ":" + url.getPort();
            urls.add(url.getScheme() + "://" + url.getHost() + port
                    + url.getRawPath().replaceAll("/+$", ""));
        }
        boolean mayRegister = !"false".equalsIgnoreCase(String.valueOf(properties.get("auto.register.schemas")));
        return Optional.of(new RegistryConfig(
                List.copyOf(urls), userInfo == null ? null : basic(userInfo), tls(properties), mayRegister));
    }

    /** The URL may hold a password, so the refusal does not quote it. */
    private static URI parse(String text) {
        ConfigException refusal = new ConfigException(URL + " must be http:// or https:// URLs, separated by commas");
        try {
            URI url = new URI(text);
            if (url.getHost() == null || !List.of("http", "https").contains(String.valueOf(url.getScheme()))) {
                throw refusal;
            }
            return url;
        } catch (URISyntaxException e) {
            throw refusal;
        }
    }

    private static String basic(Object userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.toString().getBytes(UTF_8));
    }

    /** Kafka's own loader gives the registry every kind of store that a broker connection can use, PEM included. */
    private static @Nullable SSLContext tls(Map<String, ?> properties) {
        Map<String, Object> ssl = new HashMap<>();
        properties.forEach((key, value) -> {
            if (key.startsWith(PREFIX + "ssl.")) {
                ssl.put(key.substring(PREFIX.length()), value);
            }
        });
        if (ssl.isEmpty()) {
            return null;
        }
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
            return factory.sslContext();
        }
    }

    @Override
    public String toString() {
        return String.join(",", urls);
    }
}
