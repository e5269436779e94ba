package io.gridgauge.stream.internal.service;

import io.gridgauge.formats.internal.Durations;
import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.topology.ProcessingLimits;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The {@link Option}s, parsed and checked before anything starts. */
record ServiceConfig(
        InetSocketAddress address,
        boolean perBusMetrics,
        boolean json,
        Optional<Path> stateDir,
        Optional<Integer> partitions,
        int threads,
        int solvers,
        int standbys,
        long storeMemoryBytes,
        ProcessingLimits limits,
        Duration stall) {

    /** Settings of the parts that all commands share, which may be in the same file. */
    private static final Set<String> SHARED =
            Set.of("topic.prefix", "partitions", "connect.seconds", "readings.profile");

    /** @throws InputException naming the setting that is wrong */
    static ServiceConfig of(KafkaSettings settings) {
        Values values = new Values(settings);
        InetSocketAddress address =
                new InetSocketAddress(values.text(Option.HOST), values.whole(Option.PORT, 0, 65_535));
        if (address.isUnresolved()) {
            throw values.wrong(Option.HOST, "an address of this machine");
        }
        return new ServiceConfig(
                address,
                values.flag(Option.PER_BUS_METRICS),
                values.flag(Option.JSON),
                Optional.of(values.text(Option.STATE_DIR))
                        .filter(text -> !text.isEmpty())
                        .map(Path::of),
                settings.option("partitions").map(text -> values.whole("gridgauge.partitions", text.strip(), 1, 9_999)),
                values.whole(Option.THREADS, 1, 1_000),
                values.whole(Option.SOLVERS, 1, 10_000),
                values.whole(Option.STANDBYS, 0, 10),
                (long) values.whole(Option.STORE_MEMORY_MB, 16, 1_000_000) << 20,
                new ProcessingLimits(
                        values.duration(Option.IDLE, "100ms"),
                        values.duration(Option.REORDER, "0"),
                        values.duration(Option.HOLD, "0"),
                        values.whole(Option.HOLD_READINGS, 1, 100_000_000),
                        (long) values.whole(Option.BACKLOG_MB, 1, 1_000_000) << 20,
                        values.whole(Option.SNAPSHOT_STEPS, 1, 10_000)),
                values.duration(Option.STALL, "1s"));
    }

    /** The {@code gridgauge.} keys that nothing reads. Not an error, since secrets may be in variables named so. */
    static List<String> unknownKeys(KafkaSettings settings) {
        return settings.options().keySet().stream()
                .filter(name -> !SHARED.contains(name) && !name.startsWith("mqtt."))
                .filter(name ->
                        Arrays.stream(Option.values()).map(Option::shortName).noneMatch(name::equals))
                .map(name -> "gridgauge." + name)
                .sorted()
                .toList();
    }

    private record Values(KafkaSettings settings) {
        String text(Option option) {
            return settings.option(option.shortName()).orElse(option.fallback()).strip();
        }

        boolean flag(Option option) {
            return switch (text(option).toLowerCase(Locale.ROOT)) {
                case "true" -> true;
                case "false" -> false;
                default -> throw wrong(option, "true or false");
            };
        }

        int whole(Option option, int least, int most) {
            return whole(option.key(), text(option), least, most);
        }

        int whole(String key, String text, int least, int most) {
            int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
            if (value < least || value > most) {
                throw wrong(key, text, "a whole number from " + least + " to " + most);
            }
            return value;
        }

        Duration duration(Option option, String least) {
            Duration value;
            try {
                value = Durations.parse(text(option));
            } catch (InputException e) {
                throw e.at(option.key());
            }
            if (value.compareTo(Durations.parse(least)) < 0) {
                throw wrong(option, "at least " + least);
            }
            return value;
        }

        InputException wrong(Option option, String expected) {
            return wrong(option.key(), text(option), expected);
        }

        static InputException wrong(String key, String text, String expected) {
            return new InputException(key + " must be " + expected + ", not '" + text + "'");
        }
    }
}
