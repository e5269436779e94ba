package io.gridgauge.formats.internal.opendss.script;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.InputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** OpenDSS's calculator: {@code (8 1000 /)} is 0.008. Angles are in degrees. */
final class ReversePolish {
    private final Deque<Double> stack = new ArrayDeque<>();

    private ReversePolish() {}

    /** What is on top of the stack at the end. */
    static double evaluate(List<ScriptValue> items) {
        ReversePolish calculator = new ReversePolish();
        for (ScriptValue item : items) {
            calculator.stack.push(
                    item.isPlainNumber() ? Double.parseDouble(item.text()) : calculator.apply(item.word()));
        }
        return calculator.pop();
    }

    private double apply(String operator) {
        return switch (operator) {
            case "+" -> combine((a, b) -> a + b);
            case "-" -> combine((a, b) -> a - b);
            case "*" -> combine((a, b) -> a * b);
            case "/" -> combine((a, b) -> a / b);
            case "^" -> combine(StrictMath::pow);
            case "atan2" -> Math.toDegrees(combine(StrictMath::atan2));
            case "sqr" -> StrictMath.pow(pop(), 2);
            case "sqrt" -> Math.sqrt(pop());
            case "inv" -> 1 / pop();
            case "ln" -> StrictMath.log(pop());
            case "log10" -> StrictMath.log10(pop());
            case "exp" -> StrictMath.exp(pop());
            case "sin" -> StrictMath.sin(Math.toRadians(pop()));
            case "cos" -> StrictMath.cos(Math.toRadians(pop()));
            case "tan" -> StrictMath.tan(Math.toRadians(pop()));
            case "asin" -> Math.toDegrees(StrictMath.asin(pop()));
            case "acos" -> Math.toDegrees(StrictMath.acos(pop()));
            case "atan" -> Math.toDegrees(StrictMath.atan(pop()));
            case "pi" -> Math.PI;
            case "swap" ->
                combine((below, top) -> {
                    stack.push(top);
                    return below;
                });
            default -> throw new InputException(quote(operator) + " is neither a number nor a reverse Polish operator");
        };
    }

    private double combine(DoubleBinaryOperator operator) {
        double top = pop();
        return operator.applyAsDouble(pop(), top);
    }

    private double pop() {
        if (stack.isEmpty()) {
            throw new InputException("the reverse Polish expression lacks a number; 8/1000 is written (8 1000 /)");
        }
        return stack.pop();
    }
}
