package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transformer of two or more windings, modelled as one single-phase unit for each phase. A regulator is one with a
 * tap range; an open delta or a bank is several. All percentages are on the first winding's kVA.
 *
 * @param reactancesPercent the short-circuit reactance of each pair of windings: 1-2, 1-3, ..., 2-3, ...
 * @param magnetisingPercent the no-load loss and the magnetising current, as a shunt on the second winding
 * @param antiFloatPpm a reactive shunt from the coils' ends to ground, in millionths of the kVA, which settles the
 *     voltage to ground of an ungrounded part
 * @param leading whether the low-voltage side of a delta-wye or wye-delta unit leads by 30°, rather than lags
 * @param taps the tap changer that readings and controls move, if any
 */
public record PhaseTransformer(
        String id,
        List<Winding> windings,
        List<Double> reactancesPercent,
        Complex magnetisingPercent,
        double antiFloatPpm,
        boolean leading,
        @Nullable TapRange taps,
        boolean closed,
        List<Integer> parted)
        implements PhaseBranch {
    private static final int MAX_WINDINGS = 8;

    /**
     * A tap changer. Position 0 is the ratio 1.
     *
     * @param winding the one that it acts on, from 0
     * @param steps between the lowest ratio and the highest
     */
    public record TapRange(int winding, double min, double max, int steps) {
        public TapRange {
            Require.within("the lowest tap", min, 0.05, 20);
            Require.within("the highest tap", max, min + 1e-6, 20);
            Require.within("the number of tap steps", steps, 1, 100_000);
        }

        public double step() {
            return (max - min) / steps;
        }

        public double ratio(double position) {
            return 1 + position * step();
        }

        /** The inverse of {@link #ratio}, without the rounding error that would keep it off a whole number. */
        public double position(double ratio) {
            double position = (ratio - 1) / step();
            return Math.abs(position - Math.rint(position)) < 1e-9 ? Math.rint(position) + 0.0 : position;
        }
    }

    public PhaseTransformer {
        Require.id(id);
        windings = List.copyOf(windings);
        reactancesPercent = List.copyOf(reactancesPercent);
        parted = List.copyOf(parted);
        int count = windings.size();
        Require.that(count >= 2 && count <= MAX_WINDINGS, "a transformer has 2 to " + MAX_WINDINGS + " windings");
        Require.that(
                windings.stream().map(Winding::phases).distinct().count() == 1,
                "all windings must have the same number of phases");
        Require.that(reactancesPercent.size() == count * (count - 1) / 2, "each pair of windings needs a reactance");
        reactancesPercent.forEach(reactance -> Require.finite("the reactance", reactance));
        Require.finite("the magnetising admittance", magnetisingPercent);
        Require.finite("the anti-float shunt", antiFloatPpm);
        Require.that(taps == null || (taps.winding() >= 0 && taps.winding() < count), "the taps are on no winding");
        int wires = windings.stream().mapToInt(each -> each.port().size()).sum();
        Require.that(parted.stream().allMatch(i -> i >= 0 && i < wires), "there is no such wire to open");
        Coils.betweenWindings(windings, reactancesPercent);
    }

    /** A closed transformer without magnetising current or a tap changer. */
    public static PhaseTransformer of(String id, List<Winding> windings, List<Double> reactancesPercent) {
        return new PhaseTransformer(id, windings, reactancesPercent, Complex.ZERO, 1, false, null, true, List.of());
    }

    @Override
    public List<Port> ports() {
        return windings.stream().map(Winding::port).toList();
    }

    public int phases() {
        return windings.get(0).phases();
    }

    /** The position in a winding's port at which the coil of a phase ends. It starts at position {@code phase}. */
    public int coilEnd(int winding, int phase) {
        Winding coils = windings.get(winding);
        int size = coils.port().size();
        return coils.wiring() == Wiring.DELTA && deltaRunsBackwards()
                ? (phase + size - 1) % size
                : coils.wiring().end(phase, size);
    }

    /** The admittance matrix in siemens, over the conductors of all ports. */
    public ComplexMatrix primitive() {
        return Coils.primitive(this);
    }

    /** A coil from a to b leads a by 30°, and one from a to c lags it. The first two windings decide for all. */
    private boolean deltaRunsBackwards() {
        Winding first = windings.get(0);
        Winding second = windings.get(1);
        Winding high = first.kv() >= second.kv() ? first : second;
        return first.wiring() != second.wiring() && (high.wiring() == Wiring.DELTA) != leading;
    }
}
