package io.gridgauge.stream.internal.wire;

import io.gridgauge.formats.internal.scada.StatedUnits;
import io.gridgauge.formats.internal.scada.ValueCodes;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quality;
import io.gridgauge.readings.Reading;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a reading said in its source's own terms, which its feeder's point map may explain. A record is decoded before
 * its feeder is at hand, so these travel beside the reading, which holds their usual meaning.
 *
 * @param quality a quality code that is neither plainly good nor plainly bad
 * @param word what was sent in place of a number, such as {@code true} or {@code Tripped}
 * @param unit the unit in which the value is stated
 */
public record SourceTerms(
        @Nullable String quality,
        @Nullable String word,
        @Nullable String unit) {
    public static final SourceTerms NONE = new SourceTerms(null, null, null);

    /** A longer text is no code. */
    static final int MAX_LENGTH = 100;

    /** The code if a point map could change its meaning, and otherwise null. */
    static @Nullable String openQuality(@Nullable String code) {
        if (code == null || code.length() > MAX_LENGTH) {
            return null;
        }
        boolean isNumber = ReadingFields.NUMBER.matcher(code.strip()).matches();
        return (isNumber && Quality.isGood(code)) || ValueCodes.USUAL.isUnknown(code) ? code : null;
    }

    /** Throws {@link InputException} if the reading is of good quality, and its word or unit makes no sense. */
    Reading apply(Reading reading, PointMap points) {
        Codes codes = points.codes(reading.point());
        boolean good = quality == null ? reading.good() : codes.isGood(quality);
        double value = word == null ? reading.value() : valueOf(word, codes, good);
        double factor = unit == null || !good ? 1 : StatedUnits.factor(unit, reading.point(), points);
        return new Reading(
                reading.time(), reading.feeder(), reading.point(), value * factor, reading.sigma() * factor, good);
    }

    /** Whether a {@code ReadingRecord} has a field for each of these. */
    boolean fitAvro() {
        return word == null && unit == null;
    }

    private static double valueOf(String word, Codes codes, boolean good) {
        OptionalDouble mapped = codes.valueOf(word);
        Double usual = ValueCodes.USUAL.state(word);
        if (good && mapped.isEmpty() && usual == null) {
            throw new InputException("'value' must be a number, not '" + word + "'");
        }
        return mapped.orElse(usual == null ? Double.NaN : codes.valueOf(usual == 1));
    }
}
