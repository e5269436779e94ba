package io.gridgauge.stream.internal.store;

import org.jspecify.annotations.Nullable;

/** The application's own records cannot be read. Trying again will not help, and nothing is discarded. */
public final class StoredStateException extends IllegalStateException {
    StoredStateException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
