package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.Arrays;

/**
 * Parameters that tune themselves by Fisher scoring: each moves by the score of the newest likelihood, divided by the
 * information gathered so far. That information is capped, so that a parameter never stops listening.
 */
public final class FisherScoring {
    public final double[] value;
    public final double[] information;

    private final double[] score;
    private final double[] fresh;
    private final double mostInformation;

    public FisherScoring(double[] start, Tuning.Rate rate) {
        value = start.clone();
        information = new double[start.length];
        score = new double[start.length];
        fresh = new double[start.length];
        mostInformation = rate.most();
        Arrays.fill(information, rate.start());
    }

    /** Gathers evidence for the next move. */
    public void add(int parameter, double moreScore, double moreInformation) {
        score[parameter] += moreScore;
        fresh[parameter] += moreInformation;
    }

    /** Moves a parameter whose scores were taken by its own value. */
    public void shift(int parameter, double lowest, double highest) {
        value[parameter] = Math.max(lowest, Math.min(highest, value[parameter] + move(parameter)));
    }

    /** Moves a positive parameter whose scores were taken by its logarithm. */
    public void scale(int parameter, double lowest, double highest) {
        double move = move(parameter);
        value[parameter] = Math.max(lowest, Math.min(highest, value[parameter] * (2 + move) / (2 - move)));
    }

    private double move(int parameter) {
        double total = information[parameter] + fresh[parameter];
        double move = score[parameter] / total;
        information[parameter] = Math.min(total, mostInformation);
        score[parameter] = 0;
        fresh[parameter] = 0;
        return Math.max(-Tuning.Rates.LARGEST_MOVE, Math.min(Tuning.Rates.LARGEST_MOVE, move));
    }

    public double[] toArray() {
        return Packing.join(value, information);
    }

    public void restore(double[] saved) {
        Packing.split(saved, value, information);
    }
}
