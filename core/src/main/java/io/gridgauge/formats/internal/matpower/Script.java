package io.gridgauge.formats.internal.matpower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.matpower.Lexer.Kind;
import io.gridgauge.grid.InputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs a case file's assignments. One that is not understood, or stands in a loop or under a condition, leaves its
 * variable unknown, which blocks nothing unless the network depends on it. Any other statement that could change the case
 * is refused by its line.
 */
final class Script {
    private static final Set<String> BLOCKS = Set.of("if", "for", "while", "switch");
    private static final Set<String> BLOCK_ENDS = Set.of("end", "endif", "endfor", "endwhile", "endswitch");
    private static final Set<String> WITHIN_BLOCKS = Set.of("else", "otherwise", "break", "continue");
    private static final Set<String> PASSED_OVER =
            Set.of("elseif", "case", "disp", "fprintf", "warning", "clc", "format");

    /** What giving up on a statement counts for, in numbers: it bounds how often that can happen. */
    private static final int FAILURE_COST = 1000;

    /** The fields of the case by name: the numeric ones, and those that are unknown, with the reason. */
    record Fields(Map<String, Matrix> numeric, Map<String, InputException> unknown) {}

    private final Lexer lexer;
    private final MatlabWorkspace workspace = new MatlabWorkspace();

    /** For each loop or condition that is open, why its assignments cannot be followed. */
    private final Deque<InputException> blocks = new ArrayDeque<>();

    private Expressions expressions;
    private String struct = "mpc";
    private boolean started;

    private Script(String text) {
        lexer = new Lexer(text);
        expressions = new Expressions(lexer, workspace);
    }

    static Fields run(String text) {
        Script script = new Script(text);
        try {
            script.statements();
        } catch (InputException e) {
            throw e.at("line " + script.lexer.line());
        }
        if (!script.blocks.isEmpty()) {
            throw script.blocks.getLast();
        }
        return new Fields(script.fieldsOf(script.workspace.variables()), script.fieldsOf(script.workspace.unknown()));
    }

