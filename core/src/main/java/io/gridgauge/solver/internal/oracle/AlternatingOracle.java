package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.Shape;
import io.gridgauge.solver.internal.atoms.Atom;
import io.gridgauge.solver.internal.atoms.Signs;
import io.gridgauge.solver.internal.atoms.Vectors;
import java.util.Arrays;

/**
 * Alternating maximisation: from a random start, each factor in turn takes the signs of its contraction with the other
 * two. It is quick and usually good, and proves nothing.
 */
public final class AlternatingOracle {
    private static final int MAX_ROUNDS = 8;

    /** Before it gives up on a target, the search tries this many times its usual starts. */
    private static final int PERSISTENCE = 3;

    private final int starts;
    private final double[] times;
    private final double[] quantities;
    private final double[] sites;
    private final double[] pattern;

    /** The direction contracted with the time signs, and with the pattern. Both are updated as signs flip. */
    private final double[] overTime;

    private final double[] overPattern;
    private final double[] siteSums;
    private final int[] flipped;

    /** SplitMix64's whole state; the JDK's generators do not give theirs up for a checkpoint. */
    public long randomState;

    public AlternatingOracle(Shape shape, int starts, long seed) {
        this.starts = starts;
        randomState = seed;
        times = new double[shape.times()];
        quantities = new double[shape.quantities()];
        sites = new double[shape.sites()];
        pattern = new double[shape.sliceSize()];
        overTime = new double[shape.sliceSize()];
        overPattern = new double[shape.times()];
        siteSums = new double[shape.sites()];
        flipped = new int[shape.sliceSize()];
    }

    Separation search(double[][] direction, double target) {
        double best = climb(direction);
        Atom vertex = Atom.ofSigns(times, quantities, sites);
        for (int start = 1; start < (best < target ? PERSISTENCE * starts : starts); start++) {
            double score = climb(direction);
            if (score > best) {
                best = score;
                vertex = Atom.ofSigns(times, quantities, sites);
            }
        }
        return new Separation(vertex, best, Double.POSITIVE_INFINITY);
    }

    private double climb(double[][] direction) {
        randomise(times);
        randomise(quantities);
        Arrays.fill(pattern, 0);
        Arrays.fill(overTime, 0);
        Vectors.addRows(overTime, overTime.length, times, direction, times.length);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            chooseSites();
            chooseQuantities();
            if (!updatePattern(direction) || !chooseTimes(direction)) {
                break;
            }
        }
        return Vectors.dot(times, overPattern);
    }

    private void chooseSites() {
        Arrays.fill(siteSums, 0);
        for (int n = 0, i = 0; n < quantities.length; n++) {
            for (int m = 0; m < sites.length; m++) {
                siteSums[m] += quantities[n] * overTime[i++];
            }
        }
        for (int m = 0; m < sites.length; m++) {
            sites[m] = Math.copySign(1, siteSums[m]);
        }
    }

    private void chooseQuantities() {
        for (int n = 0, i = 0; n < quantities.length; n++) {
            double sum = 0;
            for (double site : sites) {
                sum += site * overTime[i++];
            }
            quantities[n] = Signs.of(sum);
        }
    }

    /** Returns whether the pattern changed. */
    private boolean updatePattern(double[][] direction) {
        int count = 0;
        for (int n = 0, i = 0; n < quantities.length; n++) {
            for (int m = 0; m < sites.length; m++, i++) {
                double sign = quantities[n] * sites[m];
                flipped[count] = i;
                count += sign == pattern[i] ? 0 : 1;
                pattern[i] = sign;
            }
        }
        if (count > pattern.length / 3) {
            Arrays.setAll(overPattern, t -> Vectors.dot(direction[t], pattern));
        } else {
            addFlips(direction, count);
        }
        return count > 0;
    }

    private void addFlips(double[][] direction, int count) {
        for (int t = 0; t < times.length; t++) {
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
        for (int t = 0; t < times.length; t++) {
            if (times[t] * overPattern[t] < 0) {
                times[t] = -times[t];
                Vectors.add(overTime, 2 * times[t], direction[t]);
                changed = true;
            }
        }
        return changed;
    }

    private void randomise(double[] signs) {
        long bits = 0;
        for (int i = 0; i < signs.length; i++) {
            bits = i % 64 == 0 ? nextRandom() : bits >>> 1;
            signs[i] = 1 - 2 * (int) (bits & 1);
        }
    }

    private long nextRandom() {
        randomState += 0x9E3779B97F4A7C15L;
        long z = (randomState ^ randomState >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }
}
