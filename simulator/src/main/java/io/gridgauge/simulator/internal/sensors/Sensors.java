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
 */
public record Sensors(
        Placement placement, double fraction, double noise, double flows, double currents, double angles) {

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
    }

    /** Random readings with 1% noise. */
    public static Sensors atRandom(double fraction) {
        return new Sensors(Placement.RANDOM, fraction, 0.01, 0, 0, 0);
    }

    /** Fixed meters with 1% noise. */
    public static Sensors atFixedBuses(double fraction) {
        return new Sensors(Placement.FIXED, fraction, 0.01, 0, 0, 0);
    }

    public Sensors withNoise(double share) {
        return new Sensors(placement, fraction, share, flows, currents, angles);
    }

    public Sensors withFlows(double share) {
        return new Sensors(placement, fraction, noise, share, currents, angles);
    }

    public Sensors withCurrents(double share) {
        return new Sensors(placement, fraction, noise, flows, share, angles);
    }

    public Sensors withAngles(double share) {
        return new Sensors(placement, fraction, noise, flows, currents, share);
    }

    private static void requireShare(String what, double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new InputException(what + " must be from 0 to 1 (0.3 means 30%), not " + share);
        }
    }
}
