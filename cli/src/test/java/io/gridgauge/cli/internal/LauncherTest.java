package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's own logic, with stand-ins for Maven and the JVM. {@code .ci/acceptance} runs it with the real ones. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo "Maven's chatter"
            echo build >>builds.log
            sleep 0.2
            ! grep -q broken cli/src/main/Source.java || exit 1
            mkdir -p cli/target/launcher/lib
            touch cli/target/launcher/gridgauge-cli-1.jar
            """;
    private static final String JAVA = """
            #!/bin/sh
            while [ "$1" != io.gridgauge.cli.internal.Main ]; do shift; done
            shift
            printf '%s\\n' "$$" "$(pwd -P)" "$@"
            exit 7
            """;

    @TempDir
    Path home;

    private Path checkout;
    private Path source;

    @BeforeEach
    void layOutACheckout() throws IOException {
        checkout = home.resolve("a checkout");
        source = write(checkout.resolve("cli/src/main/Source.java"), "first");
        for (String file :
                List.of("pom.xml", "cli/pom.xml", ".mvn/jvm.config", "gridgauge", "cli/src/dist/bin/gridgauge")) {
            Files.createDirectories(checkout.resolve(file).getParent());
            Files.copy(Path.of("..", file), checkout.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
        }
        assertThat(write(home.resolve("bin/mvn"), MAVEN).toFile().setExecutable(true))
                .isTrue();
        assertThat(write(home.resolve("bin/java"), JAVA).toFile().setExecutable(true))
                .isTrue();
        Files.createSymbolicLink(home.resolve("link"), Path.of("a checkout/gridgauge"));
    }

    @Test
    void theJvmTakesOverTheProcessWithItsDirectoryArgumentsOutputAndExitCode() throws Exception {
        Process launcher = start("two words", "*", "");

        assertThat(output(launcher).lines())
                .containsExactly(
                        String.valueOf(launcher.pid()), home.toRealPath().toString(), "two words", "*", "");
        assertThat(launcher.waitFor()).isEqualTo(7);
    }

    @Test
    void itBuildsAgainOnlyWhenASourceChangesOrGoes() throws Exception {
        start().waitFor();
        Files.writeString(source, "first");
        start().waitFor();
        assertThat(builds()).isEqualTo(1);

        Files.writeString(source, "other");
        start().waitFor();
        Files.delete(source);
        start().waitFor();
        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void startsAtTheSameTimeShareOneBuild() throws Exception {
        for (Process launcher : List.of(start(), start(), start())) {
            assertThat(launcher.waitFor()).isEqualTo(7);
        }
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void theLockOfAKilledBuildIsTakenOver() throws Exception {
        Process ended = new ProcessBuilder("true").start();
        ended.waitFor();
        Files.createDirectories(checkout.resolve("target"));
        Files.createSymbolicLink(checkout.resolve("target/launcher.lock"), Path.of(String.valueOf(ended.pid())));

        assertThat(start().waitFor()).isEqualTo(7);
    }

    @Test
    void aFailedBuildDoesNotFallBackOnAnOldOne() throws Exception {
        start().waitFor();
        Files.writeString(source, "broken");
        Process launcher = start();

        assertThat(output(launcher)).isEmpty();
        assertThat(launcher.waitFor()).isEqualTo(1);
    }

    private Process start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("./link"));
        command.addAll(List.of(arguments));
        ProcessBuilder launcher =
                new ProcessBuilder(command).directory(home.toFile()).redirectError(ProcessBuilder.Redirect.DISCARD);
        launcher.environment().put("JAVA_HOME", home.toString());
        launcher.environment().merge("PATH", home.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        return launcher.start();
    }

    private int builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds.log")).size();
    }

    private static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
