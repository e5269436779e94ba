package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseLine;
import java.util.stream.IntStream;

/** A pi section of any number of coupled conductors. */
final class CoupledLine extends Element {
    private final ComplexMatrix series;
    private final ComplexMatrix shunt;

    /** The per-unit value of one siemens within the from end, between the ends, and within the to end. */
    private final double[] scale;

    private final boolean negligible;

    CoupledLine(PhaseLine line, Bases bases) {
        super(bases.terminals(line.ports()));
        series = bases.siemens(line.ohms(), line.from());
        shunt = line.siemens();
        double from = bases.ohms(line.from());
        double to = bases.ohms(line.to());
        scale = new double[] {from, from == to ? from : Math.sqrt(from * to), to};
        int n = series.size();
        negligible = from == to
                && line.ohms().largest() <= bases.negligible() * from
                && IntStream.range(0, n).allMatch(i -> (terminal[i] < 0) == (terminal[i + n] < 0));
    }

    @Override
    public boolean negligible(double setting) {
        return negligible;
    }

    @Override
    Primitive matrix(double setting, Correction correction, long open, boolean fused) {
        int n = series.size();
        double factor = fused ? 0 : 1 / correction.impedance();
        ComplexMatrix closed = ComplexMatrix.of(2 * n, (row, column) -> {
            Complex y = series.get(row % n, column % n).times(factor);
            return row / n == column / n
                    ? y.plus(shunt.get(row % n, column % n).times(0.5)).times(scale[2 * (row / n)])
                    : y.times(-scale[1]);
        });
        return opened(closed, open);
    }
}
