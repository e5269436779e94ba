package io.gridgauge.cli.internal.broker;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.CommandRun;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerCommandTest {
    @TempDir
    Path directory;

    @Test
    void aDirectoryWithOtherFilesIsRefusedAndLeftAlone() throws IOException {
        Path notes = Files.writeString(directory.resolve("notes.txt"), "mine");
        CommandRun run = CommandRun.of("broker", "--port", 0, "--dir", directory);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("holds other files");
        assertThat(directory.toFile().listFiles()).containsExactly(notes.toFile());
    }

    @Test
    void aTakenPortIsNamed() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CommandRun run = CommandRun.of("broker", "--port", taken.getLocalPort(), "--dir", directory);
            assertThat(run.exitCode()).isEqualTo(2);
            assertThat(run.err()).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }
}
