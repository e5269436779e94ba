package io.gridgauge.stream.internal.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Writes records as JSON answers. */
final class JsonDialect {
    /** Spells constants in lower case, as the tables and the metrics do. */
    static final JsonDialect API = new JsonDialect(true);

    /** Spells them as Java does. */
    static final JsonDialect RELEASE_1 = new JsonDialect(false);

    private final ObjectMapper mapper;

    private JsonDialect(boolean lowerCase) {
        mapper = JsonMapper.builder()
                .configure(EnumFeature.WRITE_ENUMS_TO_LOWERCASE, lowerCase)
                .addModule(new SimpleModule()
                        .addSerializer(double.class, new ShortNumber())
                        .addSerializer(Instant.class, ToStringSerializer.instance))
                .build();
    }

    Response answer(int status, Object value) {
        try {
            return new Response(status, "application/json", mapper.writeValueAsString(value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Seven digits are more than any estimate is sure of. JSON has no NaN, so an unknown number is null. */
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
