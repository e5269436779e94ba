package io.gridgauge.formats.internal.opendss.script;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A value as it was written. What it is, a number, a list or a name, depends on the property that it goes to. */
public record ScriptValue(String text, boolean quoted) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");

    public static ScriptValue of(String text) {
        return new ScriptValue(text, false);
    }

    public boolean isEmpty() {
        return text.isEmpty();
    }

    /** The text in lower case: OpenDSS never minds the case. */
    public String word() {
        return text.toLowerCase(Locale.ROOT);
    }

    public boolean isPlainNumber() {
        return NUMBER.matcher(text).matches();
    }

    /** A finite number, which in quotes or brackets may be a reverse Polish expression. */
    public double number() {
        double number;
        if (isPlainNumber()) {
            number = Double.parseDouble(text);
        } else if (quoted) {
            number = ReversePolish.evaluate(items());
        } else {
            throw wrong("a number");
        }
        if (!Double.isFinite(number)) {
            throw wrong("a finite number");
        }
        return number + 0.0;
    }

    public double positive() {
        double number = number();
        if (number <= 0) {
            throw wrong("a positive number");
        }
        return number;
    }

    public int integer(int least, int most) {
        double number = Math.rint(number());
        if (number < least || number > most) {
            throw wrong("a whole number from " + least + " to " + most);
        }
        return (int) number;
    }

    public double powerFactor() {
        double number = number();
        if (number == 0 || Math.abs(number) > 1) {
            throw wrong("a power factor, from -1 to 1 and not 0");
        }
        return number;
    }

    /** Only the first letter counts, as in OpenDSS. That takes "1" and "on" for no, so they are refused. */
    public boolean yes() {
        String word = word();
        if (word.startsWith("y") || word.startsWith("t")) {
            return true;
        }
        if (word.startsWith("n") || word.startsWith("f") || word.equals("0") || word.equals("off")) {
            return false;
        }
        throw wrong("yes or no");
    }

    /** The first of {@code choices} that starts with this value, or that this value starts with. */
    public String choice(String... choices) {
        String word = word();
        for (String choice : choices) {
            if (choice.startsWith(word) || word.startsWith(choice)) {
                return choice;
            }
        }
        throw wrong("one of " + String.join(", ", choices));
    }

    /** The members of a list. */
    public List<ScriptValue> items() {
        List<Argument> items = Tokenizer.split(text.replace('|', ' '));
        if (items.stream().anyMatch(Argument::isNamed)) {
            throw wrong("a list that is written out");
        }
        return items.stream()
                .map(Argument::value)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public double[] numbers() {
        return items().stream().mapToDouble(ScriptValue::number).toArray();
    }

    /** A list of the real and the imaginary part. */
    public Complex complex() {
        double[] parts = numbers();
        if (parts.length != 2) {
            throw wrong("two numbers, as in [0.1 0.5]");
        }
        return new Complex(parts[0], parts[1]);
    }

    /** A symmetric matrix from its lower triangle or from all of it, with or without {@code |} between the rows. */
    public double[][] symmetricMatrix(int order) {
        String[] rows = text.split("\\|", -1);
        double[] all = numbers();
        boolean flat = (rows.length == 1 || rows[1].isBlank())
                && (all.length == order * order || all.length == order * (order + 1) / 2);
        if (!flat && rows.length < order) {
            throw wrong("a matrix of " + order + " rows, one for each phase");
        }
        double[][] matrix = new double[order][order];
        for (int i = 0; i < order; i++) {
            double[] row = flat ? all : of(rows[i]).numbers();
            int start = !flat ? 0 : all.length == order * order ? i * order : i * (i + 1) / 2;
            if (row.length <= start + i) {
                throw wrong("a matrix with at least " + (i + 1) + " numbers in row " + (i + 1));
            }
            for (int j = 0; j <= i; j++) {
                matrix[i][j] = row[start + j];
                matrix[j][i] = row[start + j];
            }
        }
        return matrix;
    }

    public InputException wrong(String wanted) {
        return new InputException("expected " + wanted + ", not " + quote(text));
    }
}
