package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Outside programs for tests. A test that asks for one that is absent is skipped. */
public final class Programs {
    private static final int PATIENCE_SECONDS = 180;

    private Programs() {}

    /** The program's path, from the PATH or the system's folders. */
    public static String require(String name) {
        String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        Optional<Path> found = Arrays.stream(folders.split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), name + " is not installed");
        return found.orElseThrow().toString();
    }

    /** The system's Python, under which Debian installs its modules. */
    public static String python(String modules) throws IOException, InterruptedException {
        String python = "/usr/bin/python3";
        assumeTrue(
                Files.isExecutable(Path.of(python))
                        && new ProcessBuilder(python, "-c", "import " + modules)
                                        .start()
                                        .waitFor()
                                == 0,
                "Python with " + modules + " is not installed");
        return python;
    }

    /** A command line for another JVM on the tests' class path. */
    public static List<String> java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                jdkTool("java"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return command;
    }

    public static String jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** The standard output of a program that must succeed on this standard input. */
    public static String output(String input, List<String> command) throws IOException, InterruptedException {
        Path in = Files.writeString(Files.createTempFile("gridgauge", ".in"), input);
        Path out = Files.createTempFile("gridgauge", ".out");
        Path err = Files.createTempFile("gridgauge", ".err");
        Process process = new ProcessBuilder(command)
                .redirectInput(in.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            boolean succeeded = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
            assertThat(succeeded)
                    .as("%s: %s", command.get(0), new String(Files.readAllBytes(err), UTF_8))
                    .isTrue();
            return Files.readString(out);
        } finally {
            process.destroyForcibly();
            for (Path file : List.of(in, out, err)) {
                Files.delete(file);
            }
        }
    }
}
