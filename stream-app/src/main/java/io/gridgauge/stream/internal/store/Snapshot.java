package io.gridgauge.stream.internal.store;

import io.gridgauge.readings.Checkpoint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.generic.GenericRecord;

/** All of one feeder's estimator. {@code Snapshot.v1.avsc} describes the fields. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record Snapshot(byte[] registration, Checkpoint checkpoint, List<Input> unsettled) {
    private static final StoredFormat FORMAT = new StoredFormat("Snapshot", 1);

    public byte[] encode() {
        GenericRecord record = FORMAT.newRecord();
        record.put("registration", ByteBuffer.wrap(registration));
        record.put("version", Checkpoint.VERSION);
        record.put("doubles", mapValues(checkpoint.allDoubles(), Snapshot::pack));
        record.put(
                "longs",
                mapValues(
                        checkpoint.allLongs(),
                        longs -> Arrays.stream(longs).boxed().toList()));
        record.put("strings", mapValues(checkpoint.allStrings(), Arrays::asList));
        record.put(
                "undecided",
                unsettled.stream().map(input -> ByteBuffer.wrap(input.encode())).toList());
        return FORMAT.encode(record);
    }

    public static Snapshot decode(byte[] bytes) {
        GenericRecord record = FORMAT.decode(bytes);
        Checkpoint checkpoint = Checkpoint.of(
                (Integer) record.get("version"),
                mapValues((Map<?, ?>) record.get("doubles"), Snapshot::doubles),
                mapValues((Map<?, ?>) record.get("longs"), Snapshot::longs),
                mapValues((Map<?, ?>) record.get("strings"), Snapshot::strings));
        List<Input> unsettled = ((List<?>) record.get("undecided"))
                .stream().map(StoredFormat::bytes).map(Input::decode).toList();
        return new Snapshot(StoredFormat.bytes(record.get("registration")), checkpoint, unsettled);
    }

    /** A bulk copy: far cheaper than an Avro array of boxed doubles. */
    private static ByteBuffer pack(double[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asDoubleBuffer().put(values);
        return buffer;
    }

    private static double[] doubles(Object field) {
        ByteBuffer buffer = ((ByteBuffer) field).order(ByteOrder.LITTLE_ENDIAN);
        double[] values = new double[buffer.remaining() / Double.BYTES];
        buffer.asDoubleBuffer().get(values);
        return values;
    }

    private static long[] longs(Object field) {
        return ((List<?>) field).stream().mapToLong(Long.class::cast).toArray();
    }

    private static String[] strings(Object field) {
        return ((List<?>) field).stream().map(Object::toString).toArray(String[]::new);
    }

    private static <A, B> Map<String, B> mapValues(Map<?, A> map, Function<A, B> conversion) {
        Map<String, B> converted = new LinkedHashMap<>();
        map.forEach((name, value) -> converted.put(name.toString(), conversion.apply(value)));
        return converted;
    }
}
