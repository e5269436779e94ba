package io.gridgauge.stream.internal.wire;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quality;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.PhaseReadingBatch;
import io.gridgauge.schemas.PhaseReadingRecord;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Readings to and from their Avro records. JSON readings pass through here too, so both obey the same rules. */
final class ReadingAvro {
    static final int MAX_NAME_LENGTH = 1000;

    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private ReadingAvro() {}

    /** In the first version, which every release reads, unless a reading names a phase. */
    static SpecificRecord batch(List<Incoming.Valid> readings) {
        return readings.stream().allMatch(reading -> reading.phase() == Phase.ALL)
                ? new ReadingBatch(Fields.map(readings, ReadingAvro::firstVersion))
                : new PhaseReadingBatch(Fields.map(readings, ReadingAvro::secondVersion));
    }

    static SpecificRecord single(Incoming.Valid reading) {
        return reading.phase() == Phase.ALL ? firstVersion(reading) : secondVersion(reading);
    }

    private static PhaseReadingRecord secondVersion(Incoming.Valid reading) {
        ReadingRecord first = firstVersion(reading);
        return new PhaseReadingRecord(
                first.getTime(),
                first.getFeeder(),
                first.getBus(),
                first.getBranch(),
                first.getQuantity(),
                first.getTag(),
                first.getValue(),
                first.getSigma(),
                first.getQuality(),
                reading.phase() == Phase.ALL ? null : reading.phase().label());
    }

    private static ReadingRecord firstVersion(Incoming.Valid valid) {
        Reading reading = valid.reading();
        ReadingRecord record = new ReadingRecord();
        record.setTime(reading.time());
        record.setFeeder(reading.feeder());
        if (reading.point() instanceof Point.Located located) {
            record.setBus(located.bus());
            record.setBranch(located.branch());
            record.setQuantity(located.quantity().label());
        } else if (reading.point() instanceof Point.Tag tag) {
            record.setTag(tag.name());
        }
        record.setValue(reading.value());
        record.setSigma(Fields.orNull(reading.sigma()));
        String code = valid.terms().quality();
        record.setQuality(code != null || reading.good() ? code : "bad");
        return record;
    }

    /** Checks only the reading's form. Its numbers and its place are for the feeder's estimator to judge. */
    static Incoming.Valid read(PhaseReadingRecord record) {
        return read(record, null, null);
    }

    /** The same, where the value was sent as this word, or in this unit. */
    static Incoming.Valid read(PhaseReadingRecord record, @Nullable String word, @Nullable String unit) {
        Instant time = record.getTime();
        if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw new InputException("the time " + time + " is outside the years 1 to 9999");
        }
        if (!isFeederId(record.getFeeder())) {
            throw new InputException("'feeder' must have 1 to " + Feeder.MAX_ID_LENGTH + " characters");
        }
        boolean good = record.getQuality() == null || Quality.isGood(record.getQuality());
        Reading reading = new Reading(
                time, record.getFeeder(), point(record), record.getValue(), Fields.orNaN(record.getSigma()), good);
        String phase = name("phase", record.getPhase());
        return new Incoming.Valid(
                reading,
                phase == null ? Phase.ALL : Phase.parse(phase),
                new SourceTerms(SourceTerms.openQuality(record.getQuality()), word, unit));
    }

    static boolean isFeederId(@Nullable String text) {
        return text != null && !text.isBlank() && text.length() <= Feeder.MAX_ID_LENGTH;
    }

    /** A gateway may send its own tag along with a bus and quantity; then the tag is only a remark. */
    private static Point point(PhaseReadingRecord record) {
        String bus = name("bus", record.getBus());
        String branch = name("branch", record.getBranch());
        String quantity = name("quantity", record.getQuantity());
        if (quantity != null && (bus != null || branch != null)) {
            return new Point.Located(bus, branch, Quantity.parse(quantity));
        }
        String tag = name("tag", record.getTag());
        if (tag == null) {
            throw new InputException("a reading needs a 'tag', or a 'quantity' with a 'bus' or 'branch'");
        }
        return new Point.Tag(tag);
    }

    private static @Nullable String name(String field, @Nullable String text) {
        if (text != null && text.length() > MAX_NAME_LENGTH) {
            throw new InputException("'" + field + "' is longer than " + MAX_NAME_LENGTH + " characters");
        }
        return text == null || text.isEmpty() ? null : text;
    }
}
