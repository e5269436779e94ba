package io.gridgauge.formats.internal.opendss.commands;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.opendss.script.Argument;
import io.gridgauge.formats.internal.opendss.script.ScriptFiles;
import io.gridgauge.formats.internal.opendss.script.ScriptLines;
import io.gridgauge.formats.internal.opendss.script.ScriptNotices;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.formats.internal.opendss.script.Tokenizer;
import io.gridgauge.formats.internal.opendss.script.Vocabulary;
import io.gridgauge.grid.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Follows a script from its master file to its end. It reads files and does nothing else to the world. */
public final class Interpreter {
    private static final int MAX_DEPTH = 20;
    private static final int MAX_VARIABLES = 10_000;

    /** A statement takes about the memory of this many assignments. */
    private static final int STEPS_PER_STATEMENT = 2;

    private static final int CHARACTERS_PER_STEP = 16;

    private static final Pattern VARIABLE = Pattern.compile("(?<![^\\s,|])@[^\\s,|.]++");

    /** Such as {@code length=1,5}, outside a comment. */
    private static final Pattern DECIMAL_COMMA = Pattern.compile("^[^!]*?=\\h?+-?+\\d{1,9}+,\\d{1,20}+(\\h|$)");

    /** Those in parentheses only show, export or prepare something. Any other that is not handled below is refused. */
    private static final Vocabulary COMMANDS = new Vocabulary("""
            new edit more m ~ select (save show) solve enable disable (plot reset) compile set (dump) open close redirect
            (help quit ? next panel sample) clear (about) calcvoltagebases setkvbase (buildy get init export fileedit
            voltages currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses) allocateloads
            (formedit totals) capacity (classes userclasses zsc zsc10 zscrefresh ysc puvoltages varvalues varnames)
            buscoords (makebuslist) makeposseq reduce (interpolate alignfile top rotate vdiff summary distribute di_plot
            comparecases yearlycurves) cd (visualize closedi) doscmd estimate reconductor (_initsnap _solvenocontrol
            _samplecontrols) _docontrolactions (_showcontrolqueue _solvedirect _solvepflow addbusmarker addmarker uuids
            guids) setloadandgenkv (cvrtloadshapes nodediff) rephase setbusxy (updatestorage) obfuscate latlongcoords
            batchedit (pstcalc variable reprocessbuses clearbusmarkers relcalc) var (cleanup finishtimestep nodelist
            connect disconnect) remove (calcincmatrix calcincmatrix_o refine_buslevels calclaplacian exportoverloads
            exportvviolations zsc012 allpceatbus allpdeatbus totalpowers giscoords) clearall (comhelp wait) solveall
            """);

    private final ScriptFiles files;
    private final ScriptNotices notices;
    private final ObjectEditor editor = new ObjectEditor();
    private final Map<String, ScriptValue> variables = new HashMap<>();
    private final Deque<Path> including = new ArrayDeque<>();
    private ScriptedCircuit circuit;
    private ObjectCommands objects;
    private Path folder;
    private int statements;
    private boolean controlsOn = true;

    /** The one option that outlives {@code Clear}. */
    private @Nullable Assignment defaultFrequency;

    private Interpreter(Path master, ScriptFiles files, ScriptNotices notices) {
        this.files = files;
        this.notices = notices;
        folder = ScriptFiles.folderOf(master);
        including.push(master.toAbsolutePath().normalize());
        circuit = new ScriptedCircuit(new SourceLine("", 1, folder, 0));
        objects = new ObjectCommands(circuit, editor, notices);
    }

    /** The circuit that the script ends with. */
    public static ScriptedCircuit run(String text, Path master, ScriptFiles files, ScriptNotices notices) {
        Interpreter interpreter = new Interpreter(master, files, notices);
        interpreter.play(text, "");
        if (!interpreter.circuit.hasSource()) {
            throw new InputException(
                    "the script ends without a circuit; open the master file, which has 'New Circuit'");
        }
        return interpreter.circuit;
    }

    private void play(String text, String file) {
        int openComment = ScriptLines.forEach(text, (statement, number) -> {
            SourceLine line = new SourceLine(file, number, folder, statements++);
            try {
                List<Argument> arguments = Tokenizer.split(statement);
                if (!arguments.isEmpty()) {
                    editor.spend(STEPS_PER_STATEMENT);
                    if (DECIMAL_COMMA.matcher(statement).find()) {
                        notices.add(line, "a comma separates two values, as in OpenDSS; a decimal needs a point");
                    }
                    execute(resolved(arguments, line), line);
                }
            } catch (InputException e) {
                throw ScriptObject.hasPlace(e) ? e : e.at(line.toString());
            }
        });
        if (openComment > 0) {
            notices.add(new SourceLine(file, openComment, folder, 0), "this comment hides the rest of the file");
        }
    }

    /** Puts in the values of variables, and ends the statement at an empty value, as OpenDSS does. */
    private List<Argument> resolved(List<Argument> arguments, SourceLine line) {
        List<Argument> resolved = new ArrayList<>();
        for (Argument argument : arguments) {
            ScriptValue value = argument.value();
            if (value.isEmpty()) {
                break;
            }
            resolved.add(value.text().contains("@") ? new Argument(argument.name(), substituted(value)) : argument);
        }
        if (arguments.stream()
                .skip(resolved.size())
                .anyMatch(each -> !each.value().isEmpty())) {
            notices.add(
                    line, "an empty value ends the statement, as in OpenDSS, and the rest of the line has no effect");
        }
        return resolved;
    }

    private void define(List<Argument> arguments) {
        for (Argument argument : arguments) {
            variables.put(argument.name(), argument.value());
            if (variables.size() > MAX_VARIABLES) {
                throw new InputException("a script has at most " + MAX_VARIABLES + " variables");
            }
        }
    }

