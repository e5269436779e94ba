package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import java.util.function.IntFunction;

/** An admittance at one bus that depends on how many steps are in. */
final class SteppedShunt extends Element {
    private final IntFunction<ComplexMatrix> perUnit;

    SteppedShunt(int[] terminal, IntFunction<ComplexMatrix> perUnit) {
        super(terminal);
        this.perUnit = perUnit;
    }

    @Override
    public void paths(double steps, WirePairs pairs) {
        if (terminal.length > 1) {
            Primitive matrix = primitive(steps, Correction.NONE, 0, false);
            for (int i = 0; i < terminal.length; i++) {
                for (int j = 0; j < i; j++) {
                    if (!matrix.get(i, j).isZero()) {
                        pairs.accept(j, i);
                    }
                }
            }
        }
    }

    @Override
    Primitive matrix(double steps, Correction correction, long open, boolean fused) {
        return opened(perUnit.apply((int) steps), open);
    }
}
