package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import java.util.List;

/**
 * A line, cable, switch or series impedance with any number of coupled conductors.
 *
 * @param ohms the series impedance of the whole length; zero for an ideal switch
 * @param siemens the shunt admittance of the whole length, half of which is at each end
 * @param amperes the rating of each conductor; 0 for none
 */
public record PhaseLine(
        String id,
        Port from,
        Port to,
        ComplexMatrix ohms,
        ComplexMatrix siemens,
        double amperes,
        boolean isSwitch,
        boolean closed,
        List<Integer> parted)
        implements PhaseBranch {
    /** An impedance below this is none at all. */
    public static final double LEAST_OHMS = 1e-12;

    public PhaseLine {
        Require.id(id);
        Require.that(
                from.size() == to.size() && ohms.size() == from.size() && siemens.size() == from.size(),
                "both ends and the matrices must have the same number of conductors");
        Require.finite("the impedance", ohms.largest());
        Require.finite("the shunt admittance", siemens.largest());
        Require.notNegative("the rated current", amperes);
        parted = List.copyOf(parted);
        Require.that(parted.stream().allMatch(i -> i >= 0 && i < 2 * from.size()), "there is no such wire to open");
        admittance(ohms);
    }

    /** A closed line with neither charging nor a rating. */
    public static PhaseLine of(String id, Port from, Port to, ComplexMatrix ohms) {
        ComplexMatrix none = ComplexMatrix.diagonal(ohms.size(), Complex.ZERO);
        return new PhaseLine(id, from, to, ohms, none, 0, false, true, List.of());
    }

    @Override
    public List<Port> ports() {
        return List.of(from, to);
    }

    /** The admittance matrix in siemens, over the conductors of both ends. */
    public ComplexMatrix primitive() {
        int n = from.size();
        ComplexMatrix series = admittance(ohms);
        return ComplexMatrix.of(
                2 * n,
                (row, column) -> row / n == column / n
                        ? series.get(row % n, column % n)
                                .plus(siemens.get(row % n, column % n).times(0.5))
                        : series.get(row % n, column % n).times(-1));
    }

    static ComplexMatrix admittance(ComplexMatrix ohms) {
        return ohms.largest() < LEAST_OHMS
                ? ComplexMatrix.diagonal(ohms.size(), new Complex(1 / LEAST_OHMS, 0))
                : ohms.inverse();
    }
}
