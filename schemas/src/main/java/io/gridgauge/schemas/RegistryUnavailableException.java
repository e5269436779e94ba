package io.gridgauge.schemas;

import org.apache.kafka.common.KafkaException;

/**
 * The schema registry could not be reached, or would not serve us.
 *
 * <p>This says nothing about the record in hand: try the same record again later. A record that is itself at fault
 * gives a {@link org.apache.kafka.common.errors.SerializationException} instead.
 */
public final class RegistryUnavailableException extends KafkaException {
    private static final long serialVersionUID = 1L;

    /** The message names the registry and the cause, and holds no credentials. */
    public RegistryUnavailableException(String message) {
        super(message);
    }
}
