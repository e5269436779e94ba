package io.gridgauge.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;

class GridgaugeSerdesTest {
    private final Serde<ReadingBatch> serde = GridgaugeSerdes.readingBatches();
    private final ReadingBatch batch =
            new ReadingBatch(List.of(new ReadingRecord(Instant.EPOCH, "f1", null, null, null, "V1", 1.0, null, null)));

    @Test
    void theBytesAreAvrosOwnSingleObjectEncoding() throws IOException {
        assertThat(ByteBuffer.wrap(serde.serializer().serialize("t", batch))).isEqualTo(batch.toByteBuffer());
    }

    @Test
    void aTombstoneStaysATombstone() {
        assertThat(serde.serializer().serialize("t", null)).isNull();
        assertThat(serde.deserializer().deserialize("t", null)).isNull();
    }

    @Test
    void theConfluentFormatWithoutARegistryNamesTheMissingSetting() {
        assertThatThrownBy(() -> serde.deserializer().deserialize("t", new byte[] {0, 0, 0, 0, 1, 0}))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("schema.registry.url");
    }

    @Test
    void anUnknownFingerprintIsNamed() {
        assertThatThrownBy(() ->
                        serde.deserializer().deserialize("t", new byte[] {(byte) 0xC3, 1, 9, 0, 0, 0, 0, 0, 0, 0}))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("0000000000000009");
    }

    /** Avro's trust is global, so only a fresh class loader shows what a subscriber's very first call meets. */
    @Test
    void aGeneratedClassDecodesItselfWithoutAnySetUp() throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader fresh =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Object decoded = fresh.loadClass(ReadingBatch.class.getName())
                    .getMethod("fromByteBuffer", ByteBuffer.class)
                    .invoke(null, batch.toByteBuffer());

            assertThat(decoded).hasToString(batch.toString());
        }
    }
}
