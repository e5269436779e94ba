package io.gridgauge.formats.internal.matpower;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** An immutable MATLAB matrix. One that was written out in a file knows the line of each row. */
final class Matrix {
    private static final int[] NO_LINES = {};

    private final int rows;
    private final int columns;
    private final double[] cells;
    private final int[] lines;

    /** Takes over {@code cells}, which is by rows. */
    Matrix(int rows, int columns, double[] cells, int[] lines) {
        this.rows = rows;
        this.columns = columns;
        this.cells = cells;
        this.lines = lines;
    }

    static Matrix row(double... cells) {
        return new Matrix(1, cells.length, cells, NO_LINES);
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    int size() {
        return cells.length;
    }

    /** Counting from zero. */
    double get(int row, int column) {
        return cells[row * columns + column];
    }

    double scalar() {
        if (size() != 1) {
            throw new InputException("expected one number, found a " + shape() + " matrix");
        }
        return cells[0];
    }

    /** Where a row is, for a message. */
    String place(String name, int row) {
        return (row < lines.length ? "line " + lines[row] + ", " : "") + name + " row " + (row + 1);
    }

    Matrix map(DoubleUnaryOperator function) {
        return new Matrix(rows, columns, Arrays.stream(cells).map(function).toArray(), lines);
    }

    /** Element by element; a scalar goes with every element. */
    Matrix combine(Matrix other, DoubleBinaryOperator operator) {
        if (other.size() == 1) {
            return map(cell -> operator.applyAsDouble(cell, other.cells[0]));
        }
        if (size() == 1) {
            return other.map(cell -> operator.applyAsDouble(cells[0], cell));
        }
        other.requireShape(rows, columns);
        double[] result = new double[size()];
        Arrays.setAll(result, i -> operator.applyAsDouble(cells[i], other.cells[i]));
        return new Matrix(rows, columns, result, lines);
    }

    /** This matrix's values as indices from zero into a dimension of the given length. */
    int[] asIndices(int length) {
        int[] indices = new int[size()];
        for (int i = 0; i < indices.length; i++) {
            if (cells[i] != Math.rint(cells[i]) || cells[i] < 1 || cells[i] > length) {
                throw new InputException("the index " + cells[i] + " is not a whole number from 1 to " + length);
            }
            indices[i] = (int) cells[i] - 1;
        }
        return indices;
    }

    Matrix select(int[] someRows, int[] someColumns) {
        double[] result = new double[someRows.length * someColumns.length];
        Arrays.setAll(result, i -> get(someRows[i / someColumns.length], someColumns[i % someColumns.length]));
        return new Matrix(someRows.length, someColumns.length, result, NO_LINES);
    }

    Matrix with(int[] someRows, int[] someColumns, Matrix value) {
        boolean vectors = (someRows.length == 1 || someColumns.length == 1) && (value.rows == 1 || value.columns == 1);
        int count = someRows.length * someColumns.length;
        if (value.size() != 1 && !(vectors && value.size() == count)) {
            value.requireShape(someRows.length, someColumns.length);
        }
        double[] result = cells.clone();
        for (int i = 0; i < count; i++) {
            int cell = someRows[i / someColumns.length] * columns + someColumns[i % someColumns.length];
            result[cell] = value.cells[value.size() == 1 ? 0 : i];
        }
        return new Matrix(rows, columns, result, lines);
    }

    private void requireShape(int wantedRows, int wantedColumns) {
        if (rows != wantedRows || columns != wantedColumns) {
            throw new InputException("expected a " + wantedRows + "x" + wantedColumns + " matrix, found " + shape());
        }
    }

    private String shape() {
        return rows + "x" + columns;
    }
}
