package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import java.io.IOException;
import java.nio.file.Path;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** Shows a reader's notices on standard error and, if that is a terminal and the file is large, a progress bar. */
final class ReadProgress implements ReadObserver, AutoCloseable {
    private static final long LEAST_BYTES = 1 << 20;
    private static final long LEAST_READINGS = 20_000;
    private static final int WIDTH = 79;

    private final CommandSpec command;
    private final boolean terminal = isTerminal(2);

    /** Results are printed while the readings are delivered, and would run through the bar. */
    private final boolean resultsOnTerminal = isTerminal(1);

    private @Nullable ProgressBar bar;

    ReadProgress(CommandSpec command) {
        this.command = command;
    }

    @Override
    public void notice(String message) {
        close();
        ErrorReporter.print(command.commandLine(), message);
    }

    @Override
    public void parsed(long bytes, long ofBytes) {
        show("Reading", bytes >> 10, ofBytes >> 10, " kB", ofBytes >= LEAST_BYTES);
    }

    @Override
    public void delivered(long readings, long ofReadings) {
        show("Working", readings, ofReadings, "", ofReadings >= LEAST_READINGS && !resultsOnTerminal);
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            bar = null;
        }
    }

    private void show(String task, long done, long total, String unit, boolean worthShowing) {
        if (!terminal || !worthShowing || done >= total) {
            close();
            return;
        }
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .setUnit(unit, 1)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                    .clearDisplayOnFinish()
                    .build();
        }
        bar.stepTo(done);
    }

    /** The JDK can tell only whether both input and output are terminals, so Linux is asked directly. */
    @SuppressWarnings("SystemConsoleNull") // Its replacement needs Java 22; at worst a bar is drawn into a file.
    private static boolean isTerminal(int descriptor) {
        try {
            return Path.of("/proc/self/fd/" + descriptor)
                    .toRealPath()
                    .toString()
                    .matches("/dev/(pts/|tty).*");
        } catch (IOException pipeOrNotLinux) {
            return !Path.of("/proc/self").toFile().exists() && System.console() != null;
        }
    }
}
