package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.demo.Demo;
import io.gridgauge.cli.internal.demo.ErrorTable;
import io.gridgauge.cli.internal.demo.Sandbox;
import io.gridgauge.cli.internal.demo.Stop;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = {
            "Runs a broker, a simulator and the estimator in one process, on loopback.",
            "Prints each estimate with its error against the simulated truth, and serves the live page."
        })
final class DemoCommand implements Callable<Integer> {
    private static final int USUAL_PORT = 8080;
    private static final int USUAL_KAFKA_PORT = 9092;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--for",
            paramLabel = "D",
            description = "Stop after simulating for this long (default: at Ctrl-C).")
    @Nullable
    Duration duration;

    @Option(names = "--port", paramLabel = "N", description = "The live page's port (default: 8080, or a free one).")
    @Nullable
    Integer port;

    @Option(names = "--kafka-port", paramLabel = "N", description = "The broker's port (default: 9092, or a free one).")
    @Nullable
    Integer kafkaPort;

    @Option(
            names = "--network",
            paramLabel = "F",
            description =
                    "A network file, a built-in name or radial:BUSES; may be repeated (default: the built-in ones).")
    List<String> networks = List.of();

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "Simulated time over real time (default: ${DEFAULT-VALUE}, a step a second).")
    String speed = "900";

    @Option(names = "--faults", paramLabel = "LIST", description = "Faults to simulate, as for simulate; try 'all'.")
    String faults = "none";

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Feeder> feeders = feeders();
        List<Simulation> simulations = feeders.stream().map(this::simulate).toList();
        Speed pace = Speed.parse(speed);
        int pagePort = choosePort("--port", port, USUAL_PORT);
        int brokerPort = choosePort("--kafka-port", kafkaPort, USUAL_KAFKA_PORT);

        spec.commandLine().getErr().println("Starting Kafka and the estimator...");
        try (Stop stop = new Stop();
                Sandbox sandbox = Sandbox.start(brokerPort)) {
            KafkaSettings settings = sandbox.settings()
                    .with("gridgauge.port", String.valueOf(pagePort))
                    .with("gridgauge.json", "true")
                    .with("gridgauge.per.bus.metrics", "true");
            Feeders.register(settings, feeders);
            try (EstimatorService service = EstimatorService.start(settings)) {
                announce(settings, service.port());
                ErrorTable table = new ErrorTable(spec.commandLine().getOut());
                new Demo(simulations, service, table).run(settings, pace, duration, () -> isEnded(stop));
                table.printMeans();
            }
        }
        return 0;
    }

    private List<Feeder> feeders() {
        List<Feeder> feeders = (networks.isEmpty() ? NetworkFiles.BUILT_IN : networks)
                .stream()
                        .map(name -> RadialFeeders.generateOrRead(name, 1))
                        .map(network -> new Feeder(network.name(), network, Settings.DEFAULTS))
                        .toList();
        if (feeders.stream().map(Feeder::id).distinct().count() < feeders.size()) {
            throw new InputException("each --network needs a name of its own, which becomes its feeder's id");
        }
        return feeders;
    }

    private Simulation simulate(Feeder feeder) {
        return Scenario.of(feeder.network()).withFaults(Faults.parse(faults)).simulate(feeder.id());
    }

    private void announce(KafkaSettings settings, int pagePort) {
        PrintWriter err = spec.commandLine().getErr();
        err.println("Live page: http://127.0.0.1:" + pagePort + "/");
        err.println("Kafka:     " + settings.bootstrap());
        err.println("Half of the data is read, with 1% noise. Ctrl-C stops.");
    }

    /** By a signal, or by the reader of standard output. */
    private boolean isEnded(Stop stop) {
        return stop.isRequested() || spec.commandLine().getOut().checkError();
    }

    /** Settled before anything starts. Only a port that was not asked for gives way, to any free one (0). */
    private static int choosePort(String flag, @Nullable Integer asked, int usual) {
        int wanted = asked == null ? usual : asked;
        try {
            new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress()).close();
            return wanted;
        } catch (IOException | IllegalArgumentException e) {
            if (asked == null) {
                return 0;
            }
            throw new InputException(flag + ": cannot listen on port " + wanted + ": " + e.getMessage());
        }
    }
}
