package io.gridgauge.formats.internal.matpower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.matpower.Lexer.Kind;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs a case file's statements. Anything but an assignment is refused by its line, never skipped. */
final class Script {
    private final Lexer lexer;
    private final Workspace workspace = new Workspace();
    private final Expressions expressions;
    private String struct = "mpc";
    private boolean started;

    private Script(String text) {
        lexer = new Lexer(text);
        expressions = new Expressions(lexer, workspace);
    }

    /** The numeric fields of the case, by name. */
    static Map<String, Matrix> run(String text) {
        Script script = new Script(text);
        try {
            script.statements();
        } catch (InputException e) {
            throw e.at("line " + script.lexer.line());
        }
        Map<String, Matrix> fields = new LinkedHashMap<>();
        String prefix = script.struct + ".";
        script.workspace.variables().forEach((name, value) -> {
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
        } else if (!lexer.accept("end") && !lexer.accept("endfunction")) {
            assignment();
        }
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

    private void assignment() {
        String name = expressions.dottedName();
        if (lexer.is("(") && workspace.variables().containsKey(name)) {
            Matrix target = expressions.variable(name);
            Expressions.Subscript subscript = expressions.subscript(target);
            lexer.expect("=");
            workspace.spend(target.size());
            workspace.put(name, target.with(subscript.rows(), subscript.columns(), expressions.expression()));
        } else if (!lexer.accept("=")) {
            throw new InputException(
                    "the statement that starts with " + quote(name) + " is not understood; only assignments are");
        } else if (name.equals(struct)) {
            expressions.expression();
            throw new InputException(quote(name) + " is the case; only its fields can be assigned");
        } else if (lexer.kind() == Kind.STRING || lexer.is("{")) {
            workspace.variables().remove(name);
            skipText(name);
        } else {
            workspace.put(name, expressions.expression());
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
