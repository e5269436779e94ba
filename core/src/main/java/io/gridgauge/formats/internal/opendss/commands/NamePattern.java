package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.InputException;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The regular expression of a {@code BatchEdit}, with limits that keep it from backtracking without end. */
final class NamePattern {
    private static final int MAX_LENGTH = 200;
    private static final int MAX_GROUPS = 4;
    private static final int MAX_READS = 20_000_000;
    private static final Pattern LONG_REPEAT = Pattern.compile("\\{[^}]{6}|\\{[^}]*\\d\\d\\d|[)}]\\{");

    private final Pattern pattern;
    private int reads;

    NamePattern(String expression) {
        if (expression.length() > MAX_LENGTH
                || expression.chars().filter(c -> c == '(').count() > MAX_GROUPS
                || LONG_REPEAT.matcher(expression).find()) {
            throw tooIntricate(expression);
        }
        try {
            pattern = Pattern.compile(expression.equals("*") ? "" : expression, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw new InputException(quote(expression) + " is not a regular expression: " + e.getDescription(), e);
        }
    }

    /** Whether it matches some part of a name. */
    boolean occursIn(String name) {
        return pattern.matcher(new CountedName(name)).find();
    }

    /** How many characters it has looked at. */
    int reads() {
        return reads;
    }

    private static InputException tooIntricate(String expression) {
        return new InputException("the pattern " + quote(expression) + " is too intricate");
    }

    private final class CountedName implements CharSequence {
        private final String name;

        CountedName(String name) {
            this.name = name;
        }

        @Override
        public char charAt(int index) {
            if (++reads > MAX_READS) {
                throw tooIntricate(pattern.pattern());
            }
            return name.charAt(index);
        }

        @Override
        public int length() {
            return name.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return name.subSequence(start, end);
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
