package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.internal.paper.LambdaSearch;
import io.gridgauge.estimation.internal.paper.TensorLayout;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** For each network, searches for λ on fully read training days, then tests every estimator at every fraction of data. */
public final class Experiments {
    private final Protocol protocol;
    private final Consumer<String> progress;
    private int stages;
    private int done;

    /** The listener hears a line of progress as each stage ends. */
    public Experiments(Protocol protocol, Consumer<String> progress) {
        this.protocol = protocol;
        this.progress = progress;
    }

    public List<StudyResults> run(List<Network> networks) {
        for (Network network : networks) {
            if (TensorLayout.full(network).sites() == 0) {
                throw new InputException(network.name() + " has no bus to estimate, only sources");
            }
        }
        stages = networks.size()
                * (protocol.gridPoints() + protocol.fadPercents().size());
        done = 0;
        return networks.stream().map(this::run).toList();
    }

    private StudyResults run(Network network) {
        StudyResults findings = new StudyResults(network.name());
        double lambda = searchLambda(network, findings);
        for (int fadPercent : protocol.fadPercents()) {
            StudyDays recording = StudyDays.simulate(network, protocol, fadPercent);
            MethodRunner trials = new MethodRunner(recording, lambda, protocol.effort());
            for (Contender contender : Contender.values()) {
                findings.trials.add(trials.run(contender));
            }
            if (TensorLayout.full(network).sites() <= BoundCheck.MAX_SITES) {
                findings.bounds.add(BoundCheck.of(recording, lambda, findings.of(Contender.STATIC, fadPercent)));
            }
            report(network, "tested with " + fadPercent + "% of the data");
        }
        return findings;
    }

    /** The paper names no criterion for its search. This one is Dynamic Penalty's tensor NMSE. */
    private double searchLambda(Network network, StudyResults findings) {
        List<StudyDays.Day> training =
                StudyDays.simulate(network, protocol, 100).trainingDays();
        double largest = training.stream()
                .mapToDouble(day -> day.truth().largestEntry())
                .max()
                .orElseThrow();
        List<LambdaSearch.Day> days = training.stream()
                .map(day -> new LambdaSearch.Day(
                        day.readings(),
                        batch -> day.truth().errorsOf(batch.tensor()).tensorNmse()))
                .toList();
        return new LambdaSearch(network, Contender.DYNAMIC.settings(), protocol.effort())
                .run(days, largest, protocol.gridPoints(), candidate -> {
                    findings.radii.add(candidate);
                    report(network, String.format(Locale.ROOT, "trained with lambda %.3f", candidate.lambda()));
                })
                .lambda();
    }

    private void report(Network network, String stage) {
        progress.accept("[" + ++done + "/" + stages + "] " + network.name() + ": " + stage);
    }
}
