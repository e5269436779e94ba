package io.gridgauge.grid;

/** Input that cannot be used. The message names the place and the cause, and is fit to show to whoever supplied it. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same complaint, with {@code place} (a file, a line, an element) put in front. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
