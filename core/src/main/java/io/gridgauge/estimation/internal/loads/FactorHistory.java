package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;

/** The demand and the sun of the steps that late readings can still reach. */
final class FactorHistory {
    /** By factor, a ring by step. NaN where a step was not estimated. */
    private final float[][] rings;

    private long newest = Long.MIN_VALUE;

    FactorHistory(int capacity) {
        rings = new float[Activity.FACTORS][capacity + capacity % 2];
    }

    /** How many steps lie between the last one and this; 1 if there was none. */
    long stepsUntil(long step) {
        return newest == Long.MIN_VALUE ? 1 : Math.max(1, step - newest);
    }

    void add(long step, Activity activity) {
        for (int f = 0; f < rings.length; f++) {
            if (step != newest + 1) {
                Arrays.fill(rings[f], Float.NaN);
            }
            rings[f][Math.floorMod(step, rings[f].length)] = (float) activity.value(f);
        }
        newest = step;
    }

    long age(long step) {
        return newest - step;
    }

    /** NaN if the step is not known. */
    double value(int factor, long step) {
        boolean kept = step <= newest && age(step) < rings[factor].length;
        return kept ? rings[factor][Math.floorMod(step, rings[factor].length)] : Double.NaN;
    }

    /** Takes over the steps of another, as far as there is room. */
    void inherit(FactorHistory old) {
        newest = old.newest;
        for (int f = 0; newest != Long.MIN_VALUE && f < rings.length; f++) {
            for (long step = newest; age(step) < rings[f].length; step--) {
                rings[f][Math.floorMod(step, rings[f].length)] = (float) old.value(f, step);
            }
        }
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs("newest", newest);
        checkpoint.putLongs("rings", Packing.pairs(rings));
    }

    /** Version 1 listed the steps of the window, oldest first. */
    void restore(Checkpoint checkpoint) {
        newest = checkpoint.getLong("newest");
        if (checkpoint.version() >= 2) {
            Packing.unpair(checkpoint.getLongs("rings"), rings);
            return;
        }
        for (int f = 0; f < rings.length; f++) {
            double[] values = checkpoint.getDoubles(f == Activity.DEMAND ? "demand" : "sun");
            Arrays.fill(rings[f], Float.NaN);
            for (int age = 0; age < Math.min(values.length, rings[f].length); age++) {
                rings[f][Math.floorMod(newest - age, rings[f].length)] = (float) values[values.length - 1 - age];
            }
            newest = values.length == 0 ? Long.MIN_VALUE : newest;
        }
    }
}
