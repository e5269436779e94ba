package io.gridgauge.cli.internal.bench;

import io.gridgauge.estimation.SolverReport;

/** An endless supply of steps to time. */
interface TimedWork {
    String FEEDER = "f1";

    /** Simulates the next steps' input, and returns the work of estimating them, which alone is timed. */
    Runnable prepare(int steps);

    /** A step that gives up early would flatter the figures. */
    static void requireSolved(SolverReport report) {
        if (report.status() == SolverReport.Status.FAILED || report.status() == SolverReport.Status.UNOBSERVABLE) {
            throw new IllegalStateException("a timed step ended as " + report.status());
        }
    }
}
