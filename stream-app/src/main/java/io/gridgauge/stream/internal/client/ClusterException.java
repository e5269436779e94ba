package io.gridgauge.stream.internal.client;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Kafka could not be reached or refused us. The message is for the user, and says what to check. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClusterException(String message) {
        super(message);
    }

    /** The action completes the words "cannot ...". */
    ClusterException(KafkaSettings settings, String action, Throwable failure) {
        super("cannot " + action + " at " + settings.bootstrap() + ": " + explain(failure), failure);
    }

    /** Whether the cause is a missing ACL. */
    public boolean isForbidden() {
        return getCause() instanceof AuthorizationException;
    }

    private static String explain(Throwable cause) {
        String told = messages(cause).replaceFirst("\\.$", "");
        if (cause instanceof SaslAuthenticationException) {
            return told + ". Check the SASL name, password and mechanism";
        }
        if (cause instanceof SslAuthenticationException) {
            return told + ". Check ssl.truststore.location, and that the broker's certificate names this host";
        }
        if (cause instanceof AuthorizationException) {
            return told + ". Check this principal's ACLs";
        }
        if (cause instanceof PolicyViolationException) {
            return told + ". Set replication.factor, gridgauge.partitions, topic.max.message.bytes or"
                    + " topic.min.insync.replicas to what the cluster allows, or create the topic yourself";
        }
        if (cause instanceof RecordTooLargeException) {
            return told + ". Raise max.message.bytes on that topic or, past 16 MiB, max.request.size in the settings";
        }
        if (cause instanceof TimeoutException) {
            return told + ". Check that the broker is up, and that security.protocol matches its listener";
        }
        return messages(cause);
    }

    /** Kafka wraps the telling message in vaguer ones. */
    static String messages(Throwable failure) {
        List<String> messages = new ArrayList<>();
        for (Throwable t = failure; t != null; t = t.getCause()) {
            String message = t.getMessage();
            if (message != null && messages.stream().noneMatch(earlier -> earlier.contains(message))) {
                messages.add(message);
            }
        }
        return String.join(": ", messages);
    }
}
