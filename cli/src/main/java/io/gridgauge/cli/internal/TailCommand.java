package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.formats.EstimateTable;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.Rejection;
import io.gridgauge.stream.internal.wire.RejectionText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "tail", description = "Prints estimates, or rejected inputs, as they are committed.")
final class TailCommand implements Runnable {
    private static final Duration POLL = Duration.ofMillis(200);

    enum Format {
        CSV,
        JSON
    }

    @Option(names = "--feeder", paramLabel = "ID", description = "Only this feeder.")
    private @Nullable String feeder;

    @Option(names = "--from-beginning", description = "Start at the oldest record, not at the next one.")
    private boolean fromBeginning;

    @Option(
            names = "--format",
            paramLabel = "csv|json",
            description = "CSV (default), or one JSON object per record and line.")
    private Format format = Format.CSV;

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "What the CSV shows: buses (default), branches, violations, suspects or steps.")
    private EstimateTable table = EstimateTable.BUSES;

    @Option(names = "--rejected", description = "Print the rejected inputs, with their reasons.")
    private boolean rejected;

    @Option(names = "--for", paramLabel = "D", description = "Stop after this long.")
    private @Nullable Duration limit;

    @Option(names = "--until-idle", paramLabel = "D", description = "Stop once nothing has come for this long.")
    private @Nullable Duration idleLimit;

    @Mixin
    private KafkaOptions kafka;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        KafkaSettings settings = kafka.settings();
        if (rejected) {
            tailRejections(settings);
        } else {
            tailEstimates(settings);
        }
    }

    private void tailEstimates(KafkaSettings settings) {
        try (Subscription<Estimate> estimates = Subscription.estimates(settings, fromBeginning, feeder)) {
            switch (format) {
                case CSV -> follow(estimates, table.header(), table::rows);
                case JSON ->
                    follow(estimates, "", estimate -> new String(settings.wire().estimateJson(estimate), UTF_8) + "\n");
            }
        }
    }

    private void tailRejections(KafkaSettings settings) {
        try (Subscription<Rejection> rejections = Subscription.rejections(settings, fromBeginning, feeder)) {
            switch (format) {
                case CSV -> follow(rejections, RejectionText.CSV_HEADER, RejectionText::csv);
                case JSON -> follow(rejections, "", RejectionText::json);
            }
        }
    }

    private <T> void follow(Subscription<T> subscription, String header, Function<T, String> text) {
        PrintWriter out = spec.commandLine().getOut();
        out.print(header);
        long start = System.nanoTime();
        long lastArrival = start;
        // checkError() flushes, and tells when a reader such as head has gone.
        while (!out.checkError() && !hasPassed(limit, start)) {
            if (hasPassed(idleLimit, lastArrival) && subscription.isCaughtUp()) {
                return;
            }
            List<T> records = subscription.poll(POLL);
            records.forEach(record -> out.print(text.apply(record)));
            if (!records.isEmpty()) {
                lastArrival = System.nanoTime();
            }
        }
    }

    private static boolean hasPassed(@Nullable Duration duration, long sinceNanos) {
        return duration != null
                && Duration.ofNanos(System.nanoTime() - sinceNanos).compareTo(duration) >= 0;
    }
}
