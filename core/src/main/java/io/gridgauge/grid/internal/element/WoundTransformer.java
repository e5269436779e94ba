package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.model.PhaseTransformer;

/** A transformer given by its windings. */
final class WoundTransformer extends Element {
    private final PhaseTransformer unit;
    private final Bases bases;

    /** For each phase, the wires at both ends of all its coils. */
    private final int[][] coilWires;

    WoundTransformer(PhaseTransformer unit, Bases bases) {
        super(bases.terminals(unit.ports()));
        this.unit = unit;
        this.bases = bases;
        coilWires = new int[unit.phases()][2 * unit.windings().size()];
        int first = 0;
        for (int winding = 0; winding < unit.windings().size(); winding++) {
            for (int phase = 0; phase < coilWires.length; phase++) {
                coilWires[phase][2 * winding] = first + phase;
                coilWires[phase][2 * winding + 1] = first + unit.coilEnd(winding, phase);
            }
            first += unit.windings().get(winding).port().size();
        }
    }

    @Override
    public void paths(double tap, WirePairs pairs) {
        for (int[] wires : coilWires) {
            for (int i = 0; i < wires.length; i++) {
                for (int j = 0; j < i; j++) {
                    pairs.accept(wires[j], wires[i]);
                }
            }
        }
    }

    @Override
    Primitive matrix(double tap, Correction correction, long open, boolean fused) {
        PhaseTransformer corrected = correction.applyTo(unit, bases.network().baseMva(), true, tap);
        return opened(bases.perUnit(corrected.primitive(), unit.ports()), open);
    }
}
