package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.demo.Demo;
import io.gridgauge.cli.internal.demo.ErrorTable;
import io.gridgauge.cli.internal.demo.Sandbox;
import io.gridgauge.cli.internal.demo.Stop;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.PlantedError;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.simulator.internal.sensors.Sensors;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = {
            "Runs a broker, a simulator and the estimator in one process, on loopback.",
            "Prints each estimate with its error against the simulated truth, and each finding; serves the live page."
        })
final class DemoCommand implements Callable<Integer> {
    private static final int USUAL_PORT = 8080;
    private static final int USUAL_KAFKA_PORT = 9092;
    private static final int MOST_NAMED = 3;

    private static final List<String> USUAL_NETWORKS = List.of("case33bw", "riverside", "case9");
    /** Of the first of those: errors large enough to show plainly in the first steps. */
    private static final String USUAL_ERRORS = "impedance=0.4,missing_load";

    private static final Sensors SENSORS = Sensors.atRandom(0.5).withVoltageNoise(0.003);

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
                    "A network as for simulate; may be repeated (default: case33bw from a wrong file, riverside and case9).")
    List<String> networks = List.of();

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "Simulated time over real time (default: ${DEFAULT-VALUE}, a step a second).")
    String speed = "900";

    @Option(names = "--faults", paramLabel = "LIST", description = "Faults to simulate, as for simulate; try 'all'.")
    String faults = "none";

    @Option(
            names = "--errors",
            paramLabel = "LIST",
            description = "Errors in every feeder's file and meters, as for simulate; 'none' for right files.")
    @Nullable
    String errors;

    @Option(names = "--events", paramLabel = "LIST", description = "Unreported events, as for simulate; try 'fuse@40'.")
    String events = "none";

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Simulation> simulations = simulations();
        List<Feeder> feeders = simulations.stream()
                .map(simulation -> new Feeder(simulation.feeder(), simulation.filed(), Settings.DEFAULTS))
                .toList();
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
                announce(settings, service.port(), simulations);
                ErrorTable table = new ErrorTable(spec.commandLine().getOut());
                new Demo(simulations, service, table).run(settings, pace, duration, () -> isEnded(stop));
                table.printMeans();
            }
        }
        return 0;
    }

    private List<Simulation> simulations() {
        List<Simulation> simulations = (networks.isEmpty() ? USUAL_NETWORKS : networks)
                .stream().map(this::simulate).toList();
        if (simulations.stream().map(Simulation::feeder).distinct().count() < simulations.size()) {
            throw new InputException("each --network needs a name of its own, which becomes its feeder's id");
        }
        return simulations;
    }

    private Simulation simulate(String name) {
        Network network = RadialFeeders.generateOrRead(name, 1);
        String usual = networks.isEmpty() && name.equals(USUAL_NETWORKS.get(0)) ? USUAL_ERRORS : "none";
        return Scenario.of(network)
                .withSensors(SENSORS)
                .withFaults(Faults.parse(faults))
                .withErrors(SteadyErrors.parse(Objects.requireNonNullElse(errors, usual)))
                .withEvents(Event.parse(events))
                .simulate(network.name());
    }

    private void announce(KafkaSettings settings, int pagePort, List<Simulation> simulations) {
        PrintWriter err = spec.commandLine().getErr();
        err.println("Live page: http://127.0.0.1:" + pagePort + "/");
        err.println("Kafka:     " + settings.bootstrap());
        err.println("Half of the data is read, with 1% noise, and 0.3% on voltages. Ctrl-C stops.");
        for (Simulation simulation : simulations) {
            if (!simulation.errors().isEmpty()) {
                err.println("The estimator is not told what is wrong with " + simulation.feeder() + ": "
                        + describe(simulation.errors()) + ".");
            }
        }
    }

    private static String describe(List<PlantedError> planted) {
        Map<Finding.Kind, List<String>> elements = planted.stream()
                .collect(Collectors.groupingBy(
                        PlantedError::kind,
                        TreeMap::new,
                        Collectors.mapping(PlantedError::element, Collectors.toList())));
        return elements.entrySet().stream()
                .map(kind -> kind.getKey().label() + " at "
                        + (kind.getValue().size() > MOST_NAMED
                                ? kind.getValue().size() + " places"
                                : String.join(", ", kind.getValue())))
                .collect(Collectors.joining("; "));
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
