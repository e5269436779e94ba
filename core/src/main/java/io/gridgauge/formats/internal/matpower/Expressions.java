package io.gridgauge.formats.internal.matpower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.matpower.Lexer.Kind;
import io.gridgauge.grid.InputException;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Evaluates MATLAB arithmetic as it is read, by recursive descent. */
final class Expressions {
    private static final int MAX_DEPTH = 50;
    private static final Map<String, Double> CONSTANTS = Map.of(
            "pi", Math.PI,
            "Inf", Double.POSITIVE_INFINITY,
            "inf", Double.POSITIVE_INFINITY,
            "NaN", Double.NaN,
            "nan", Double.NaN);
    private static final Map<String, DoubleUnaryOperator> FUNCTIONS = Map.of(
            "sqrt", Math::sqrt,
            "abs", Math::abs,
            "exp", Math::exp,
            "log", Math::log,
            "sin", Math::sin,
            "cos", Math::cos,
            "tan", Math::tan,
            "asin", Math::asin,
            "acos", Math::acos,
            "atan", Math::atan);

    /** The rows and the columns that a subscript picks, counting from zero. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Subscript(int[] rows, int[] columns) {}

    private final Lexer lexer;
    private final MatlabWorkspace workspace;
    private int depth;
    private boolean inBrackets;

    /** What {@code end} stands for in the subscript being read; negative outside one. */
    private int last = -1;

    Expressions(Lexer lexer, MatlabWorkspace workspace) {
        this.lexer = lexer;
        this.workspace = workspace;
    }

    Matrix expression() {
        Matrix value = sum();
        return lexer.accept(":") ? range(value.scalar(), sum().scalar()) : value;
    }

    /** A name with its struct fields, such as {@code mpc.bus}. */
    String dottedName() {
        StringBuilder name = new StringBuilder(lexer.name());
        for (int fields = 0; fields < MAX_DEPTH && lexer.accept("."); fields++) {
            name.append('.').append(lexer.name());
        }
        return name.toString();
    }

    Matrix variable(String name) {
        Matrix value = workspace.variables().get(name);
        InputException reason = workspace.unknown().get(name);
        if (reason != null) {
            throw new InputException(quote(name) + " is not known, because of " + firstCause(reason), reason);
        }
        if (value == null) {
            throw new InputException(quote(name) + " is neither a variable nor a supported function");
        }
        return value;
    }

    /** One unknown variable leads to another, and only the first is worth telling. */
    private static String firstCause(InputException reason) {
        return String.valueOf(reason.getMessage()).replaceFirst("^.* is not known, because of ", "");
    }

    /** Reads {@code (rows, columns)}. */
    Subscript subscript(Matrix of) {
        lexer.expect("(");
        int[] rows = indices(of.rows());
        lexer.expect(",");
        int[] columns = indices(of.columns());
        lexer.expect(")");
        workspace.spend((double) rows.length * columns.length);
        return new Subscript(rows, columns);
    }

    private int[] indices(int length) {
        if (lexer.accept(":")) {
            workspace.spend(length);
            return IntStream.range(0, length).toArray();
        }
        int outer = last;
        last = length;
        Matrix indices = nested(false, this::expression);
        last = outer;
        workspace.spend(indices.size());
        return indices.asIndices(length);
    }

    private Matrix range(double first, double end) {
        double count = Math.max(0, Math.floor(end - first) + 1);
        workspace.spend(count);
        return Matrix.row(
                IntStream.range(0, (int) count).mapToDouble(i -> first + i).toArray());
    }

    private Matrix sum() {
        Matrix value = product();
        while ((lexer.is("+") || lexer.is("-")) && !(inBrackets && lexer.spaceBefore() && !lexer.spaceAfter())) {
            double sign = lexer.next().equals("+") ? 1 : -1;
            value = combine(value, product(), (a, b) -> a + sign * b);
        }
        return value;
    }

    private Matrix product() {
        Matrix value = signed(this::power);
        while (lexer.is("*") || lexer.is("/") || lexer.is(".*") || lexer.is("./")) {
            String operator = lexer.next();
            Matrix right = signed(this::power);
            requireElementwise(operator, right.size() == 1 || (operator.equals("*") && value.size() == 1));
            value = combine(value, right, operator.endsWith("*") ? (a, b) -> a * b : (a, b) -> a / b);
        }
        return value;
    }

