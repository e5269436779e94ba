package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkFuzzTest {
    @Test
    void damagedAndOversizedFilesNeitherCrashNorHangNorFillA256MegabyteHeap(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        Process fuzzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        NetworkFuzzer.class.getName(),
                        Long.toString(Long.getLong("fuzz.seed", 1)),
                        Integer.toString(Integer.getInteger("fuzz.mutations", 500)),
                        folder.resolve("oversized").toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(fuzzer.waitFor(10, TimeUnit.MINUTES))
                    .as("the fuzzer ends")
                    .isTrue();
        } finally {
            fuzzer.destroyForcibly();
        }

        String output = Files.readString(log);
        assertThat(fuzzer.exitValue()).as(output).isZero();
        assertThat(output)
                .contains(
                        "at most 50000 buses",
                        "nest at most 50 deep",
                        "statements and assignments",
                        "the JSON is past a limit");
        assertThat(output).as("some mutations reach the power flow").doesNotContain("accepted 0");
    }
}
