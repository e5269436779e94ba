package io.gridgauge.formats.internal.opendss.constants;

/**
 * The grounded screen around a cable's core, as one equivalent conductor, in metres and per metre.
 *
 * @param strands of a concentric neutral; 0 for a tape
 * @param farads between the core and the screen
 */
public record CableScreen(double ohms, double gmr, double radius, int strands, double farads) {
    private static final double COPPER_TAPE_OHM_METRES = 2.3718e-8;

    /** Strands on a circle just inside the cable's outer diameter. */
    public static CableScreen concentricNeutral(
            int strands, double strandOhms, double strandGmr, double strandDiameter, double diameter, double farads) {
        double radius = (diameter - strandDiameter) / 2;
        double gmr = radius * StrictMath.pow(strands * strandGmr / radius, 1.0 / strands);
        return new CableScreen(strandOhms / strands, gmr, radius, strands, farads);
    }

    public static CableScreen tape(double diameter, double thickness, double lapPercent, double farads) {
        double section = Math.PI * diameter * thickness * Math.sqrt(50 / (100 - lapPercent));
        double radius = (diameter - thickness) / 2;
        return new CableScreen(COPPER_TAPE_OHM_METRES / section, radius, radius, 0, farads);
    }

    /** The capacitance of a tube of insulation. */
    public static double coaxialFarads(double permittivity, double outerDiameter, double thickness) {
        double logRatio = StrictMath.log(outerDiameter / (outerDiameter - 2 * thickness));
        return 2 * Math.PI * LineConstants.VACUUM_PERMITTIVITY * permittivity / logRatio;
    }

    /** The geometric mean distance to a conductor that is that far from the cable's centre. */
    double meanDistance(double fromCentre) {
        return strands == 0
                ? fromCentre
                : fromCentre * StrictMath.pow(1 - StrictMath.pow(radius / fromCentre, strands), 1.0 / strands);
    }
}
