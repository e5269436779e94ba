package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Method;
import io.gridgauge.formats.internal.Durations;
import io.gridgauge.grid.InputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code gridgauge} command. */
@Command(
        name = "gridgauge",
        description = "A streaming state estimator for power distribution feeders.",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            BrokerCommand.class,
            RunCommand.class,
            RegisterCommand.class,
            SimulateCommand.class,
            ReplayCommand.class,
            TailCommand.class,
            RecomputeCommand.class,
            MqttCommand.class,
            CheckCommand.class,
            EstimateCommand.class,
            PowerflowCommand.class,
            TuneCommand.class,
            ExperimentsCommand.class,
            BenchCommand.class,
            SoakCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // System.out would hide a failed write from checkError(), and use the locale's character set.
        PrintWriter out = new PrintWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8), true);
        int exitCode;
        try {
            exitCode = commandLine().setOut(out).execute(args);
        } catch (OutOfMemoryError e) {
            System.err.println("gridgauge: out of memory; allow more, as with JAVA_OPTS=-Xmx4g");
            exitCode = ExitCode.SOFTWARE;
        }
        out.flush();
        System.exit(exitCode);
    }

    static CommandLine commandLine() {
        ErrorReporter errors = new ErrorReporter();
        return new CommandLine(new Main())
                .registerConverter(Duration.class, converter(Durations::parse))
                .registerConverter(Method.class, converter(Method::parse))
                .registerConverter(ZoneId.class, lookup(ZoneId::of, "a zone such as Europe/Berlin or +01:00"))
                .registerConverter(Charset.class, lookup(Charset::forName, "an encoding such as windows-1252"))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpAutoWidth(true)
                .setParameterExceptionHandler(errors)
                .setExecutionExceptionHandler(errors);
    }

    @Option(
            names = "--verbose",
            scope = ScopeType.INHERIT,
            description = "Log in detail on standard error, Kafka's clients included.")
    void setVerbose(boolean verbose) {
        if (verbose) {
            System.setProperty("org.slf4j.simpleLogger.log.io.gridgauge", "debug");
            System.setProperty("org.slf4j.simpleLogger.log.org.apache.kafka", "info");
        }
    }

    private static <T> ITypeConverter<T> lookup(Function<String, T> byName, String wanted) {
        return name -> {
            try {
                return byName.apply(name);
            } catch (DateTimeException | IllegalArgumentException e) {
                throw new TypeConversionException("'" + name + "' is not " + wanted);
            }
        };
    }

    private static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (InputException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }
}
