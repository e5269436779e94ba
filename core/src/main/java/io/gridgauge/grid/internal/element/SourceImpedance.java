package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseSource;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The impedances of all multi-phase sources at one bus: from the inner terminals to the bus's own. */
final class SourceImpedance extends Element {
    private final ComplexMatrix series;

    SourceImpedance(int bus, List<PhaseSource> sources, Bases bases) {
        super(wires(bus, sources, bases.terminals()));
        int n = terminal.length / 2;
        Complex[] entries = new Complex[n * n];
        Arrays.fill(entries, Complex.ZERO);
        int first = 0;
        for (PhaseSource source : sources) {
            ComplexMatrix block = bases.siemens(source.ohms(), source.port()).times(bases.ohms(source.port()));
            for (int row = 0; row < block.size(); row++) {
                for (int column = 0; column < block.size(); column++) {
                    entries[(first + row) * n + first + column] = block.get(row, column);
                }
            }
            first += block.size();
        }
        series = ComplexMatrix.of(n, (row, column) -> entries[row * n + column]);
    }

    @Override
    Primitive matrix(double setting, Correction correction, long open, boolean fused) {
        int n = series.size();
        return opened(
                ComplexMatrix.of(
                        2 * n, (row, column) -> series.get(row % n, column % n).times(row / n == column / n ? 1 : -1)),
                open);
    }

    private static int[] wires(int bus, List<PhaseSource> sources, Terminals terminals) {
        List<Integer> conductors = sources.stream()
                .flatMap(source -> source.port().conductors().stream())
                .toList();
        return IntStream.concat(
                        conductors.stream().mapToInt(conductor -> terminals.innerOf(bus, conductor)),
                        conductors.stream().mapToInt(conductor -> terminals.of(bus, conductor)))
                .toArray();
    }
}
