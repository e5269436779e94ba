package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import java.util.Arrays;
import java.util.List;

/** Derives a transformer's admittance matrix from its short-circuit impedances and the wiring of its coils. */
final class Coils {
    /** A coil with no grounded end always has this much, or the matrix of an ungrounded part would be singular. */
    private static final double LEAST_ANTI_FLOAT_PPM = 0.1;

    private static final double SOLID_GROUND_SIEMENS = 1e6;

    private final int size;
    private final Complex[] siemens;

    private Coils(int size) {
        this.size = size;
        siemens = new Complex[size * size];
        Arrays.fill(siemens, Complex.ZERO);
    }

    /** The admittances between the coils of one phase, per unit of their own rating. */
    static ComplexMatrix betweenWindings(List<Winding> windings, List<Double> reactancesPercent) {
        int count = windings.size();
        ComplexMatrix shorted = ComplexMatrix.of(count, (a, b) -> {
            int low = Math.min(a, b);
            int pair = low * count - low * (low + 1) / 2 + Math.max(a, b) - low - 1;
            double resistance =
                    windings.get(a).resistancePercent() + windings.get(b).resistancePercent();
            return a == b ? Complex.ZERO : new Complex(resistance / 100, reactancesPercent.get(pair) / 100);
        });
        // The impedance matrix of the other windings, with the first as the reference.
        ComplexMatrix others = ComplexMatrix.of(
                        count - 1,
                        (a, b) -> shorted.get(0, a + 1)
                                .plus(shorted.get(0, b + 1))
                                .minus(shorted.get(a + 1, b + 1))
                                .times(0.5))
                .inverse();
        return ComplexMatrix.of(count, (row, column) -> {
            Complex sum = Complex.ZERO;
            for (int a = 1; a < count; a++) {
                for (int b = 1; b < count; b++) {
                    sum = sum.plus(others.get(a - 1, b - 1).times(incidence(a, row) * incidence(b, column)));
                }
            }
            return sum;
        });
    }

    static ComplexMatrix primitive(PhaseTransformer unit) {
        List<Winding> windings = unit.windings();
        int[] first = new int[windings.size() + 1];
        for (int w = 0; w < windings.size(); w++) {
            first[w + 1] = first[w] + windings.get(w).port().size();
        }
        Coils coils = new Coils(first[windings.size()]);
        ComplexMatrix perUnit = betweenWindings(windings, unit.reactancesPercent());
        double mva = windings.get(0).kva() / 1000 / unit.phases();
        for (int a = 0; a < windings.size(); a++) {
            for (int b = 0; b < windings.size(); b++) {
                Complex y = perUnit.get(a, b);
                if (a == 1 && b == 1) {
                    y = y.plus(unit.magnetisingPercent().conjugate().times(0.01));
                }
                y = y.times(mva / (tappedKv(windings.get(a)) * tappedKv(windings.get(b))));
                for (int phase = 0; phase < unit.phases(); phase++) {
                    int endA = first[a] + unit.coilEnd(a, phase);
                    int endB = first[b] + unit.coilEnd(b, phase);
                    coils.add(first[a] + phase, first[b] + phase, y);
                    coils.add(endA, endB, y);
                    coils.add(first[a] + phase, endB, y.times(-1));
                    coils.add(endA, first[b] + phase, y.times(-1));
                }
            }
            coils.ground(unit, a, first[a], mva);
        }
        return ComplexMatrix.of(coils.size, (row, column) -> coils.siemens[row * coils.size + column]);
    }

    private void ground(PhaseTransformer unit, int index, int first, double mva) {
        Winding winding = unit.windings().get(index);
        double ppm = unit.antiFloatPpm();
        if (Math.abs(ppm) < LEAST_ANTI_FLOAT_PPM && !winding.port().conductors().contains(Port.GROUND)) {
            ppm = LEAST_ANTI_FLOAT_PPM;
        }
        Complex leak = new Complex(0, -0.5e-6 * ppm * mva / (winding.coilKv() * winding.coilKv()));
        for (int phase = 0; phase < unit.phases(); phase++) {
            int end = first + unit.coilEnd(index, phase);
            add(first + phase, first + phase, leak);
            add(end, end, leak);
        }
        if (winding.wiring() == Wiring.WYE) {
            int star = first + winding.port().size() - 1;
            Complex ohms = winding.groundingOhms();
            if (ohms == null) {
                add(star, star, leak);
            } else {
                add(
                        star,
                        star,
                        ohms.abs() * SOLID_GROUND_SIEMENS < 1 ? new Complex(SOLID_GROUND_SIEMENS, 0) : ohms.inverse());
            }
        }
    }

    private void add(int row, int column, Complex value) {
        siemens[row * size + column] = siemens[row * size + column].plus(value);
    }

    private static double tappedKv(Winding winding) {
        return winding.coilKv() * winding.tap();
    }

    /** How the voltage of {@code other} against the first winding depends on that of {@code winding}. */
    private static int incidence(int other, int winding) {
        return winding == other ? 1 : winding == 0 ? -1 : 0;
    }
}
