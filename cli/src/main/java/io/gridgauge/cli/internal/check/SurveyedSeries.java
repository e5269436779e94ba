package io.gridgauge.cli.internal.check;

import io.gridgauge.formats.internal.scada.parsing.ReadObserver.Stated;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A series of the export, with what the file and the point map say of it.
 *
 * @param mapped what it measures; null for a tag that the map lacks
 */
record SurveyedSeries(
        ExportSurvey.Key key, SeriesSummary raw, Stated stated, PointMap.@Nullable Entry mapped, Metering metering) {

    static SurveyedSeries of(ExportSurvey.Key key, SeriesSummary raw, Stated stated, PointMap points) {
        Optional<PointMap.Entry> entry = key.point() instanceof Point.Tag tag
                ? points.find(tag.name())
                : Optional.of(PointMap.Entry.of(key.point().toString(), (Point.Located) key.point()));
        Metering metering = entry.map(points::metering).orElse(Metering.PLAIN);
        return new SurveyedSeries(
                key,
                raw,
                stated,
                entry.orElse(null),
                key.phase() == Phase.ALL ? metering : metering.withPhase(key.phase()));
    }

    String name() {
        String name =
                key.point() instanceof Point.Tag tag ? tag.name() : key.point().toString();
        return key.phase() == Phase.ALL ? name : name + ", phase " + key.phase().label();
    }

    /** Of a series that is mapped. */
    PointMap.Entry entry() {
        return Objects.requireNonNull(mapped);
    }

    Point.Located at() {
        return entry().point();
    }

    Quantity quantity() {
        return at().quantity();
    }

    /** A raw value in the quantity's unit. */
    double scaled(double value) {
        return value * entry().scale() + entry().offset();
    }

    boolean isActive() {
        return quantity().dimension() == Quantity.Dimension.ACTIVE_POWER
                || quantity().dimension() == Quantity.Dimension.ACTIVE_ENERGY;
    }

    /** A raw power, or a raw energy of one interval, in MW, Mvar or MVA. */
    double megawatts(double value, Duration step) {
        double hours = quantity().isEnergy() ? metering.interval().orElse(step).toSeconds() / 3600.0 : 1;
        return scaled(value) * quantity().factor() / 1e6 / hours;
    }
}
