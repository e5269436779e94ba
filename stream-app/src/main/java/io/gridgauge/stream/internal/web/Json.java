package io.gridgauge.stream.internal.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Writes records for the page's scripts, whose view of them is in {@code types.d.ts}. */
final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .registerModule(new SimpleModule()
                    .addSerializer(double.class, new ShortNumber())
                    .addSerializer(Instant.class, ToStringSerializer.instance));

    private Json() {}

    static Response response(Object value) {
        try {
            return new Response(200, "application/json", MAPPER.writeValueAsString(value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Seven digits are plenty for a screen. JSON has no NaN, so an unknown number is null. */
    private static final class ShortNumber extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (Float.isFinite(value.floatValue())) {
                out.writeNumber(value.floatValue());
            } else {
                out.writeNull();
            }
        }
    }
}
