package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.BAD_QUALITY;
import static io.gridgauge.readings.Rejection.Reason.INVALID_SIGMA;
import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;
import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_TAG;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Sample.Span;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Checks readings against the network and the point map, and turns them into samples. */
final class Sampler {
    /** Far beyond any value in a wrong unit, yet small enough that squares and their sums stay finite. */
    private static final double MAX_PER_UNIT = 1e12;

    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private final Network network;
    private final Locator locator;
    private final PointMap points;
    private final Map<Point, Sensor> sensors = new HashMap<>();

    /** All that follows from a reading's point, worked out once. */
    private record Sensor(long fingerprint, Locator.Place place, PointMap.Entry entry, Span span) {}

    Sampler(Network network, PointMap points) {
        this.network = network;
        this.locator = new Locator(network);
        this.points = points;
    }

    /** The reading's sample. One of bad quality has a sample only if that ends a held value. */
    Sample sample(Reading reading) throws Refusal {
        Sensor sensor = sensor(reading.point());
        int key = sensor.place.key();
        long time = epochMillis(reading.time());
        long fingerprint = mix(sensor.fingerprint, time);
        if (!reading.good()) {
            if (sensor.span == Span.STEP || Keys.isTopology(key)) {
                throw badQuality();
            }
            return new Sample(key, time, fingerprint, Double.NaN, Double.NaN, Span.NONE);
        }
        fingerprint = mix(fingerprint, Double.doubleToLongBits(reading.value() + 0.0));
        fingerprint = mix(fingerprint, Double.doubleToLongBits(reading.sigma() + 0.0));
        return new Sample(key, time, fingerprint, value(reading, sensor), sigma(reading, sensor), sensor.span);
    }

    static Refusal badQuality() {
        return new Refusal(BAD_QUALITY, "the source marked the value as bad");
    }

    private Sensor sensor(Point point) throws Refusal {
        Sensor sensor = sensors.get(point);
        if (sensor == null) {
            PointMap.Entry entry = entry(point);
            Span span = entry.hold() || entry.point().quantity().isTopology() ? Span.UNTIL_CHANGED : Span.STEP;
            Point canonical = point instanceof Point.Tag ? new Point.Tag(entry.tag()) : point;
            sensor = new Sensor(fingerprint(canonical), locator.locate(entry.point()), entry, span);
            if (sensors.size() > 32 * network.buses().size() + points.size()) {
                sensors.clear(); // A point can be spelt in endless ways, since unneeded ids are ignored.
            }
            sensors.put(point, sensor);
        }
        return sensor;
    }

    private PointMap.Entry entry(Point point) throws Refusal {
        if (point instanceof Point.Located located) {
            return PointMap.Entry.of("untagged", located);
        }
        String tag = ((Point.Tag) point).name();
        String lack = points.isEmpty() ? "the feeder has no point map to resolve" : "the point map lacks";
        return points.find(tag).orElseThrow(() -> new Refusal(UNKNOWN_TAG, lack + " the tag '" + tag + "'"));
    }

    private double value(Reading reading, Sensor sensor) throws Refusal {
        Quantity quantity = sensor.entry.point().quantity();
        double value = (reading.value() * sensor.entry.scale() + sensor.entry.offset()) / sensor.place.unit();
        boolean possible = switch (quantity) {
            case CLOSED -> value == 0 || value == 1;
            case TAP -> reaches(Keys.device(sensor.place.key()), value);
            case VM_PU, VM_KV -> value >= 0 && value <= MAX_PER_UNIT;
            default -> Math.abs(value) <= MAX_PER_UNIT;
        };
        if (!possible) {
            throw new Refusal(INVALID_VALUE, reading.point() + " cannot have the value " + reading.value());
        }
        return quantity == Quantity.I_A ? Math.abs(value) : value;
    }

    private boolean reaches(int branch, double tap) {
        TapChanger changer = Switching.tapChanger(network, branch);
        return changer != null && changer.reaches(tap);
    }

    private static double sigma(Reading reading, Sensor sensor) throws Refusal {
        if (reading.sigma() < 0 || Double.isInfinite(reading.sigma())) {
            throw new Refusal(INVALID_SIGMA, reading.point() + " cannot have the sigma " + reading.sigma());
        }
        double sigma = reading.hasSigma() ? reading.sigma() * Math.abs(sensor.entry.scale()) : sensor.entry.sigma();
        return Math.min(sigma / sensor.place.unit(), MAX_PER_UNIT);
    }

    private static long epochMillis(Instant time) throws Refusal {
        if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw new Refusal(time.isBefore(EARLIEST) ? TOO_OLD : TOO_FAR_AHEAD, "the time " + time + " is impossible");
        }
        return time.toEpochMilli();
    }

    private static long fingerprint(Point point) {
        String name = point instanceof Point.Located at
                ? at.quantity().label() + '\0' + at.bus() + '\0' + at.branch()
                : '\0' + ((Point.Tag) point).name();
        return name.chars().asLongStream().reduce(name.length(), Sampler::mix);
    }

    /** Folds a number into a hash, with the finaliser of SplitMix64. */
    private static long mix(long hash, long number) {
        long bits = hash * 0x9e3779b97f4a7c15L + number;
        bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }
}