    /** A variable may stand in a list or an expression, and may be followed by nodes, as in {@code @bus.1.2}. */
    private ScriptValue substituted(ScriptValue value) {
        ScriptValue whole = variables.get(value.word());
        if (whole != null) {
            editor.spend(whole.text().length() / CHARACTERS_PER_STEP);
            return whole;
        }
        String text = VARIABLE.matcher(value.text()).replaceAll(reference -> {
            ScriptValue found = variables.getOrDefault(
                    reference.group().toLowerCase(Locale.ROOT), ScriptValue.of(reference.group()));
            editor.spend(1 + found.text().length() / CHARACTERS_PER_STEP);
            return Matcher.quoteReplacement(found.quoted() && value.quoted() ? "{" + found.text() + "}" : found.text());
        });
        return new ScriptValue(text, value.quoted());
    }

    private void execute(List<Argument> statement, SourceLine line) {
        if (statement.isEmpty()) {
            return;
        }
        if (statement.get(0).isNamed()) {
            objects.assign(statement, line);
            return;
        }
        ScriptValue verb = statement.get(0).value();
        String command = COMMANDS.expand(verb.word());
        List<Argument> arguments = statement.subList(1, statement.size());
        BusCommands buses = new BusCommands(circuit, files, notices);
        switch (command) {
            case "new" -> objects.create(arguments, line);
            case "edit" -> objects.edit(arguments, line);
            case "more", "m", "~" -> objects.more(arguments, line);
            case "select" -> objects.select(arguments, line);
            case "batchedit" -> objects.batchEdit(arguments, line);
            case "enable", "disable" -> objects.enable(arguments, command.equals("enable"), line);
            case "open" -> objects.operate(arguments, Assignment.OPEN, line);
            case "close" -> objects.operate(arguments, Assignment.CLOSE, line);
            case "set" -> set(arguments, line);
            case "solve", "solveall" -> solve(arguments, line);
            case "clear", "clearall" -> clear(line);
            case "redirect", "compile" -> include(path(arguments), command.equals("compile"), line);
            case "cd" -> changeFolder(path(arguments), line);
            case "var" -> define(arguments);
            case "calcvoltagebases" -> circuit.baseCalculation = line;
            case "setloadandgenkv" -> circuit.ratingFromBases = line;
            case "setkvbase" -> buses.setBase(arguments);
            case "setbusxy" -> buses.setPosition(arguments, line);
            case "buscoords", "latlongcoords" ->
                buses.readPositions(path(arguments), !command.equals("buscoords"), line);
            case "doscmd" -> notices.add(line, "DOScmd was not run");
            case "" -> throw new InputException("there is no command " + quote(verb.text()));
            default -> {
                if (!COMMANDS.isInert(command)) {
                    throw new InputException("the command " + quote(verb.text()) + " changes the circuit and is not"
                            + " supported; run it in OpenDSS, and open the files that 'Save Circuit' writes");
                }
            }
        }
    }

    private void set(List<Argument> arguments, SourceLine line) {
        for (Assignment option : editor.assignments(ObjectClass.SET, arguments, line)) {
            ScriptValue value = option.value();
            switch (option.property()) {
                case "element", "object" -> objects.select(List.of(new Argument("", value)), line);
                case "datapath" -> changeFolder(value.text(), line);
                case "allowduplicates" -> objects.duplicatesAllowed = value.yes();
                case "allocationfactors" -> editLoads("allocationfactor", value, line);
                case "cfactors" -> editLoads("cfactor", value, line);
                case "controlmode" -> controlsOn = !value.word().startsWith("o");
                case "defaultbasefrequency" -> defaultFrequency = option;
                default -> {}
            }
            circuit.options().edit(line.order(), List.of(option));
        }
    }

    private void editLoads(String property, ScriptValue value, SourceLine line) {
        objects.batchEdit(List.of(new Argument("", ScriptValue.of("load..*")), new Argument(property, value)), line);
    }

    private void solve(List<Argument> arguments, SourceLine line) {
        set(arguments, line);
        if (controlsOn) {
            circuit.controlledSolutions.add(line.order());
        }
    }

    private void clear(SourceLine line) {
        circuit = new ScriptedCircuit(line);
        objects = new ObjectCommands(circuit, editor, notices);
        controlsOn = true;
        if (defaultFrequency != null) {
            circuit.options().edit(line.order(), List.of(defaultFrequency));
        }
    }

    /** After {@code Compile}, paths stay relative to the included file; after {@code Redirect} they do not. */
    private void include(String name, boolean staysInItsFolder, SourceLine line) {
        Path file = files.require(name, line);
        if (including.contains(file)) {
            throw new InputException(quote(name) + " includes itself");
        }
        if (including.size() > MAX_DEPTH) {
            throw new InputException("files may include each other at most " + MAX_DEPTH + " deep");
        }
        including.push(file);
        folder = ScriptFiles.folderOf(file);
        play(files.text(file), files.nameOf(file));
        folder = staysInItsFolder ? ScriptFiles.folderOf(file) : line.folder();
        including.pop();
    }

    private void changeFolder(String name, SourceLine line) {
        Optional<Path> found = files.find(name, line).filter(Files::isDirectory);
        if (found.isEmpty()) {
            notices.add(line, "there is no folder " + quote(name) + ", so files are still sought beside the script");
        }
        folder = found.orElse(folder);
    }

    private static String path(List<Argument> arguments) {
        if (arguments.isEmpty()) {
            throw new InputException("the command needs a path");
        }
        return arguments.get(0).value().text();
    }
}
