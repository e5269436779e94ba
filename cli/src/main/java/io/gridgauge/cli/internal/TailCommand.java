package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.cli.internal.report.ResultTable;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.formats.FindingTable;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.wire.RejectionText;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(name = "tail", description = "Prints estimates, findings or rejected inputs as they are committed.")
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

    @Option(names = "--table", paramLabel = "NAME", description = "What to print: " + ResultTable.NAMES)
    private ResultTable table = ResultTable.BUSES;

    @Option(names = "--revised", description = "Print the estimates that recompute has published.")
    private boolean revised;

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
        if (revised && (rejected || table.isByPhase() || table == ResultTable.FINDINGS)) {
            throw new ParameterException(
                    spec.commandLine(), "--revised has the tables buses, branches, violations, suspects and steps");
        }
        KafkaSettings settings = kafka.settings();
        Wire wire = settings.wire();
        if (rejected) {
            print(
                    Subscription.rejections(settings, fromBeginning, feeder),
                    RejectionText.CSV_HEADER,
                    RejectionText::csv,
                    RejectionText::json);
        } else if (table == ResultTable.FINDINGS) {
            print(
                    Subscription.findings(settings, fromBeginning, feeder),
                    table.header(),
                    FindingTable::row,
                    finding -> line(wire.findingJson(finding)));
        } else if (table.isByPhase()) {
            print(
                    Subscription.phases(settings, fromBeginning, feeder),
                    table.header(),
                    table::rows,
                    phases -> line(wire.phasesJson(phases)));
        } else {
            Subscription<Estimate> estimates = revised
                    ? Subscription.revised(settings, fromBeginning, feeder)
                    : Subscription.estimates(settings, fromBeginning, feeder);
            print(estimates, table.header(), this::rows, estimate -> line(wire.estimateJson(estimate)));
        }
    }

    /** A failed step's rows are empty, so its reason goes to standard error. */
    private String rows(Estimate estimate) {
        if (estimate.solver().status() == SolverReport.Status.FAILED) {
            estimate.warnings()
                    .forEach(warning -> ErrorReporter.print(
                            spec.commandLine(),
                            estimate.feeder() + " failed at " + estimate.time() + ": " + warning.message()));
        }
        return table.rows(estimate);
    }

    private static String line(byte[] json) {
        return new String(json, UTF_8) + "\n";
    }

    private <T> void print(
            Subscription<T> subscription, String header, Function<T, String> csv, Function<T, String> json) {
        try (subscription) {
            switch (format) {
                case CSV -> follow(subscription, header, csv);
                case JSON -> follow(subscription, "", json);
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
