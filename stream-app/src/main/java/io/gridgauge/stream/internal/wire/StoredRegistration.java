package io.gridgauge.stream.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.internal.AvroCodec;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.header.Header;

/**
 * A registration in one array, for a state store, which has no headers. It needs no schema registry.
 *
 * <p>Version 1 is the {@code FeederRecord} alone, with its network in full, and is still written for the default learning. Version 2 puts before
 * it the line {@code registration 2}, a line {@code KEY=VALUE} for each header, and an empty line.
 */
public final class StoredRegistration {
    private static final String VERSION_2 = "registration 2\n";
    private static final int MAX_HEAD_BYTES = 4096;
    private static final AvroCodec CODEC = AvroCodec.singleObject();
    private static final Wire WIRE = new Wire(Topics.DEFAULT, CODEC);

    private StoredRegistration() {}

    public static byte[] encode(Registration registration) {
        List<Header> headers = LearningHeaders.write(registration.learning());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (!headers.isEmpty()) {
            out.writeBytes(VERSION_2.getBytes(ISO_8859_1));
            for (Header header : headers) {
                out.writeBytes((header.key() + "=").getBytes(ISO_8859_1));
                out.writeBytes(header.value());
                out.write('\n');
            }
            out.write('\n');
        }
        out.writeBytes(CODEC.encode(
                Topics.DEFAULT.feeders(),
                FeederAvro.write(registration.feeder(), registration.feeder().network())));
        return out.toByteArray();
    }

    /** Throws {@link InputException} if the bytes are not a valid registration of either version. */
    public static Registration decode(byte[] bytes) {
        if (AvroCodec.isFramed(bytes)) {
            return WIRE.decodeRegistration(bytes, List.of());
        }
        String head = new String(bytes, 0, Math.min(bytes.length, MAX_HEAD_BYTES), ISO_8859_1);
        int end = head.indexOf("\n\n", VERSION_2.length());
        if (!head.startsWith(VERSION_2) || end < 0) {
            throw new InputException("the stored registration is damaged, or was written by a later release");
        }
        List<Header> headers = head.substring(VERSION_2.length(), end)
                .lines()
                .map(line -> line.split("=", 2))
                .map(parts -> LearningHeaders.header(parts[0], parts[parts.length - 1]))
                .toList();
        return WIRE.decodeRegistration(Arrays.copyOfRange(bytes, end + 2, bytes.length), headers);
    }
}
