package io.gridgauge.stream.internal.wire;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import org.jspecify.annotations.Nullable;

/** One thing found in a record of the readings topic. */
public sealed interface Incoming {
    /** The record as a whole is not Avro or JSON that we can read. */
    String UNREADABLE = "unreadable";

    /** The record is past the limit on size or on readings. */
    String TOO_LARGE = "too_large";

    /** The record was read, but this reading in it lacks a field or has one that makes no sense. */
    String INVALID = "invalid";

    /** A reading for the estimator, which may yet reject it. It must be {@linkplain #explainedBy explained} first. */
    record Valid(Reading reading, Phase phase, SourceTerms terms) implements Incoming {
        public Valid(Reading reading, Phase phase) {
            this(reading, phase, SourceTerms.NONE);
        }

        public Valid(Reading reading) {
            this(reading, Phase.ALL);
        }

        /** The reading as its feeder's point map understands its codes, or why it cannot be understood. */
        public Incoming explainedBy(PointMap points) {
            try {
                return terms.equals(SourceTerms.NONE) ? this : new Valid(terms.apply(reading, points), phase);
            } catch (InputException e) {
                return new Invalid(INVALID, String.valueOf(e.getMessage()), reading.feeder(), ReadingJson.write(this));
            }
        }

        public PhaseReading phaseReading() {
            return new PhaseReading(reading, phase);
        }
    }

    /**
     * Something to reject.
     *
     * @param reason one of this interface's constants
     * @param bytes the whole record, or just the member when it is one of a batch
     */
    @SuppressWarnings("ArrayRecordComponent") // Carried to the rejected topic, never compared.
    record Invalid(String reason, String detail, @Nullable String feeder, byte[] bytes) implements Incoming {}
}
