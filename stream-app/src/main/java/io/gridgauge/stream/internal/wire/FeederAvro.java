package io.gridgauge.stream.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.readings.PointMap;
import io.gridgauge.schemas.FeederRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Feeders to and from their Avro records.
 *
 * <p>The network and point map travel as their own versioned texts, so the grid model can grow without a change of
 * schema. Gzip lets thousands of buses fit one record.
 *
 * <p>Release 1 reads only version 1 of the feeder file. So a balanced network with names, positions or shunt banks goes
 * into the record without them, and into a header in full.
 */
final class FeederAvro {
    /** Also stops a small record from inflating without end. */
    static final int MAX_TEXT_BYTES = 16 << 20;

    private static final String FULL_NETWORK = "gridgauge.network";

    private FeederAvro() {}

    /** The record for the topic, which goes with {@link #headers}. */
    static FeederRecord write(Feeder feeder) {
        return write(feeder, portable(feeder.network()));
    }

    static List<Header> headers(Network network) {
        return portable(network).equals(network)
                ? List.of()
                : List.of(new RecordHeader(FULL_NETWORK, Utils.toArray(gzip(FeederFile.write(network), "network"))));
    }

    static FeederRecord write(Feeder feeder, Network network) {
        Settings settings = feeder.settings();
        return new FeederRecord(
                feeder.id(),
                (int) settings.step().toSeconds(),
                settings.window(),
                settings.grace().toMillis(),
                settings.method().label(),
                boxed(settings.alpha()),
                boxed(settings.lambda()),
                settings.tensorStage(),
                gzip(FeederFile.write(network), "network"),
                gzip(feeder.points().toText(), "point map"));
    }

    static Feeder read(FeederRecord record, Iterable<Header> headers) {
        Settings settings = new Settings(
                Duration.ofSeconds(record.getStepSeconds()),
                record.getWindow(),
                Duration.ofMillis(record.getGraceMillis()),
                Method.parse(record.getMethod()),
                optional(record.getAlpha()),
                optional(record.getLambda()),
                record.getTensorStage());
        return new Feeder(
                record.getId(),
                network(record, headers),
                settings,
                PointMap.fromText(gunzip(record.getPoints(), "point map")));
    }

    private static Network portable(Network network) {
        return network.multiPhase() ? network : NetworkEdits.plain(network);
    }

    /** A tool that changed the record may have copied its headers, which then no longer count. */
    private static Network network(FeederRecord record, Iterable<Header> headers) {
        Network network = parse(record.getNetwork());
        for (Header header : headers) {
            if (header.key().equals(FULL_NETWORK) && header.value() != null) {
                Network full = parse(ByteBuffer.wrap(header.value()));
                return portable(full).equals(network) ? full : network;
            }
        }
        return network;
    }

    private static Network parse(ByteBuffer packed) {
        return FeederFile.parse(gunzip(packed, "network"), "the feeder's network");
    }

    private static @Nullable Double boxed(OptionalDouble value) {
        return value.isPresent() ? value.getAsDouble() : null;
    }

    private static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    private static ByteBuffer gzip(String text, String what) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(withinLimit(text.getBytes(UTF_8), what));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(packed.toByteArray());
    }

    private static String gunzip(ByteBuffer packed, String what) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(Utils.toArray(packed)))) {
            return new String(withinLimit(in.readNBytes(MAX_TEXT_BYTES + 1), what), UTF_8);
        } catch (IOException e) {
            throw new InputException("the feeder's " + what + " is not valid gzip", e);
        }
    }

    private static byte[] withinLimit(byte[] text, String what) {
        if (text.length > MAX_TEXT_BYTES) {
            throw new InputException(
                    "the feeder's " + what + " is over the limit of " + (MAX_TEXT_BYTES >> 20) + " MiB");
        }
        return text;
    }
}
