package io.gridgauge.cli.internal.bench;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A table in Markdown, aligned for a terminal, with fractional numbers to three significant digits. */
final class MarkdownTable {
    private static final MathContext DIGITS = new MathContext(3);

    private final List<List<String>> rows = new ArrayList<>();

    MarkdownTable(String... header) {
        rows.add(List.of(header));
    }

    MarkdownTable row(Object... cells) {
        rows.add(Arrays.stream(cells).map(MarkdownTable::format).toList());
        return this;
    }

    void print(PrintWriter out) {
        int[] widths = new int[rows.get(0).size()];
        Arrays.setAll(
                widths,
                column ->
                        rows.stream().mapToInt(row -> row.get(column).length()).reduce(3, Math::max));
        printRow(out, rows.get(0), widths);
        printRow(out, Arrays.stream(widths).mapToObj("-"::repeat).toList(), widths);
        rows.stream().skip(1).forEach(row -> printRow(out, row, widths));
        out.println();
        out.flush();
    }

    private static void printRow(PrintWriter out, List<String> cells, int[] widths) {
        for (int column = 0; column < widths.length; column++) {
            out.printf("| %-" + widths[column] + "s ", cells.get(column));
        }
        out.println('|');
    }

    static String format(Object cell) {
        if (!(cell instanceof Double number)) {
            return cell.toString();
        }
        if (!Double.isFinite(number)) {
            return "";
        }
        if (number != 0 && Math.abs(number) < 1e-3) {
            return String.format(Locale.ROOT, "%.2e", number);
        }
        return BigDecimal.valueOf(number).round(DIGITS).toPlainString();
    }
}
