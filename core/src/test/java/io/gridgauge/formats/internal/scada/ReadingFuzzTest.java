package io.gridgauge.formats.internal.scada;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingFuzzTest {
    @Test
    void damagedInputIsRefusedAndAFileLargerThanA256MegabyteHeapIsSorted(@TempDir Path folder)
            throws IOException, InterruptedException {
        String java = ProcessHandle.current().info().command().orElseThrow();
        List<String> command = List.of(
                java,
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                ReadingFuzzer.class.getName(),
                System.getProperty("fuzz.seed", "1"),
                System.getProperty("fuzz.mutations", "1500"),
                folder + "/large.gz");
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        boolean ended = process.waitFor(10, TimeUnit.MINUTES);
        process.destroyForcibly();

        assertThat(Files.readString(log))
                .contains("the row has over 2000000 characters", "a point map has at most", "sorted 160000")
                .doesNotContain("accepted 0");
        assertThat(ended).isTrue();
    }
}
