package io.gridgauge.grid.internal.model;

/**
 * Voltages to ground behind an impedance. The conductors of its port lag one another by equal shares of a turn.
 *
 * @param phaseKv the magnitude of each voltage
 * @param angleDeg of the first conductor's
 */
public record PhaseSource(String id, Port port, double phaseKv, double angleDeg, ComplexMatrix ohms) {
    public PhaseSource {
        Require.id(id);
        Require.that(!port.conductors().contains(Port.GROUND), "a source must not be shorted to ground");
        Require.within("the source's voltage in kV", phaseKv, 1e-4, 1e4);
        Require.within("the source's angle in degrees", angleDeg, -3600, 3600);
        Require.that(ohms.size() == port.size(), "the matrix must have a row for each conductor");
        Require.finite("the impedance", ohms.largest());
        PhaseLine.admittance(ohms);
    }

    public double angleRad(int position) {
        return Math.toRadians(angleDeg - 360.0 * position / port.size());
    }
}
