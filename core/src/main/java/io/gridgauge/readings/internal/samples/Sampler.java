package io.gridgauge.readings.internal.samples;

import static io.gridgauge.readings.Rejection.Reason.BAD_QUALITY;
import static io.gridgauge.readings.Rejection.Reason.INVALID_POINT;
import static io.gridgauge.readings.Rejection.Reason.INVALID_SIGMA;
import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;
import static io.gridgauge.readings.Rejection.Reason.TOO_FAR_AHEAD;
import static io.gridgauge.readings.Rejection.Reason.TOO_OLD;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_TAG;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.internal.Cadence;
import io.gridgauge.readings.internal.Locator;
import io.gridgauge.readings.internal.samples.Sample.Span;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks readings against the network and the point map, and turns them into samples. */
public final class Sampler {
    /** Far beyond any value in a wrong unit, yet small enough that squares and their sums stay finite. */
    private static final double MAX_PER_UNIT = 1e12;

    private static final double POWER_FACTOR_SIGMA = 0.01;
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private final Network network;
    private final Locator locator;
    private final PointMap points;
    private final TagTable tags;
    private final IntervalSampler intervals;
    private final Map<Phase, Map<Point, MeteredPoint>> sensors = new EnumMap<>(Phase.class);

    public Sampler(Network network, PointMap points, TagTable tags, Sigmas sigmas, Cadence cadence) {
        this.network = network;
        this.locator = new Locator(network);
        this.points = points;
        this.tags = tags;
        this.intervals = new IntervalSampler(cadence, sigmas, tags);
    }

    /**
     * The reading's sample. One of bad quality has a sample only if that ends a held value.
     *
     * @return null for a register's reading that only serves to take the next one from
     */
    public @Nullable Sample sample(PhaseReading phased) throws Refusal {
        Reading reading = phased.reading();
        MeteredPoint sensor = sensor(reading.point(), phased.phase());
        long time = epochMillis(reading.time());
        long fingerprint = Sample.mix(sensor.fingerprint(), time);
        if (!reading.good()) {
            if (sensor.span() == Span.STEP || Keys.isTopology(sensor.key())) {
                throw badQuality();
            }
            return new Sample(sensor.key(), time, fingerprint, Double.NaN, Double.NaN, Span.NONE);
        }
        fingerprint = Sample.mix(fingerprint, Double.doubleToLongBits(reading.value() + 0.0));
        fingerprint = Sample.mix(fingerprint, Double.doubleToLongBits(reading.sigma() + 0.0));
        Sample sample = new Sample(
                sensor.key(), time, fingerprint, value(reading, sensor), sigma(reading, sensor), sensor.span());
        return sensor.hasInterval() ? intervals.sample(reading, sensor, sample) : sample;
    }

    public static Refusal badQuality() {
        return new Refusal(BAD_QUALITY, "the source marked the value as bad");
    }

