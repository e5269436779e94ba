package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.internal.paper.LambdaSearch.Candidate;
import java.util.ArrayList;
import java.util.List;

/** All that was measured on one network. */
public final class StudyResults {
    final String network;
    final List<Candidate> radii = new ArrayList<>();
    final List<MethodRun> trials = new ArrayList<>();
    final List<BoundCheck> bounds = new ArrayList<>();

    StudyResults(String network) {
        this.network = network;
    }

    /** One estimator's trials, by rising fraction of data. */
    List<MethodRun> of(Contender contender) {
        return trials.stream().filter(trial -> trial.contender() == contender).toList();
    }

    MethodRun of(Contender contender, int fadPercent) {
        return of(contender).stream()
                .filter(trial -> trial.fadPercent() == fadPercent)
                .findFirst()
                .orElseThrow();
    }
}