    private <T> Map<String, T> fieldsOf(Map<String, T> variables) {
        Map<String, T> fields = new LinkedHashMap<>();
        String prefix = struct + ".";
        variables.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                fields.put(name.substring(prefix.length()), value);
            }
        });
        return fields;
    }

    private void statements() {
        while (lexer.kind() != Kind.END && !lexer.is("return")) {
            if (atEndOfStatement()) {
                lexer.next();
                continue;
            }
            statement();
            started = true;
            if (!atEndOfStatement()) {
                throw lexer.unexpected("the end of the statement");
            }
        }
    }

    private void statement() {
        if (!started && lexer.accept("function")) {
            header();
        } else if (lexer.accept("define_constants")) {
            ColumnNames.defineAll(workspace);
        } else if (lexer.accept("[")) {
            columnNames();
        } else if (!lexer.accept("endfunction")) {
            named(expressions.dottedName());
        }
    }

    private void named(String name) {
        if (BLOCK_ENDS.contains(name)) {
            blocks.poll();
        } else if (BLOCKS.contains(name)) {
            workspace.spend(FAILURE_COST);
            blocks.push(notUnderstood(name).at("line " + lexer.line()));
            if (name.equals("for")) {
                lexer.accept("(");
                workspace.forget(lexer.name(), blocks.element());
                lexer.expect("=");
            }
            skipHeading();
        } else if (WITHIN_BLOCKS.contains(name) && !blocks.isEmpty()) {
            skipHeading();
        } else if (PASSED_OVER.contains(name)
                && !lexer.is("=")
                && !workspace.variables().containsKey(name)) {
            skipHeading();
        } else if (name.equals(struct) && lexer.accept("=")) {
            expressions.expression();
            throw new InputException(quote(name) + " is the case; only its fields can be assigned");
        } else {
            assignOrForget(name);
        }
    }

    private void assignOrForget(String name) {
        boolean indexed = lexer.is("(") || lexer.is("{");
        if (name.equals(struct) || !(lexer.is("=") || indexed)) {
            throw notUnderstood(name);
        }
        int line = lexer.line();
        boolean isVariable =
                !indexed || name.contains(".") || workspace.variables().containsKey(name);
        InputException reason = blocks.peekLast();
        if (reason == null && isVariable) {
            try {
                assignment(name);
                return;
            } catch (InputException e) {
                reason = e.at("line " + lexer.line());
                expressions = new Expressions(lexer, workspace);
            }
        }
        workspace.spend(FAILURE_COST);
        // Without an equals sign it calls a function, which could do anything.
        if (!skipStatement() && !isVariable) {
            throw notUnderstood(name);
        }
        if (lexer.inBrackets()) {
            throw reason != null
                    ? new InputException("a bracket is not closed, after " + reason.getMessage())
                    : notUnderstood(name);
        }
        workspace.forget(name, reason != null ? reason : notUnderstood(name).at("line " + line));
    }

    /** Skips what may not assign anything, such as a condition. MATLAB lets a statement follow one without a comma. */
    private void skipHeading() {
        if (skipStatement()) {
            throw new InputException("an assignment on the line of a condition needs a comma before it");
        }
        if (lexer.inBrackets()) {
            throw lexer.unexpected("a closing bracket");
        }
    }

    /** Skips to the end of the statement, and tells whether there was an assignment on the way. */
    private boolean skipStatement() {
        boolean assigns = false;
        boolean afterComparison = false;
        while (lexer.kind() != Kind.END && (lexer.inBrackets() || !atEndOfStatement())) {
            boolean equals = lexer.is("=") && !lexer.inBrackets() && !afterComparison;
            afterComparison = lexer.is("=") || lexer.is("<") || lexer.is(">") || lexer.is("~") || lexer.is("!");
            lexer.next();
            assigns |= equals && !lexer.is("=");
        }
        return assigns;
    }

    private static InputException notUnderstood(String name) {
        return new InputException(
                "the statement that starts with " + quote(name) + " is not understood; only assignments are");
    }

    private void header() {
        boolean bracketed = lexer.accept("[");
        struct = lexer.name();
        if (bracketed && !lexer.accept("]")) {
            throw new InputException("this is a version 1 case; save it again with MATPOWER's savecase");
        }
        lexer.expect("=");
        lexer.name();
        if (lexer.accept("(")) {
            lexer.expect(")");
        }
    }

    /** Such as {@code [PQ, PV, ...] = idx_bus}. */
    private void columnNames() {
        List<String> names = new ArrayList<>();
        while (!lexer.is("]") && names.size() < ColumnNames.MOST) {
            names.add(lexer.is("~") ? lexer.next() : lexer.name());
            lexer.accept(",");
        }
        lexer.expect("]");
        lexer.expect("=");
        ColumnNames.define(workspace, lexer.name(), names);
        if (lexer.accept("(")) {
            lexer.expect(")");
        }
    }

    private void assignment(String name) {
        if (!lexer.accept("=")) {
            Matrix target = expressions.variable(name);
            Expressions.Subscript subscript = expressions.subscript(target);
            lexer.expect("=");
            workspace.spend(target.size());
            workspace.put(name, target.with(subscript.rows(), subscript.columns(), expressions.expression()));
        } else if (lexer.kind() == Kind.STRING || lexer.is("{")) {
            workspace.variables().remove(name);
            skipText(name);
        } else {
            workspace.put(name, expressions.expression());
        }
        if (!atEndOfStatement()) {
            throw lexer.unexpected("the end of the statement");
        }
    }

    /** Strings and cell arrays hold names and labels, which the model has no use for. */
    private void skipText(String name) {
        if (!lexer.accept("{")) {
            String value = lexer.next();
            if (name.equals(struct + ".version") && !value.equals("2")) {
                throw new InputException("only version 2 of the case format is supported, not " + quote(value));
            }
            while (lexer.kind() == Kind.STRING) {
                lexer.next();
            }
            return;
        }
        while (!lexer.accept("}")) {
            if (lexer.kind() == Kind.END || lexer.is("{") || lexer.is("=")) {
                throw lexer.unexpected("'}'");
            }
            lexer.next();
        }
    }

    private boolean atEndOfStatement() {
        return lexer.is(";") || lexer.is(",") || lexer.kind() == Kind.NEWLINE || lexer.kind() == Kind.END;
    }
}
