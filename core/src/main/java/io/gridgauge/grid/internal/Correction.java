package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.Winding;
import java.util.ArrayList;
import java.util.List;

/**
 * How a branch differs from its file.
 *
 * @param impedance a factor on its series impedance
 * @param ratio a factor on a transformer's turns ratio, from over to
 * @param shunt a transformer's further magnetising admittance: per unit, of all phases together, on the secondary
 */
public record Correction(double impedance, double ratio, Complex shunt) {
    public static final Correction NONE = new Correction(1, 1, Complex.ZERO);

    public boolean isNone() {
        return impedance == 1 && ratio == 1 && shunt.isZero();
    }

    public Branch applyTo(Branch branch) {
        return isNone() ? branch : applyTo(branch, branch.closed(), Double.NaN);
    }

    public SequenceBranch applyTo(SequenceBranch branch) {
        // Between a grounded wye and a delta, the shunts are the windings' own impedance.
        double shunts =
                branch.zeroSeries().isZero() && branch.positive() instanceof Branch.Transformer ? 1 / impedance : 1;
        return new SequenceBranch(
                applyTo(branch.positive()),
                branch.zeroSeries().times(1 / impedance),
                branch.zeroFromShunt().times(shunts),
                branch.zeroToShunt().times(shunts));
    }

    /** The corrected branch in the given state; a tap of NaN stays where it is. */
    Branch applyTo(Branch branch, boolean closed, double tap) {
        PiSection old = branch.section();
        PiSection section = new PiSection(
                old.series().times(impedance),
                old.reverseSeries().times(impedance),
                old.fromShunt(),
                branch instanceof Branch.Transformer ? old.toShunt().plus(shunt) : old.toShunt());
        if (branch instanceof Branch.Transformer t) {
            TapChanger changer = t.tapChanger();
            return new Branch.Transformer(
                    t.id(),
                    t.from(),
                    t.to(),
                    section,
                    t.rating(),
                    closed,
                    t.fromRatio() * ratio,
                    t.toRatio(),
                    t.shiftDeg(),
                    changer == null ? null : applyTo(changer, tap));
        }
        return branch instanceof Branch.Switch
                ? new Branch.Switch(branch.id(), branch.from(), branch.to(), section, branch.rating(), closed)
                : new Branch.Line(branch.id(), branch.from(), branch.to(), section, branch.rating(), closed);
    }

    /** The corrected transformer in the given state. */
    public PhaseTransformer applyTo(PhaseTransformer unit, double baseMva, boolean closed, double tap) {
        PhaseTransformer.TapRange taps = unit.taps();
        List<Winding> windings = new ArrayList<>();
        for (Winding old : unit.windings()) {
            boolean moved = taps != null && taps.winding() == windings.size() && taps.position(old.tap()) != tap;
            windings.add(new Winding(
                    old.port(),
                    old.wiring(),
                    windings.isEmpty() ? old.kv() * ratio : old.kv(),
                    old.kva(),
                    old.resistancePercent() * impedance,
                    (taps != null && moved) ? taps.ratio(tap) : old.tap(),
                    old.groundingOhms()));
        }
        // Which side leads is stated for the one of lower voltage, and that may have become the other.
        boolean sidesSwapped = stepsDown(windings) != stepsDown(unit.windings());
        return new PhaseTransformer(
                unit.id(),
                windings,
                unit.reactancesPercent().stream().map(x -> x * impedance).toList(),
                unit.magnetisingPercent()
                        .plus(shunt.conjugate()
                                .times(1e5 * baseMva / windings.get(0).kva())),
                unit.antiFloatPpm(),
                unit.leading() != sidesSwapped,
                taps,
                closed,
                unit.parted());
    }

    private static boolean stepsDown(List<Winding> windings) {
        return windings.get(0).kv() >= windings.get(1).kv();
    }

    private TapChanger applyTo(TapChanger old, double tap) {
        return new TapChanger(
                old.end(),
                Double.isNaN(tap) ? old.position() : tap,
                old.neutral(),
                old.min(),
                old.max(),
                old.stepPercent(),
                old.stepDeg(),
                old.table().stream()
                        .map(row -> new TapChanger.Step(
                                row.position(), row.factor(), row.series().times(impedance)))
                        .toList());
    }
}