    private Matrix power() {
        Matrix value = primary();
        while (lexer.is("^") || lexer.is(".^")) {
            String operator = lexer.next();
            Matrix exponent = signed(this::primary);
            requireElementwise(operator, value.size() == 1 && exponent.size() == 1);
            value = combine(value, exponent, Math::pow);
        }
        return value;
    }

    private Matrix signed(Supplier<Matrix> operand) {
        boolean negative = false;
        while (lexer.is("+") || lexer.is("-")) {
            negative ^= lexer.next().equals("-");
        }
        return negative ? map(operand.get(), cell -> -cell) : operand.get();
    }

    private Matrix primary() {
        if (lexer.kind() == Kind.NUMBER) {
            return Matrix.row(Double.parseDouble(lexer.next()));
        }
        if (lexer.is("(")) {
            return parenthesised();
        }
        if (lexer.accept("[")) {
            return nested(true, this::literal);
        }
        if (lexer.kind() != Kind.NAME) {
            throw lexer.unexpected("a number, a name or a bracket");
        }
        return last >= 0 && lexer.accept("end") ? Matrix.row(last) : named(dottedName());
    }

    private Matrix named(String name) {
        if (!workspace.variables().containsKey(name) && !workspace.unknown().containsKey(name)) {
            Double constant = CONSTANTS.get(name);
            if (constant != null) {
                return Matrix.row(constant);
            }
            DoubleUnaryOperator function = FUNCTIONS.get(name);
            if (function != null) {
                return map(parenthesised(), function);
            }
        }
        Matrix value = variable(name);
        if (!lexer.is("(") || (inBrackets && lexer.spaceBefore())) {
            return value;
        }
        Subscript subscript = subscript(value);
        return value.select(subscript.rows(), subscript.columns());
    }

    private Matrix parenthesised() {
        lexer.expect("(");
        Matrix value = nested(false, this::expression);
        lexer.expect(")");
        return value;
    }

    /** The rest of a matrix in brackets. A semicolon or a line's end closes a row. */
    private Matrix literal() {
        DoubleStream.Builder cells = DoubleStream.builder();
        IntStream.Builder lines = IntStream.builder();
        int rows = 0;
        int columns = 0;
        while (!lexer.accept("]")) {
            if (lexer.is(";") || lexer.kind() == Kind.NEWLINE) {
                lexer.next();
                continue;
            }
            lines.add(lexer.line());
            int count = row(cells);
            if (rows++ > 0 && count != columns) {
                throw new InputException("this row has " + count + " numbers, and those before it have " + columns);
            }
            columns = count;
        }
        return new Matrix(rows, columns, cells.build().toArray(), lines.build().toArray());
    }

    private int row(DoubleStream.Builder cells) {
        int count = 0;
        do {
            Matrix element = expression();
            if (element.rows() != 1) {
                throw new InputException("joining matrices is not supported");
            }
            workspace.spend(element.size() + 1.0);
            for (int column = 0; column < element.columns(); column++, count++) {
                cells.add(element.get(0, column));
            }
            if (!lexer.accept(",") && !lexer.spaceBefore() && !endsRow()) {
                throw lexer.unexpected("a space, ',', ';' or ']'");
            }
        } while (!endsRow());
        return count;
    }

    private boolean endsRow() {
        return lexer.is(";") || lexer.is("]") || lexer.kind() == Kind.NEWLINE;
    }

    private Matrix nested(boolean brackets, Supplier<Matrix> inner) {
        if (++depth > MAX_DEPTH) {
            throw new InputException("brackets nest at most " + MAX_DEPTH + " deep");
        }
        boolean outer = inBrackets;
        inBrackets = brackets;
        Matrix value = inner.get();
        inBrackets = outer;
        depth--;
        return value;
    }

    private Matrix map(Matrix value, DoubleUnaryOperator function) {
        workspace.spend(value.size());
        return value.map(function);
    }

    private Matrix combine(Matrix left, Matrix right, DoubleBinaryOperator operator) {
        workspace.spend(Math.max(left.size(), right.size()));
        return left.combine(right, operator);
    }

    private static void requireElementwise(String operator, boolean withScalars) {
        if (!withScalars && !operator.startsWith(".")) {
            throw new InputException("matrix algebra is not supported; '." + operator + "' works element by element");
        }
    }
}
