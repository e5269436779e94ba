package io.gridgauge.cli.internal;

import io.gridgauge.grid.InputException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one line on standard error and an exit code: 2 for bad input, otherwise 1. */
final class ErrorReporter implements IParameterExceptionHandler, IExecutionExceptionHandler {

    @Override
    public int handleParseException(ParameterException error, String[] args) {
        CommandLine command = error.getCommandLine();
        PrintWriter err = command.getErr();
        if (args.length == 0) {
            command.usage(err);
            return ExitCode.USAGE;
        }
        print(command, String.valueOf(error.getMessage()));
        UnmatchedArgumentException.printSuggestions(error, err);
        err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    @Override
    public int handleExecutionException(Exception thrown, CommandLine command, ParseResult parsed) {
        Throwable error = thrown instanceof UncheckedIOException unchecked ? unchecked.getCause() : thrown;
        if (error instanceof InputException) {
            print(command, String.valueOf(error.getMessage()));
            return ExitCode.USAGE;
        }
        if (error instanceof FileSystemException file) {
            print(command, file.getFile() + ": " + reason(file));
            return ExitCode.USAGE;
        }

        print(command, withCauses(thrown));
        LoggerFactory.getLogger(ErrorReporter.class).debug("The failure in full", thrown);
        return ExitCode.SOFTWARE;
    }

    private static String reason(FileSystemException error) {
        if (error instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        return error.getReason() == null ? "cannot be used as asked" : error.getReason();
    }

    private static String withCauses(Throwable error) {
        StringBuilder text = new StringBuilder();
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
            if (text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : ": ").append(message);
            }
        }
        return text.toString();
    }

    /** Prints one line on standard error, after the command's name. */
    static void print(CommandLine command, String message) {
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + printable(message));
    }

    /** Messages quote users' text, which must not be able to steer a terminal. */
    static String printable(String message) {
        return message.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }
}
