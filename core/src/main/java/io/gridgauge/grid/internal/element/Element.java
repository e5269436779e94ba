package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A passive part of a circuit, whose <em>wires</em> end on terminals. A set of wires is a bit mask. Its <em>setting</em>
 * is a tap position or a number of steps.
 */
public abstract class Element {
    /** What is left of a wire's own admittance, below which it is rounding error and the wire floats. */
    private static final double FLOATING = 1e-13;

    final int[] terminal;

    /** The last uncorrected matrix, which the circuits of other switching states mostly share. */
    private volatile @Nullable Memo memo;

    private record Memo(double setting, long open, boolean fused, Primitive primitive) {}

    /** Receives two wires. */
    public interface WirePairs {
        void accept(int a, int b);
    }

    Element(int[] terminal) {
        this.terminal = terminal;
    }

    /** Where each wire ends; -1 for ground. Shared: do not write to it. */
    public final int[] terminals() {
        return terminal;
    }

    public final long allWires() {
        return (1L << terminal.length) - 1;
    }

    public static boolean has(long wires, int wire) {
        return (wires >>> wire & 1) != 0;
    }

    /** Gives the pairs of wires of which one energises the other. By default, the two ends of each conductor. */
    public void paths(double setting, WirePairs pairs) {
        for (int wire = 0; wire < terminal.length / 2; wire++) {
            pairs.accept(wire, wire + terminal.length / 2);
        }
    }

    /** Whether it has so little impedance that, closed, the two ends of each conductor count as one. */
    public boolean negligible(double setting) {
        return false;
    }

    /** Its matrix with some wires open. That of a fused element has only its shunts. */
    public final Primitive primitive(double setting, Correction correction, long open, boolean fused) {
        if (!correction.isNone() && !fused) {
            return compute(setting, correction, open, false);
        }
        Memo last = memo;
        if (last == null || last.setting() != setting || last.open() != open || last.fused() != fused) {
            last = new Memo(setting, open, fused, compute(setting, Correction.NONE, open, fused));
            memo = last;
        }
        return last.primitive();
    }

    /** A new matrix, with the wires in {@code open} carrying no current. */
    abstract Primitive matrix(double setting, Correction correction, long open, boolean fused);

    private Primitive compute(double setting, Correction correction, long open, boolean fused) {
        for (int wire = 0; wire < terminal.length; wire++) {
            if (terminal[wire] >= 0 && !has(open, wire)) {
                return matrix(setting, correction, open, fused);
            }
        }
        return Primitive.zero(terminal);
    }

    /** The per-unit matrix with the open wires eliminated: Kron's reduction. */
    final Primitive opened(ComplexMatrix closed, long open) {
        ComplexMatrix matrix = closed;
        for (int wire = 0; wire < terminal.length; wire++) {
            if (has(open, wire)) {
                matrix = without(matrix, wire, FLOATING * closed.get(wire, wire).abs());
            }
        }
        Primitive primitive = Primitive.zero(terminal);
        for (int i = 0; i < primitive.g().length; i++) {
            Complex entry = matrix.get(i / terminal.length, i % terminal.length);
            primitive.g()[i] = entry.re();
            primitive.b()[i] = entry.im();
        }
        return primitive;
    }

    private static ComplexMatrix without(ComplexMatrix matrix, int wire, double least) {
        Complex own = matrix.get(wire, wire);
        Complex inverse = own.abs() > least ? own.inverse() : Complex.ZERO;
        return ComplexMatrix.of(
                matrix.size(),
                (row, column) -> (row == wire || column == wire)
                        ? Complex.ZERO
                        : matrix.get(row, column)
                                .minus(matrix.get(row, wire).times(inverse).times(matrix.get(wire, column))));
    }
}
