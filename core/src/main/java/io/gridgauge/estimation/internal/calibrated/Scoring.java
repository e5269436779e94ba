package io.gridgauge.estimation.internal.calibrated;

import java.util.Arrays;

/**
 * Parameters that tune themselves by Fisher scoring: each moves by the score of the newest likelihood, divided by the
 * information gathered so far. That information is capped, so that a parameter never stops listening.
 */
final class Scoring {
    /** A residual counts for no more than this squared size, for loads have heavy tails. */
    static final double WILDEST = 25;

    /** The largest move in one update. */
    private static final double MAX_MOVE = 0.5;

    final double[] value;
    final double[] information;

    private final double[] score;
    private final double[] fresh;
    private final double mostInformation;

    Scoring(double[] start, double startInformation, double mostInformation) {
        value = start.clone();
        information = new double[start.length];
        score = new double[start.length];
        fresh = new double[start.length];
        this.mostInformation = mostInformation;
        Arrays.fill(information, startInformation);
    }

    /** Gathers evidence for the next move. */
    void add(int parameter, double moreScore, double moreInformation) {
        score[parameter] += moreScore;
        fresh[parameter] += moreInformation;
    }

    /** Moves a parameter whose scores were taken by its own value. */
    void shift(int parameter, double lowest, double highest) {
        value[parameter] = Math.max(lowest, Math.min(highest, value[parameter] + move(parameter)));
    }

    /** Moves a positive parameter whose scores were taken by its logarithm. */
    void scale(int parameter, double lowest, double highest) {
        double move = move(parameter);
        value[parameter] = Math.max(lowest, Math.min(highest, value[parameter] * (2 + move) / (2 - move)));
    }

    private double move(int parameter) {
        double total = information[parameter] + fresh[parameter];
        double move = score[parameter] / total;
        information[parameter] = Math.min(total, mostInformation);
        score[parameter] = 0;
        fresh[parameter] = 0;
        return Math.max(-MAX_MOVE, Math.min(MAX_MOVE, move));
    }

    double[] toArray() {
        return Packing.join(value, information);
    }

    void restore(double[] saved) {
        Packing.split(saved, value, information);
    }
}
