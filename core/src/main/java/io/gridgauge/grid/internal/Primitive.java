package io.gridgauge.grid.internal;

import io.gridgauge.grid.Complex;

/**
 * An element's own admittance matrix g + jb, by rows and per unit: the currents into its <em>wires</em> from their
 * voltages. The row and the column of an open or dead wire are zero. The arrays are shared: do not write to them.
 *
 * @param terminal where each wire ends; -1 for ground. Two wires may end on one terminal
 */
@SuppressWarnings("ArrayRecordComponent") // a view for hot loops, never compared
public record Primitive(int[] terminal, double[] g, double[] b) {
    public static Primitive zero(int[] terminal) {
        int entries = terminal.length * terminal.length;
        return new Primitive(terminal, new double[entries], new double[entries]);
    }

    public int size() {
        return terminal.length;
    }

    public Complex get(int row, int column) {
        return new Complex(g[row * size() + column], b[row * size() + column]);
    }
}
