package io.gridgauge.readings.internal.samples;

import io.gridgauge.readings.Rejection;

/** Carries a rejection to where the reading is reported. It has no stack trace, since it can be thrown very often. */
public final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final Rejection.Reason reason;

    public Refusal(Rejection.Reason reason, String detail) {
        super(detail, null, false, false);
        this.reason = reason;
    }

    public Rejection rejection() {
        return new Rejection(reason, String.valueOf(getMessage()));
    }
}
