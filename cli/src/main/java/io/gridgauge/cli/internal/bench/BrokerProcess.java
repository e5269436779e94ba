package io.gridgauge.cli.internal.bench;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** {@code gridgauge broker} in a JVM of its own. */
record BrokerProcess(Process process, String bootstrap) implements AutoCloseable {
    /** Returns once the broker is listening. */
    static BrokerProcess start(Path directory) throws IOException {
        int port = EmbeddedBroker.freePort();
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx1g",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "io.gridgauge.cli.internal.Main",
                        "broker",
                        "--port=" + port,
                        "--dir=" + directory)
                .redirectErrorStream(true)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        String bootstrap = "127.0.0.1:" + port;
        try (BufferedReader output = process.inputReader()) {
            if (output.lines().noneMatch(line -> line.endsWith("listening on " + bootstrap))) {
                throw new IOException("the broker did not start; try gridgauge broker to see why");
            }
        }
        return new BrokerProcess(process, bootstrap);
    }

    /** NaN where the system does not tell. */
    double cpuSeconds() {
        return process.info()
                .totalCpuDuration()
                .map(Duration::toMillis)
                .map(ms -> ms / 1e3)
                .orElse(Double.NaN);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
