package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.commands.ScriptedCircuit;
import io.gridgauge.formats.internal.opendss.constants.EarthModel;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Bus;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** The options of {@code Set} that bear on a snapshot, as they are at one moment. */
public final class CircuitOptions {
    private final ScriptObject options;
    private double hertz;
    private double baseHertz;
    private double loadMultiplier = 1;
    private double generationMultiplier = 1;
    private double growthPercent = 2.5;
    private int year;
    private double ratingShare = 1;
    private double minVmPu = Bus.DEFAULT_MIN_VM_PU;
    private double maxVmPu = Bus.DEFAULT_MAX_VM_PU;
    private double[] basesKv = {};
    private boolean controlsOn = true;

    /** By the moment at which each was chosen. */
    private final TreeMap<Integer, EarthModel> earthModels = new TreeMap<>(Map.of(-1, EarthModel.DERI));

    CircuitOptions(ScriptedCircuit circuit, int moment) {
        options = circuit.options();
        options.replay(moment, this::set);
        if (hertz == 0) {
            // OpenDSS remembers the default frequency between runs, so a script may leave it to its source to tell.
            hertz = circuit.require(ObjectClass.VSOURCE, "source")
                    .value("frequency", moment, ScriptValue::positive, 60.0);
            baseHertz = hertz;
        }
        baseHertz = baseHertz == 0 ? 60 : baseHertz;
        requireLast("loadmodel", moment, value -> value.word().startsWith("p"));
        requireLast("cktmodel", moment, value -> value.word().startsWith("m"));
        requireLast("longlinecorrection", moment, value -> !value.yes());
    }

    private void set(Assignment option) {
        ScriptValue value = option.value();
        switch (option.property()) {
            case "frequency" -> hertz = value.positive();
            case "basefrequency", "defaultbasefrequency" -> {
                hertz = value.positive();
                baseHertz = hertz;
            }
            case "loadmult" -> loadMultiplier = value.number();
            case "genmult" -> generationMultiplier = value.number();
            case "%growth" -> growthPercent = value.number();
            case "year" -> year = value.integer(0, 10_000);
            case "%normal" -> ratingShare = value.positive() / 100;
            case "normvminpu" -> minVmPu = value.number();
            case "normvmaxpu" -> maxVmPu = value.positive();
            case "voltagebases" ->
                basesKv = DoubleStream.of(value.numbers())
                        .filter(kv -> kv > 0)
                        .limit(1000)
                        .toArray();
            case "controlmode" -> controlsOn = !value.word().startsWith("o");
            case "earthmodel" -> earthModels.put(option.line().order(), earthModel(value));
            // The rest have acted as they were read, or only their last value counts.
            default -> {}
        }
    }

    private void requireLast(String option, int moment, Predicate<ScriptValue> supported) {
        options.last(option, moment).ifPresent(last -> {
            if (!options.value(option, moment, supported::test, true)) {
                throw last.unsupported().at(last.line() + ": " + option);
            }
        });
    }

    static EarthModel earthModel(ScriptValue value) {
        return switch (value.choice("carson", "fullcarson", "deri")) {
            case "carson" -> EarthModel.CARSON;
            case "fullcarson" -> EarthModel.FULL_CARSON;
            default -> EarthModel.DERI;
        };
    }

    /** That of lines which were made at a moment. */
    EarthModel earthModelAt(int moment) {
        return Objects.requireNonNull(earthModels.floorEntry(moment)).getValue();
    }

    /** The frequency of the solution. */
    double hertz() {
        return hertz;
    }

    /** The frequency for which reactances are given, unless an element names another. */
    double baseHertz() {
        return baseHertz;
    }

    double loadMultiplier() {
        return loadMultiplier;
    }

    double generationMultiplier() {
        return generationMultiplier;
    }

    int year() {
        return year;
    }

    /** The factor on loads by this year; the first is the base. */
    double growth() {
        return year == 0 ? 1 : StrictMath.pow(1 + growthPercent / 100, year - 1);
    }

    double ratingShare() {
        return ratingShare;
    }

    public boolean controlsOn() {
        return controlsOn;
    }

    /** The listed line-to-line voltage bases. */
    public DoubleStream basesKv() {
        return DoubleStream.of(basesKv);
    }

    public Bus bus(String id, double kv) {
        return new Bus(id, kv, minVmPu, maxVmPu, true, false);
    }
}
