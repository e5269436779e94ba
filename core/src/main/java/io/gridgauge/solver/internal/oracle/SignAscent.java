package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Signs;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;

/** One climb of {@link AlternatingOracle}, in arrays that are reused and may be longer than the shape. */
final class SignAscent {
    private static final int MAX_ROUNDS = 8;

    /** The start of a climb, and then its result. */
    double[] times = {};

    double[] quantities = {};
    private double[] sites = {};
    private double[] pattern = {};
    /** The direction contracted with the time signs, and with the pattern. Both are updated as signs flip. */
    private double[] overTime = {};

    private double[] overPattern = {};
    private int[] flipped = {};
    private Shape shape = new Shape(1, 1, 1);

    void prepare(Shape next) {
        shape = next;
        times = Vectors.atLeast(times, shape.times());
        quantities = Vectors.atLeast(quantities, shape.quantities());
        sites = Vectors.atLeast(sites, shape.sites());
        pattern = Vectors.atLeast(pattern, shape.sliceSize());
        overTime = Vectors.atLeast(overTime, shape.sliceSize());
        overPattern = Vectors.atLeast(overPattern, shape.times());
        flipped = flipped.length >= shape.sliceSize() ? flipped : new int[shape.sliceSize()];
    }

    /** Returns the score that it reaches. */
    double climb(double[][] direction) {
        Arrays.fill(pattern, 0, shape.sliceSize(), 0);
        Arrays.fill(overTime, 0, shape.sliceSize(), 0);
        Vectors.addRows(overTime, shape.sliceSize(), times, direction, shape.times());
        for (int round = 0; round < MAX_ROUNDS; round++) {
            chooseSites();
            chooseQuantities();
            if (!updatePattern(direction) || !chooseTimes(direction)) {
                break;
            }
        }
        return Vectors.dot(times, overPattern, shape.times());
    }

    Atom atom() {
        return Atom.ofSigns(shape, times, quantities, sites);
    }

    private void chooseSites() {
        int count = shape.sites();
        Arrays.fill(sites, 0, count, 0);
        for (int n = 0, i = 0; n < shape.quantities(); n++) {
            for (int m = 0; m < count; m++) {
                sites[m] += quantities[n] * overTime[i++];
            }
        }
        for (int m = 0; m < count; m++) {
            sites[m] = Math.copySign(1, sites[m]);
        }
    }

    private void chooseQuantities() {
        for (int n = 0, i = 0; n < shape.quantities(); n++) {
            double sum = 0;
            for (int m = 0; m < shape.sites(); m++) {
                sum += sites[m] * overTime[i++];
            }
            quantities[n] = Signs.of(sum);
        }
    }

    /** Returns whether the pattern changed. */
    private boolean updatePattern(double[][] direction) {
        int count = 0;
        for (int n = 0, i = 0; n < shape.quantities(); n++) {
            for (int m = 0; m < shape.sites(); m++, i++) {
                double sign = quantities[n] * sites[m];
                flipped[count] = i;
                count += sign == pattern[i] ? 0 : 1;
                pattern[i] = sign;
            }
        }
        if (count > shape.sliceSize() / 3) {
            for (int t = 0; t < shape.times(); t++) {
                overPattern[t] = Vectors.dot(direction[t], pattern, shape.sliceSize());
            }
        } else if (count > 0) {
            addFlips(direction, count);
        }
        return count > 0;
    }

    private void addFlips(double[][] direction, int count) {
        for (int t = 0; t < shape.times(); t++) {
            double[] slice = direction[t];
            double sum = 0;
            for (int f = 0; f < count; f++) {
                sum += pattern[flipped[f]] * slice[flipped[f]];
            }
            overPattern[t] += 2 * sum;
        }
    }

    /** Returns whether any sign changed. */
    private boolean chooseTimes(double[][] direction) {
        boolean changed = false;
        for (int t = 0; t < shape.times(); t++) {
            if (times[t] * overPattern[t] < 0) {
                times[t] = -times[t];
                Vectors.add(overTime, 2 * times[t], direction[t], shape.sliceSize());
                changed = true;
            }
        }
        return changed;
    }
}
