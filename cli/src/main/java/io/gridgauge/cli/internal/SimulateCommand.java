package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.PointMap;
import io.gridgauge.simulator.internal.Pacer;
import io.gridgauge.simulator.internal.Recording;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.Simulation;
import io.gridgauge.simulator.internal.Speed;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.wire.Registration;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        sortOptions = false,
        description = {
            "Simulates feeders, registers them and sends their readings to Kafka.",
            "With --out it writes the readings and the true states to files instead."
        })
final class SimulateCommand implements Callable<Integer> {
    private static final long FIVE_DAYS_OF_STEPS = 480;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Option(names = "--feeders", paramLabel = "N", description = "How many feeders: f1, f2 and so on (default: 1).")
    private int feederCount = 1;

    @Option(
            names = "--feeder",
            paramLabel = "ID",
            description = "The feeder's id instead of f1 or, for several, what their ids start with.")
    private @Nullable String id;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "Simulated seconds per second: 1 is real time (default), 900 is 15 minutes a second.")
    private String speed = "1";

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Stop after so many steps (default: 480 with --out or --speed max, else never).")
    private @Nullable Long steps;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The first step's time (default: now, or 2025-06-02T00:00:00Z with --out).")
    private @Nullable String start;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description =
                    "Write the network, the readings, the true states and what is wrong there, without pacing or Kafka.")
    private @Nullable Path out;

    @Option(names = "--no-register", description = "Leave the feeders as they are registered.")
    private boolean noRegister;

    @Mixin
    private FeederOptions feederOptions;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (feederCount < 1 || (steps != null && steps < 1)) {
            throw new InputException("--feeders and --steps must be 1 or more");
        }
        Speed pace = Speed.parse(speed);
        Settings settings = feederOptions.settings();
        PointMap points = feederOptions.pointMap();
        Scenario scenario = scenarioOptions.scenario().withStep(settings.step()).withStart(startTime());
        Network filed = scenario.filed();
        List<Feeder> feeders = IntStream.rangeClosed(1, feederCount)
                .mapToObj(number -> new Feeder(idOf(number), filed, settings, points))
                .toList();
        List<Simulation> simulations =
                feeders.stream().map(feeder -> scenario.simulate(feeder.id())).toList();

        long count = steps != null ? steps : out != null || pace.isMax() ? FIVE_DAYS_OF_STEPS : Long.MAX_VALUE;
        if (out != null) {
            record(simulations, count, new Recording(out, scenario, simulations));
            spec.commandLine().getErr().printf("Wrote %d steps of %s to %s%n", count, describe(feeders), out);
            return 0;
        }
        KafkaSettings connection = kafka.settings();
        if (!noRegister) {
            register(connection, feeders, scenarioOptions.learning());
        }
        spec.commandLine().getErr().printf("Simulating %s at speed %s%n", describe(feeders), speed);
        publish(simulations, count, new Pacer(pace), connection);
        return 0;
    }

    private static void register(KafkaSettings connection, List<Feeder> feeders, Learning learning) {
        if (learning.equals(Learning.DEFAULTS)) {
            Feeders.register(connection, feeders);
        } else {
            learning.lateSteps(feeders.get(0).settings().step()); // refuses what the service would
            feeders.forEach(feeder -> Feeders.register(connection, new Registration(feeder, learning)));
        }
    }

    private static void record(List<Simulation> simulations, long count, Recording recording) throws IOException {
        try (recording) {
            for (long step = 0; step < count; step++) {
                for (Simulation simulation : simulations) {
                    recording.add(simulation.next());
                }
            }
        }
    }

    private static void publish(List<Simulation> simulations, long count, Pacer pacer, KafkaSettings connection)
            throws InterruptedException {
        try (ReadingPublisher publisher = new ReadingPublisher(connection)) {
            for (long step = 0; step < count; step++) {
                Instant time = simulations.get(0).nextTime();
                if (!pacer.delayUntil(time).isZero()) {
                    publisher.flush();
                    pacer.awaitTurn(time);
                }
                simulations.forEach(
                        simulation -> simulation.next().phaseReadings().forEach(publisher::publish));
            }
        }
    }

    private Instant startTime() {
        if (start == null) {
            return out == null ? Instant.now() : Scenario.DEFAULT_START;
        }
        try {
            return start.contains("T")
                    ? OffsetDateTime.parse(start).toInstant()
                    : LocalDate.parse(start).atStartOfDay(ZoneOffset.UTC).toInstant();
        } catch (DateTimeParseException e) {
            throw new InputException("--start reads 2025-06-02 or 2025-06-02T06:00:00Z, not '" + start + "'", e);
        }
    }

    private String idOf(int number) {
        return id != null && feederCount == 1 ? id : Objects.requireNonNullElse(id, "f") + number;
    }

    private static String describe(List<Feeder> feeders) {
        Feeder first = feeders.get(0);
        String last = feeders.size() == 1
                ? ""
                : " to " + feeders.get(feeders.size() - 1).id();
        return first.id() + last + " on " + first.network();
    }
}
