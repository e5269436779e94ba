package io.gridgauge.readings.internal.combining;

/** Merges values of one quantity by inverse variance, and tells whether they agree. */
public final class WeightedMean {
    /** Values agree while there is one that lies within so many sigmas of them all. */
    private static final double AGREEING_SIGMAS = 4;

    private final boolean angles;
    private double first;
    private double weights;
    private double weightedOffsets;
    private double leastSigma = Double.POSITIVE_INFINITY;
    private double highestFloor = Double.NEGATIVE_INFINITY;
    private double lowestCeiling = Double.POSITIVE_INFINITY;
    private int count;

    /** Starts a mean; that of {@code angles} is taken the short way round. */
    public WeightedMean(boolean angles) {
        this.angles = angles;
    }

    public void add(double value, double sigma) {
        first = count++ == 0 ? value : first;
        double offset = angles ? Math.IEEEremainder(value - first, 2 * Math.PI) : value - first;
        weights += 1 / (sigma * sigma);
        weightedOffsets += offset / (sigma * sigma);
        leastSigma = Math.min(leastSigma, sigma);
        highestFloor = Math.max(highestFloor, offset - AGREEING_SIGMAS * sigma);
        lowestCeiling = Math.min(lowestCeiling, offset + AGREEING_SIGMAS * sigma);
    }

    public int count() {
        return count;
    }

    public double value() {
        return first + weightedOffsets / weights;
    }

    /** The sigma of the mean of different meters, whose errors are independent. */
    public double sigma() {
        return count == 1 ? leastSigma : 1 / Math.sqrt(weights);
    }

    /** The sigma of the mean of one meter's samples. Most of a meter's error is steady, so no mean removes it. */
    public double sigmaOfOneMeter() {
        return leastSigma;
    }

    public boolean agrees() {
        return highestFloor <= lowestCeiling;
    }
}