    public static long epochMillis(Instant time) throws Refusal {
        if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw new Refusal(time.isBefore(EARLIEST) ? TOO_OLD : TOO_FAR_AHEAD, "the time " + time + " is impossible");
        }
        return time.toEpochMilli();
    }

    /** Takes over the registers' last readings, which are as they were sent and so hold in any network. */
    public void inherit(Sampler old) {
        intervals.inherit(old.intervals);
    }

    public void save(Checkpoint checkpoint) {
        intervals.save(checkpoint);
    }

    public void restore(Checkpoint checkpoint) {
        intervals.restore(checkpoint);
    }

    private MeteredPoint sensor(Point point, Phase phase) throws Refusal {
        Map<Point, MeteredPoint> known = sensors.computeIfAbsent(phase, any -> new HashMap<>());
        MeteredPoint sensor = known.get(point);
        if (sensor == null) {
            sensor = point instanceof Point.Located located
                    ? untagged(located, phase)
                    : tagged((Point.Tag) point, phase);
            if (known.size() > 32 * network.buses().size() + points.size()) {
                known.clear(); // A point can be spelt in endless ways, since unneeded ids are ignored.
            }
            known.put(point, sensor);
        }
        return sensor;
    }

    private MeteredPoint untagged(Point.Located point, Phase phase) throws Refusal {
        Locator.Place place = locator.locate(point, phase);
        Metering metering =
                point.quantity() == Quantity.CLOSED ? Metering.PLAIN.withCodes(points.codes()) : Metering.PLAIN;
        String name = point.quantity().label() + '\0' + point.bus() + '\0' + point.branch();
        return new MeteredPoint(fingerprint(name, phase), place.key(), place.unit(), point.quantity(), null, metering);
    }

    private MeteredPoint tagged(Point.Tag tag, Phase named) throws Refusal {
        String lack = points.isEmpty() ? "the feeder has no point map to resolve" : "the point map lacks";
        PointMap.Entry entry = points.find(tag.name())
                .orElseThrow(() -> new Refusal(UNKNOWN_TAG, lack + " the tag '" + tag.name() + "'"));
        Metering metering = points.metering(entry).withCodes(points.codes(tag));
        boolean asMapped = named == Phase.ALL || named == metering.phase();
        if (!asMapped && metering.part()) {
            throw new Refusal(INVALID_POINT, tag + " is a part, so only the point map can give its phase");
        }
        Locator.Place place = locator.locate(entry.point(), asMapped ? metering.phase() : named);
        TagTable.MappedTag mapped = asMapped ? tags.named(entry.tag()) : null;
        return new MeteredPoint(
                fingerprint('\0' + entry.tag(), asMapped ? Phase.ALL : named),
                mapped == null ? place.key() : mapped.key(),
                place.unit(),
                entry.point().quantity(),
                entry,
                metering);
    }

    private double value(Reading reading, MeteredPoint sensor) throws Refusal {
        double value = sensor.scaled(reading.value()) / sensor.unit();
        boolean possible = switch (sensor.quantity().dimension()) {
            case SWITCH_STATE -> true;
            case POSITION -> Devices.reaches(network, Keys.device(sensor.key()), value);
            case PER_UNIT_VOLTAGE, VOLTAGE -> value >= 0 && value <= MAX_PER_UNIT;
            case POWER_FACTOR -> Math.abs(value) <= 1;
            default -> Math.abs(value) <= MAX_PER_UNIT;
        };
        if (!possible) {
            String hint = sensor.quantity() == Quantity.PF ? "; a power factor in per cent needs the scale 0.01" : "";
            throw new Refusal(INVALID_VALUE, reading.point() + " cannot have the value " + reading.value() + hint);
        }
        return switch (sensor.quantity()) {
            case CLOSED -> state(reading, sensor.metering().codes(), value);
            case I_A -> Math.abs(value);
            case PF -> Math.copySign(StrictMath.acos(Math.abs(value)), value);
            default -> value;
        };
    }

    private static double state(Reading reading, Codes codes, double value) throws Refusal {
        Boolean closed = codes.isClosed(value).orElse(null);
        if (closed == null) {
            String hint = codes.statesText().isEmpty()
                    ? "; 1 is closed and 0 open. For other codes give states in the point map, as in 1=open|2=closed"
                    : "; its states are " + codes.statesText();
            throw new Refusal(INVALID_VALUE, reading.point() + " cannot have the value " + reading.value() + hint);
        }
        return closed ? 1 : 0;
    }

    private static double sigma(Reading reading, MeteredPoint sensor) throws Refusal {
        if (reading.sigma() < 0 || Double.isInfinite(reading.sigma())) {
            throw new Refusal(INVALID_SIGMA, reading.point() + " cannot have the sigma " + reading.sigma());
        }
        double sigma = Math.min(sensor.statedSigma(reading) / sensor.unit(), MAX_PER_UNIT);
        if (sensor.quantity() != Quantity.PF) {
            return sigma;
        }
        double factor = Math.abs(sensor.scaled(reading.value()));
        double lower = Math.max(-1, factor - (Double.isNaN(sigma) ? POWER_FACTOR_SIGMA : sigma));
        return StrictMath.acos(lower) - StrictMath.acos(factor);
    }

    private static long fingerprint(String name, Phase phase) {
        String whole = phase == Phase.ALL ? name : name + '\0' + phase.label();
        return whole.chars().asLongStream().reduce(whole.length(), Sample::mix);
    }
}
