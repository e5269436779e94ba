package io.gridgauge.formats.internal.opendss.constants;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The matrices of one metre of line, with a row for each conductor that is kept. Cable screens, and the conductors that
 * are not kept, are taken to be grounded all along.
 */
public record LineConstants(ComplexMatrix ohms, ComplexMatrix siemens) {
    static final double VACUUM_PERMITTIVITY = 8.854e-12;
    static final double VACUUM_PERMEABILITY = 4e-7 * Math.PI;

    /** Beyond this argument the ratio of the Bessel functions is taken as 1. */
    private static final double THIN_SKIN = 35;

    /** A conductor's core, or the screen around it. */
    private record Wire(PlacedConductor conductor, @Nullable CableScreen screen) {}

    public static LineConstants of(
            List<PlacedConductor> conductors, int kept, EarthModel earth, double hertz, double earthOhmMetres) {
        requireApart(conductors);
        List<Wire> wires = new ArrayList<>();
        conductors.forEach(each -> wires.add(new Wire(each, null)));
        conductors.stream()
                .filter(each -> each.screen() != null)
                .forEach(each -> wires.add(new Wire(each, each.screen())));
        Complex perLog = new Complex(0, hertz * VACUUM_PERMEABILITY);
        ComplexMatrix ohms = ComplexMatrix.of(wires.size(), (row, column) -> {
            Wire a = wires.get(Math.min(row, column));
            Wire b = wires.get(Math.max(row, column));
            Complex logRatio = earth.logDistance(a.conductor, b.conductor, hertz, earthOhmMetres)
                    .minus(new Complex(StrictMath.log(row == column ? gmr(a) : meanDistance(a, b)), 0));
            return perLog.times(logRatio).plus(new Complex(row == column ? resistance(a, earth, hertz) : 0, 0));
        });
        ComplexMatrix farads = wires.size() > conductors.size() ? cableFarads(conductors) : overheadFarads(conductors);
        Complex jOmega = new Complex(0, 2 * Math.PI * hertz);
        return new LineConstants(
                ohms.reduced(kept),
                ComplexMatrix.of(kept, (row, column) -> farads.get(row, column).times(jOmega)));
    }

    private static void requireApart(List<PlacedConductor> conductors) {
        for (int i = 0; i < conductors.size(); i++) {
            for (int j = 0; j < i; j++) {
                PlacedConductor a = conductors.get(i);
                PlacedConductor b = conductors.get(j);
                if (a.distanceTo(b) < 0.999 * (outerRadius(a) + outerRadius(b))) {
                    throw new InputException("conductors " + (j + 1) + " and " + (i + 1) + " overlap");
                }
            }
        }
    }

    private static double outerRadius(PlacedConductor conductor) {
        return conductor.screen() == null
                ? conductor.radius()
                : conductor.screen().radius();
    }

    private static double gmr(Wire wire) {
        return wire.screen == null ? wire.conductor.gmr() : wire.screen.gmr();
    }

    /** Of two wires, of which a screen comes second. */
    private static double meanDistance(Wire first, Wire second) {
        double centres = first.conductor.distanceTo(second.conductor);
        if (second.screen == null || first.screen != null) {
            return centres;
        }
        return centres == 0 ? second.screen.radius() : second.screen.meanDistance(centres);
    }

    /** With Deri's earth OpenDSS works out the skin effect of a solid round conductor, and with Carson's it does not. */
    private static double resistance(Wire wire, EarthModel earth, double hertz) {
        if (wire.screen != null) {
            return wire.screen.ohms();
        }
        double dc = wire.conductor.dcOhms();
        if (earth != EarthModel.DERI || dc == 0) {
            return wire.conductor.acOhms();
        }
        Complex argument = new Complex(1, 1).times(Math.sqrt(hertz * VACUUM_PERMEABILITY / dc));
        Complex ratio =
                argument.abs() > THIN_SKIN ? Complex.ONE : besselI(0, argument).over(besselI(1, argument));
        return argument.times(ratio).re() * dc / 2;
    }

    /** The modified Bessel function of order 0 or 1, by its power series. */
    private static Complex besselI(int order, Complex z) {
        Complex quarterSquare = z.times(z).times(0.25);
        Complex term = order == 0 ? Complex.ONE : z.times(0.5);
        Complex sum = term;
        for (int k = 1; term.abs() > 1e-17 * sum.abs(); k++) {
            term = term.times(quarterSquare).times(1.0 / (k * (k + order)));
            sum = sum.plus(term);
        }
        return sum;
    }

    /** A core sees only its own screen. */
    private static ComplexMatrix cableFarads(List<PlacedConductor> conductors) {
        return ComplexMatrix.of(conductors.size(), (row, column) -> {
            CableScreen screen = conductors.get(row).screen();
            return row == column && screen != null ? new Complex(screen.farads(), 0) : Complex.ZERO;
        });
    }

    /** The inverse of the potential coefficients, by the method of images. */
    private static ComplexMatrix overheadFarads(List<PlacedConductor> conductors) {
        if (conductors.stream().anyMatch(each -> each.height() <= each.radius())) {
            throw new InputException("a bare conductor needs a height above the ground");
        }
        return ComplexMatrix.of(conductors.size(), (row, column) -> {
                    PlacedConductor a = conductors.get(row);
                    PlacedConductor b = conductors.get(column);
                    double distance = row == column ? a.radius() : a.distanceTo(b);
                    return new Complex(StrictMath.log(a.distanceToImageOf(b) / distance), 0);
                })
                .inverse()
                .times(2 * Math.PI * VACUUM_PERMITTIVITY);
    }
}
