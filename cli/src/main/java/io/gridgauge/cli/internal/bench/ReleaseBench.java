package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.simulator.internal.RadialFeeders;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times {@code wls} against another release's in one process, in turns, so that both meet the same machine. The other
 * release is loaded apart from this one, and runs its own {@link EstimatorWorkload}.
 */
@Command(name = "release", description = "Times a wls step against the same step in another release.")
public final class ReleaseBench extends Benchmark {
    @Option(
            names = "--lib",
            paramLabel = "DIR",
            required = true,
            description = "The lib folder of the other release's archive. Its code is run.")
    private Path lib;

    @Override
    String heading() {
        return "CPU time of a wls step with all readings, from readings to estimate";
    }

    @Override
    MarkdownTable measure(BenchOptions options) {
        MarkdownTable table = new MarkdownTable("network", "buses", "other release ms", "this one ms", "ratio");
        try (URLClassLoader other = new URLClassLoader(jars(), ClassLoader.getPlatformClassLoader())) {
            for (String name : options.networkNames()) {
                Network network = BenchOptions.network(name);
                TimedWork ours = new EstimatorWorkload(BenchOptions.fullyRead(network), BenchOptions.WLS);
                List<Stopwatch.Cost> costs = new Stopwatch(options.seconds())
                        .measure(BenchOptions.WLS.window(), List.of(workloadOf(other, name), ours));
                table.row(
                        network.name(),
                        network.publishedBusCount(),
                        costs.get(0).millis(),
                        costs.get(1).millis(),
                        costs.get(1).millis() / costs.get(0).millis());
            }
        } catch (IOException e) {
            throw new InputException("--lib: cannot read the folder " + lib, e);
        } catch (InvocationTargetException e) {
            throw new InputException(
                    "the other release failed: " + e.getTargetException().getMessage(), e);
        } catch (ReflectiveOperationException e) {
            throw new InputException("--lib: " + lib + " does not hold the jars of a gridgauge release", e);
        }
        return table;
    }

    private URL[] jars() throws IOException {
        List<URL> jars = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(lib, "*.jar")) {
            for (Path file : files) {
                jars.add(file.toUri().toURL());
            }
        }
        return jars.toArray(URL[]::new);
    }

    private static TimedWork workloadOf(ClassLoader release, String networkName) throws ReflectiveOperationException {
        Class<?> settings = release.loadClass(Settings.class.getName());
        Class<?> method = release.loadClass(Method.class.getName());
        Object wls = settings.getMethod("withMethod", method)
                .invoke(
                        settings.getField("DEFAULTS").get(null),
                        method.getField("WLS").get(null));
        Object network = release.loadClass(RadialFeeders.class.getName())
                .getMethod("generateOrRead", String.class, long.class)
                .invoke(null, networkName, 1L);
        Object scenario = opened(release.loadClass(BenchOptions.class.getName())
                        .getDeclaredMethod("fullyRead", network.getClass()))
                .invoke(null, network);
        Class<?> type = release.loadClass(EstimatorWorkload.class.getName());
        Object workload = opened(type.getDeclaredConstructor(scenario.getClass(), settings))
                .newInstance(scenario, wls);
        var prepare = opened(type.getMethod("prepare", int.class));
        return steps -> {
            try {
                return (Runnable) prepare.invoke(workload, steps);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("the other release failed to simulate a step", e);
            }
        };
    }

    private static <T extends AccessibleObject> T opened(T member) {
        member.setAccessible(true);
        return member;
    }
}
