package io.gridgauge.cli.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientSslConfigBuilder;
import com.hivemq.client.mqtt.MqttVersion;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** An MQTT broker, and how to log in to it. */
public final class MqttSource {
    private static final int PLAIN_PORT = 1883;
    private static final int TLS_PORT = 8883;
    private static final int CONNECT_SECONDS = 10;

    private final MqttClientBuilder builder;
    private final @Nullable String username;
    private final byte[] password;
    private final String address;

    /**
     * @param url {@code mqtt://HOST[:PORT]}, or {@code mqtts://} for TLS
     * @param settings gives the {@code gridgauge.mqtt.*} options
     */
    public MqttSource(String url, String clientId, KafkaSettings settings) {
        // The text is not quoted, in case it holds a password.
        if (!url.matches("mqtts?://([\\w.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?/?")
                || URI.create(url).getHost() == null) {
            throw new InputException(
                    "the MQTT broker must read mqtt://HOST:PORT or mqtts://HOST:PORT. Credentials go in"
                            + " gridgauge.mqtt.username and gridgauge.mqtt.password");
        }
        URI uri = URI.create(url);
        boolean tls = uri.getScheme().equals("mqtts");
        int defaultPort = tls ? TLS_PORT : PLAIN_PORT;
        int port = uri.getPort() < 0 ? defaultPort : uri.getPort();
        address = uri.getHost() + ":" + port;
        builder = MqttClient.builder()
                .identifier(clientId)
                .transportConfig()
                .serverHost(uri.getHost())
                .serverPort(port)
                .sslConfig(tls ? tls(settings) : null)
                .socketConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                .mqttConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                .applyTransportConfig();
        username = settings.option("mqtt.username").orElse(null);
        password = settings.option("mqtt.password").orElse("").getBytes(UTF_8);
    }

    /** Not yet connected. */
    MqttSession newSession(MqttVersion version) {
        if (version == MqttVersion.MQTT_5_0) {
            Mqtt5ClientBuilder client = builder.useMqttVersion5();
            return new Mqtt5Session((username == null
                            ? client
                            : client.simpleAuth()
                                    .username(username)
                                    .password(password)
                                    .applySimpleAuth())
                    .buildBlocking());
        }
        Mqtt3ClientBuilder client = builder.useMqttVersion3();
        return new Mqtt3Session((username == null
                        ? client
                        : client.simpleAuth()
                                .username(username)
                                .password(password)
                                .applySimpleAuth())
                .buildBlocking());
    }

    @Override
    public String toString() {
        return address;
    }

    private static MqttClientSslConfig tls(KafkaSettings settings) {
        MqttClientSslConfigBuilder tls = MqttClientSslConfig.builder();
        Optional<String> authorities = settings.option("mqtt.ca");
        if (authorities.isPresent()) {
            tls = tls.trustManagerFactory(trust(Path.of(authorities.get())));
        }
        Optional<String> keyStore = settings.option("mqtt.keystore");
        if (keyStore.isPresent()) {
            char[] password =
                    settings.option("mqtt.keystore.password").orElse("").toCharArray();
            tls = tls.keyManagerFactory(identity(Path.of(keyStore.get()), password));
        }
        return tls.build();
    }

    private static TrustManagerFactory trust(Path pem) {
        try (InputStream in = Files.newInputStream(pem)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("authority-" + store.size(), certificate);
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return factory;
        } catch (IOException | GeneralSecurityException e) {
            throw new InputException("gridgauge.mqtt.ca: cannot read certificates from " + pem + " (" + e + ")", e);
        }
    }

    private static KeyManagerFactory identity(Path file, char[] password) {
        try (InputStream in = Files.newInputStream(file)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(in, password);
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(store, password);
            return factory;
        } catch (IOException | GeneralSecurityException e) {
            throw new InputException("gridgauge.mqtt.keystore: cannot open " + file + " as PKCS12 (" + e + ")", e);
        }
    }
}
