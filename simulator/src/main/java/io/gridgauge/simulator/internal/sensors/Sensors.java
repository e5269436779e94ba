package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.InputException;

/**
 * A feeder's instruments. Flow, current and angle sensors stay in their places and report in every step.
 *
 * @param fraction the fraction of available data (FAD): the share of the buses' |v|, p and q that is read
 * @param noise a reading's standard deviation, as a share of its value
 * @param flows the share of branches whose p and q are read at the from end
 * @param currents the share of branches whose current is read at the from end
 * @param angles the share of buses whose voltage angle is read
 * @param voltageNoise the same as {@code noise}, for voltage magnitudes
 * @param samples how often a live sensor is read in a step
 * @param smartMeters the share of loaded buses whose |v|, p and q, where not read live, arrive the next morning
 * @param totals the share of a multi-phase feeder's meters that give only the mean voltage or current and the total
 *     power
 */
public record Sensors(
        Placement placement,
        double fraction,
        double noise,
        double flows,
        double currents,
        double angles,
        double voltageNoise,
        int samples,
        double smartMeters,
        double totals) {
    private static final int MOST_SAMPLES = 1000;

    /** Which of the buses' values make up the available fraction. */
    public enum Placement {
        /** Each value is read or not by chance, anew in every step, as in the paper. */
        RANDOM,
        /** Some buses, the sources first, have a meter that always reports; the others are never read. */
        FIXED
    }

    public Sensors {
        requireShare("the fraction of available data", fraction);
        requireShare("the noise", noise);
        requireShare("the share of flow sensors", flows);
        requireShare("the share of current sensors", currents);
        requireShare("the share of angle sensors", angles);
        requireShare("the voltage noise", voltageNoise);
        requireShare("the share of smart meters", smartMeters);
        requireShare("the share of meters that give totals", totals);
        if (samples < 1 || samples > MOST_SAMPLES) {
            throw new InputException("the samples in a step must be from 1 to " + MOST_SAMPLES + ", not " + samples);
        }
    }

    /** Random readings with 1% noise. */
    public static Sensors atRandom(double fraction) {
        return new Sensors(Placement.RANDOM, fraction, 0.01, 0, 0, 0, 0.01, 1, 0, 0);
    }

    /** Fixed meters with 1% noise. */
    public static Sensors atFixedBuses(double fraction) {
        return new Sensors(Placement.FIXED, fraction, 0.01, 0, 0, 0, 0.01, 1, 0, 0);
    }

    /** Sets the noise of every sensor, voltmeters included. */
    public Sensors withNoise(double share) {
        return new Sensors(placement, fraction, share, flows, currents, angles, share, samples, smartMeters, totals);
    }

    public Sensors withFlows(double share) {
        return new Sensors(
                placement, fraction, noise, share, currents, angles, voltageNoise, samples, smartMeters, totals);
    }

    public Sensors withCurrents(double share) {
        return new Sensors(
                placement, fraction, noise, flows, share, angles, voltageNoise, samples, smartMeters, totals);
    }

    public Sensors withAngles(double share) {
        return new Sensors(
                placement, fraction, noise, flows, currents, share, voltageNoise, samples, smartMeters, totals);
    }

    public Sensors withVoltageNoise(double share) {
        return new Sensors(placement, fraction, noise, flows, currents, angles, share, samples, smartMeters, totals);
    }

    public Sensors withSamples(int count) {
        return new Sensors(
                placement, fraction, noise, flows, currents, angles, voltageNoise, count, smartMeters, totals);
    }

    public Sensors withSmartMeters(double share) {
        return new Sensors(placement, fraction, noise, flows, currents, angles, voltageNoise, samples, share, totals);
    }

    public Sensors withTotals(double share) {
        return new Sensors(
                placement, fraction, noise, flows, currents, angles, voltageNoise, samples, smartMeters, share);
    }

    private static void requireShare(String what, double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new InputException(what + " must be from 0 to 1 (0.3 means 30%), not " + share);
        }
    }
}
