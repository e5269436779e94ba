package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "broker", description = "Runs a single-node Apache Kafka broker on loopback, for trials.")
final class BrokerCommand implements Callable<Integer> {
    @Option(names = "--port", paramLabel = "N", description = "The clients' port (default: ${DEFAULT-VALUE}).")
    int port = 9092;

    @Option(names = "--dir", paramLabel = "D", required = true, description = "Where the broker keeps its records.")
    Path directory;

    @Override
    public Integer call() throws InterruptedException {
        EmbeddedBroker broker = EmbeddedBroker.start(port, directory);
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        System.err.println("Kafka is listening on " + broker.bootstrap());
        Thread.currentThread().join();
        return 0;
    }
}
