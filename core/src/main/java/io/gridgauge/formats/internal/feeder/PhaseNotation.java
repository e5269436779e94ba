package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** How a multi-phase feeder file spells conductors, matrices and the terms of a load model. */
final class PhaseNotation {
    /** By number: ground, the phases and the neutral. */
    private static final String LETTERS = "gabcn";

    /** By {@link Control#HIGHEST}, {@link Control#LOWEST} and {@link Control#MEAN}. */
    private static final List<String> CHOICES = List.of("highest", "lowest", "mean");

    private static final Pattern WHOLE = Pattern.compile("\\d{1,3}");

    private PhaseNotation() {}

    /** Reads letters, as in {@code abcn}, or numbers with commas between them. */
    static Port port(String bus, String text) {
        List<Integer> conductors = new ArrayList<>();
        boolean numbered = text.chars().anyMatch(c -> c == ',' || Character.isDigit(c));
        for (String item : text.toLowerCase(Locale.ROOT).split(numbered ? "," : "", numbered ? -1 : 0)) {
            int letter = item.length() == 1 ? LETTERS.indexOf(item) : -1;
            if (letter < 0 && !WHOLE.matcher(item).matches()) {
                throw new InputException("conductors are letters from a, b, c, n and g (ground), as in abcn, "
                        + "or numbers with commas, not " + quote(text));
            }
            conductors.add(letter >= 0 ? letter : Integer.parseInt(item));
        }
        return new Port(bus, conductors);
    }

    static String text(Port port) {
        return port.conductors().stream().allMatch(conductor -> conductor < LETTERS.length())
                ? port.conductors().stream()
                        .map(c -> LETTERS.substring(c, c + 1))
                        .collect(Collectors.joining())
                : port.conductors().stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    static Wiring wiring(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "wye", "star" -> Wiring.WYE;
            case "delta" -> Wiring.DELTA;
            default -> throw new InputException("wiring is wye or delta, not " + quote(word));
        };
    }

    /** A delta if the last conductor is a phase, and else a wye around it. */
    static String usualWiring(Port port) {
        return text(Port.isPhase(port.conductor(port.size() - 1)) ? Wiring.DELTA : Wiring.WYE);
    }

    static String text(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    /** Reads a position counted from 1, or a choice among all phases. */
    static int watched(String word) {
        int choice = CHOICES.indexOf(word.toLowerCase(Locale.ROOT));
        if (choice < 0 && (!WHOLE.matcher(word).matches() || Integer.parseInt(word) == 0)) {
            throw new InputException("phase is a position from 1, highest, lowest or mean, not " + quote(word));
        }
        return choice >= 0 ? -1 - choice : Integer.parseInt(word) - 1;
    }

    static String watchedText(int phase) {
        return phase < 0 ? CHOICES.get(-1 - phase) : Integer.toString(phase + 1);
    }

    /** Reads rows between semicolons: in full, as a lower triangle, or one number for the whole diagonal. */
    static double[][] matrix(String key, String text, int size) {
        String[] rows = text.split(";", -1);
        double[][] matrix = new double[size][size];
        boolean diagonal = rows.length == 1 && !text.contains(",");
        boolean triangle = !rows[0].contains(",");
        for (int row = 0; row < size; row++) {
            double[] cells =
                    (diagonal || rows.length == size) ? numbers(key, rows[diagonal ? 0 : row], ",") : new double[0];
            if (diagonal) {
                matrix[row][row] = cells[0];
            } else if (cells.length != (triangle ? row + 1 : size)) {
                throw new InputException(key + " must be one number or, for " + size + " conductors, " + size
                        + " rows between semicolons, in full or as a lower triangle, not " + quote(text));
            }
            for (int column = 0; !diagonal && column < cells.length; column++) {
                matrix[row][column] = cells[column];
                matrix[column][row] = triangle ? cells[column] : matrix[column][row];
            }
        }
        return matrix;
    }

    /** One part, real or imaginary, of a matrix in the shortest of those forms. */
    static String text(ComplexMatrix matrix, ToDoubleFunction<Complex> part) {
        boolean symmetric = true;
        boolean diagonal = true;
        double first = part.applyAsDouble(matrix.get(0, 0));
        for (int row = 0; row < matrix.size(); row++) {
            for (int column = 0; column < matrix.size(); column++) {
                double value = part.applyAsDouble(matrix.get(row, column));
                symmetric &= value == part.applyAsDouble(matrix.get(column, row));
                diagonal &= value == (row == column ? first : 0);
            }
        }
        StringJoiner rows = new StringJoiner(";");
        for (int row = 0; row < (diagonal ? 1 : matrix.size()); row++) {
            StringJoiner cells = new StringJoiner(",");
            for (int column = 0; column < (symmetric ? row + 1 : matrix.size()); column++) {
                cells.add(StatementWriter.number(part.applyAsDouble(matrix.get(row, column))));
            }
            rows.add(cells.toString());
        }
        return rows.toString();
    }

    static List<VoltageResponse.Term> terms(String key, String text) {
        List<VoltageResponse.Term> terms = new ArrayList<>();
        for (String term : text.isEmpty() ? new String[0] : text.split(";", -1)) {
            double[] cells = numbers(key, term, ":");
            if (cells.length != 2 && cells.length != 3) {
                throw new InputException("a term of " + key + " reads SHARE:EXPONENT, not " + quote(term));
            }
            terms.add(new VoltageResponse.Term(cells[0], cells[1], cells[cells.length - 1]));
        }
        return terms;
    }

    static String text(List<VoltageResponse.Term> terms) {
        return terms.stream()
                .map(term -> DoubleStream.of(term.share(), term.exponent(), term.edgeExponent())
                        .limit(Double.compare(term.exponent(), term.edgeExponent()) == 0 ? 2 : 3)
                        .mapToObj(StatementWriter::number)
                        .collect(Collectors.joining(":")))
                .collect(Collectors.joining(";"));
    }

    static double[] numbers(String key, String text, String separator) {
        return Arrays.stream(text.split(separator, -1))
                .mapToDouble(cell -> Statement.parseNumber(key, cell.strip()))
                .toArray();
    }

    /** The nominal voltage across a leg between the first two conductors that a wiring joins. */
    static double legKv(Port port, Wiring wiring, double nominalKv) {
        return Port.isPhase(port.conductor(wiring.end(0, port.size()))) ? nominalKv : nominalKv / Math.sqrt(3);
    }
}
