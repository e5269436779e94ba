package io.gridgauge.cli.internal;

import io.gridgauge.cli.internal.bench.Soak;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "soak",
        sortOptions = false,
        description = {
            "Runs one estimator for many simulated steps, and checks that heap, state and error stay flat.",
            "Exits with 1 if they do not."
        })
final class SoakCommand implements Callable<Integer> {
    @Option(names = "--steps", paramLabel = "N", description = "How many steps (default: ${DEFAULT-VALUE}).")
    private int steps = 50_000;

    @Mixin
    private ScenarioOptions scenario;

    @Mixin
    private FeederOptions feeder;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        return new Soak(scenario.scenario(), feeder.settings(), scenario.learning(), steps)
                        .run(spec.commandLine().getOut())
                ? 0
                : 1;
    }
}
