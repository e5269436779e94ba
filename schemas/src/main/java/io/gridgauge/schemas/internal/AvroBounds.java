package io.gridgauge.schemas.internal;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Walks untrusted Avro bytes before Avro does, allocating nothing.
 *
 * <p>Avro's reader believes the lengths that it is given and recurses as deep as the data goes, so a few bytes can ask
 * for gigabytes or overflow the stack. What passes here needs memory in proportion to its size.
 */
final class AvroBounds {
    private static final int MAX_DEPTH = 32;

    /** Nulls and empty records take no bytes, so the size of a record does not by itself bound their number. */
    private static final int MAX_VALUES_PER_BYTE = 4;

    private static final int SPARE_VALUES = 1000;

    private final byte[] bytes;
    private int position;
    private long valuesLeft;

    private AvroBounds(byte[] bytes, int start) {
        this.bytes = bytes;
        this.position = start;
        this.valuesLeft = SPARE_VALUES + (long) MAX_VALUES_PER_BYTE * bytes.length;
    }

    /** Throws {@link SerializationException} unless the bytes from {@code start} on are exactly one such value. */
    static void check(Schema schema, byte[] bytes, int start) {
        AvroBounds walk = new AvroBounds(bytes, start);
        walk.value(schema, 0);
        if (walk.position != bytes.length) {
            throw walk.malformed("bytes follow the record's end");
        }
    }

    private void value(Schema schema, int depth) {
        if (depth > MAX_DEPTH) {
            throw malformed("nesting is deeper than " + MAX_DEPTH);
        }
        if (--valuesLeft < 0) {
            throw malformed("there are more values than its size can account for");
        }
        switch (schema.getType()) {
            case NULL -> {}
            case BOOLEAN -> skip(1);
            case FLOAT -> skip(Float.BYTES);
            case DOUBLE -> skip(Double.BYTES);
            case FIXED -> skip(schema.getFixedSize());
            case INT, LONG -> varint();
            case STRING, BYTES -> skip(varint());
            case ENUM -> choice(schema.getEnumSymbols());
            case UNION -> value(choice(schema.getTypes()), depth + 1);
            case ARRAY -> blocks(schema.getElementType(), false, depth + 1);
            case MAP -> blocks(schema.getValueType(), true, depth + 1);
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    value(field.schema(), depth + 1);
                }
            }
        }
    }

    private void blocks(Schema element, boolean keyed, int depth) {
        for (long count = varint(); count != 0; count = varint()) {
            // A negative count is followed by the block's size, by which a reader may skip it.
            long statedBytes = count < 0 ? varint() : 0;
            int start = position;
            if (Math.abs((double) count) > bytes.length - position) {
                throw malformed("a collection claims more items than there are bytes");
            }
            for (long left = Math.abs(count); left > 0; left--) {
                if (keyed) {
                    skip(varint());
                }
                value(element, depth);
            }
            if (count < 0 && statedBytes != position - start) {
                throw malformed("a block misstates its size");
            }
        }
    }

    private <T> T choice(List<T> choices) {
        long index = varint();
        if (index < 0 || index >= choices.size()) {
            throw malformed("there is no choice " + index + " in a union or enum");
        }
        return choices.get((int) index);
    }

    private long varint() {
        long zigZag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            skip(1);
            byte next = bytes[position - 1];
            zigZag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigZag >>> 1) ^ -(zigZag & 1);
            }
        }
        throw malformed("an integer is too long");
    }

    private void skip(long count) {
        if (count < 0 || count > bytes.length - position) {
            throw malformed("the record is cut short");
        }
        position += (int) count;
    }

    private SerializationException malformed(String cause) {
        return new SerializationException("malformed Avro at byte " + position + ": " + cause);
    }
}
