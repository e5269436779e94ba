package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a stretch of a long {@link Trial} says of the estimator's health.
 *
 * @param unsolvedSteps those that neither converged nor were predicted
 * @param mostAtoms the largest active set
 * @param stateBytes the size of the checkpoint at its end: eight bytes a number and one a character
 */
public record Stretch(Score score, long unsolvedSteps, int mostAtoms, long stateBytes) {

    /** Runs so many more steps of the trial. */
    public static Stretch run(Trial trial, int steps) {
        Score score = new Score();
        List<SolverReport> reports = new ArrayList<>();
        trial.run(steps, (estimate, step) -> {
            score.add(estimate, trial.phases(), step.truth());
            reports.add(estimate.solver());
        });
        return new Stretch(
                score,
                reports.stream().filter(Stretch::isUnsolved).count(),
                reports.stream().mapToInt(SolverReport::atoms).max().orElse(0),
                bytesOf(trial.estimator().checkpoint()));
    }

    private static boolean isUnsolved(SolverReport report) {
        return report.status() != SolverReport.Status.CONVERGED && report.status() != SolverReport.Status.PREDICTED;
    }

    private static long bytesOf(Checkpoint state) {
        long doubles = state.allDoubles().values().stream()
                .mapToLong(values -> values.length)
                .sum();
        long longs = state.allLongs().values().stream()
                .mapToLong(values -> values.length)
                .sum();
        long characters = state.allStrings().values().stream()
                .flatMap(Arrays::stream)
                .mapToLong(String::length)
                .sum();
        return Long.BYTES * (doubles + longs) + characters;
    }
}
