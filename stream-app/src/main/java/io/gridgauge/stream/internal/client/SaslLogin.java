package io.gridgauge.stream.internal.client;

import io.gridgauge.grid.InputException;
import java.util.Map;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/** Spares users the quoting rules of JAAS, and their logs the pieces of a password that its parser would quote. */
final class SaslLogin {
    private static final String USERNAME = "sasl.username";
    private static final String PASSWORD = "sasl.password";

    private SaslLogin() {}

    /** Replaces {@code sasl.username} and {@code sasl.password}, as librdkafka has them, by a JAAS entry. */
    static void complete(Map<String, Object> kafka) {
        Object username = kafka.remove(USERNAME);
        Object password = kafka.remove(PASSWORD);
        Object jaas = kafka.get(SaslConfigs.SASL_JAAS_CONFIG);
        if (username == null && password == null) {
            // What still holds a reference is for Kafka's config providers to resolve.
            if (jaas != null && !jaas.toString().contains("${")) {
                check(jaas.toString());
            }
            return;
        }
        if (username == null || password == null || jaas != null) {
            throw new InputException("give both " + USERNAME + " and " + PASSWORD + ", or else sasl.jaas.config");
        }
        if (!String.valueOf(kafka.get("security.protocol")).regionMatches(true, 0, "SASL_", 0, 5)) {
            throw new InputException(USERNAME + " needs security.protocol SASL_SSL or SASL_PLAINTEXT");
        }
        kafka.put(
                SaslConfigs.SASL_JAAS_CONFIG,
                "%s required username=%s password=%s;".formatted(module(kafka), quote(username), quote(password)));
    }

    private static String module(Map<String, Object> kafka) {
        return switch (String.valueOf(kafka.get(SaslConfigs.SASL_MECHANISM))) {
            case "PLAIN" -> PlainLoginModule.class.getName();
            case "SCRAM-SHA-256", "SCRAM-SHA-512" -> ScramLoginModule.class.getName();
            default ->
                throw new InputException(USERNAME + " needs sasl.mechanism PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512");
        };
    }

    private static String quote(Object text) {
        return '"' + text.toString().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    private static void check(String jaas) {
        try {
            JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas)));
        } catch (IllegalArgumentException e) {
            throw new InputException("sasl.jaas.config must read MODULE required key=\"value\" ...; with its closing"
                    + " semicolon. For a name and password, " + USERNAME + " and " + PASSWORD + " are simpler");
        }
    }
}
