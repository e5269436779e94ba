package io.gridgauge.cli.internal;

import static io.gridgauge.stream.internal.service.Option.HOST;
import static io.gridgauge.stream.internal.service.Option.IDLE;
import static io.gridgauge.stream.internal.service.Option.JSON;
import static io.gridgauge.stream.internal.service.Option.PER_BUS_METRICS;
import static io.gridgauge.stream.internal.service.Option.PORT;
import static io.gridgauge.stream.internal.service.Option.STANDBYS;
import static io.gridgauge.stream.internal.service.Option.STATE_DIR;
import static io.gridgauge.stream.internal.service.Option.THREADS;

import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = "Runs the estimator service. Start more to share the feeders.",
        footer = "%nA flag overrides the environment (GRIDGAUGE_PORT), which overrides --config (gridgauge.port)."
                + " docs/configuration.md lists every setting.")
final class RunCommand implements Callable<Integer> {
    private final Map<String, String> flags = new HashMap<>();

    @Spec
    private CommandSpec spec;

    @Mixin
    private KafkaOptions kafka;

    @Option(names = "--port", paramLabel = "N", description = "For the page, metrics and probes. Default: 8080.")
    void port(String value) {
        flags.put(PORT.key(), value);
    }

    @Option(names = "--host", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    void host(String value) {
        flags.put(HOST.key(), value);
    }

    @Option(
            names = "--state-dir",
            paramLabel = "D",
            description = "This instance's local state, which shortens a restart. Default: a temporary directory.")
    void stateDir(String value) {
        flags.put(STATE_DIR.key(), value);
    }

    @Option(
            names = "--idle",
            paramLabel = "D",
            description = "The silence after which a feeder's open steps close. Default: 5s.")
    void idle(String value) {
        flags.put(IDLE.key(), value);
    }

    @Option(names = "--threads", paramLabel = "N", description = "Stream threads. Default: 1.")
    void threads(String value) {
        flags.put(THREADS.key(), value);
    }

    @Option(
            names = "--standbys",
            paramLabel = "N",
            description = "Copies of each feeder's state on other instances. Default: 0.")
    void standbys(String value) {
        flags.put(STANDBYS.key(), value);
    }

    @Option(names = "--json", description = "Also publish the estimates as plain JSON.")
    void json(boolean value) {
        flags.put(JSON.key(), String.valueOf(value));
    }

    @Option(names = "--per-bus-metrics", description = "Export each bus's voltage as a series of its own.")
    void perBusMetrics(boolean value) {
        flags.put(PER_BUS_METRICS.key(), String.valueOf(value));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        KafkaSettings settings = kafka.settings();
        for (Map.Entry<String, String> flag : flags.entrySet()) {
            settings = settings.with(flag.getKey(), flag.getValue());
        }
        PrintWriter err = spec.commandLine().getErr();
        try (EstimatorService service = EstimatorService.start(settings)) {
            Runtime.getRuntime().addShutdownHook(new Thread(service::close));
            err.println("Serving the page, /metrics and /health on port " + service.port());
            if (service.awaitReady(Duration.ofDays(1))) {
                err.println("Ready: estimating from " + settings.topics().readings());
            }
            Optional<Throwable> failure = service.awaitStop();
            failure.ifPresent(cause -> err.println("gridgauge run: stopped: " + cause));
            return failure.isPresent() ? ExitCode.SOFTWARE : ExitCode.OK;
        }
    }
}
