package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Capacitor of one or more steps: from a bus to ground or a neutral, in delta, or in series between two buses. */
public final class DssCapacitor {
    private static final int MAX_STEPS = 32;

    /** That of a filter's reactor, unless it is stated. */
    private static final double REACTOR_X_OVER_R = 1000;

    private final ScriptObject object;
    private final CircuitSnapshot snapshot;

    /** Properties with a value for each step. */
    private final Map<String, double[]> steps = new HashMap<>();

    private @Nullable ScriptValue from;
    private @Nullable ScriptValue to;
    private int phases = 3;
    private int stepCount = 1;
    private Wiring wiring = Wiring.WYE;
    private double kv = 12.47;
    private double baseHertz;
    private String sizedBy = "kvar";
    private double[][] microfarads = {};
    private int statesMoment = -1;

    public DssCapacitor(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        baseHertz = snapshot.options().baseHertz();
        Map.of("kvar", 1200, "cuf", 0, "r", 0, "xl", 0, "harm", 0, "states", 1)
                .forEach((property, value) -> steps.put(property, new double[] {value}));
        object.replay(snapshot.moment(), this::set);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        switch (property) {
            case "bus1" -> from = value;
            case "bus2" -> to = value;
            case "phases" -> phases = DssTerminals.phases(value);
            case "conn" -> wiring = DssTerminals.wiring(value);
            case "kv" -> kv = value.positive();
            case "basefreq" -> baseHertz = value.positive();
            case "numsteps" -> divide(value.integer(1, MAX_STEPS));
            case "cmatrix" -> microfarads = value.symmetricMatrix(phases);
            case "kvar", "cuf", "r", "xl", "harm", "states" -> steps.put(property, perStep(value));
            default -> throw assignment.unsupported();
        }
        sizedBy = Set.of("kvar", "cuf", "cmatrix").contains(property) ? property : sizedBy;
        statesMoment = property.equals("states") ? assignment.line().order() : statesMoment;
    }

    private double[] perStep(ScriptValue value) {
        List<ScriptValue> items = value.items();
        boolean expression = stepCount == 1 && !items.stream().allMatch(ScriptValue::isPlainNumber);
        double[] numbers = expression ? new double[] {value.number()} : value.numbers();
        if (numbers.length != stepCount) {
            throw value.wrong("one value for each step, of which numsteps has so far made " + stepCount);
        }
        return numbers;
    }

    /** A single step in kvar is split into equal ones; otherwise the first is repeated. */
    private void divide(int count) {
        if (count == stepCount) {
            return;
        }
        double share = stepCount == 1 && sizedBy.equals("kvar") ? count : 1;
        steps.replaceAll((property, old) -> {
            double value = switch (property) {
                case "kvar" -> old[0] / share;
                case "r", "xl" -> old[0] * share;
                case "states" -> 1;
                default -> old[0];
            };
            return DoubleStream.generate(() -> value).limit(count).toArray();
        });
        stepCount = count;
    }

    public boolean isStateSetAfter(int moment) {
        return statesMoment > moment;
    }

    /** Puts so many steps in, from the first. */
    public void switchTo(int count) {
        steps.put(
                "states",
                IntStream.range(0, stepCount)
                        .mapToDouble(step -> step < count ? 1 : 0)
                        .toArray());
    }

    public void addTo(MultiPhaseBuilder network, OpenWires open, Consumer<PhaseBranch> branches) {
        // Steps go in from the first, so those that are in come first.
        List<Integer> order = IntStream.range(0, stepCount)
                .boxed()
                .sorted(Comparator.comparing(step -> !isIn(step)))
                .toList();
        int stepsIn = open.disconnects(phases)
                ? 0
                : (int) order.stream().filter(this::isIn).count();
        if (sizedBy.equals("kvar") && order.stream().anyMatch(step -> get("kvar", step) != get("kvar", 0))) {
            snapshot.remark(object, "its steps have the sizes stated, whereas OpenDSS gives all the size of the first");
        }
        if (wiring == Wiring.DELTA && !sizedBy.equals("cmatrix")) {
            addShunt(network, DssTerminals.delta(from, phases), order, stepsIn);
            return;
        }
        Port near = DssTerminals.port(from, phases, phases);
        Port far = DssTerminals.farEnd(near, to);
        if (!far.bus().equals(near.bus())) {
            ComplexMatrix siemens = order.stream()
                    .limit(stepsIn == 0 ? stepCount : stepsIn)
                    .map(this::betweenEnds)
                    .reduce(ComplexMatrix::plus)
                    .orElseThrow();
            ComplexMatrix none = ComplexMatrix.diagonal(phases, Complex.ZERO);
            branches.accept(
                    new PhaseLine(object.id(), near, far, siemens.inverse(), none, 0, false, stepsIn > 0, List.of()));
            return;
        }
        boolean star = !sizedBy.equals("cmatrix")
                && far.conductors().stream().distinct().count() == 1;
        List<Integer> conductors = new ArrayList<>(near.conductors());
        conductors.addAll(far.conductors().subList(0, star ? 1 : phases));
        addShunt(network, new Port(near.bus(), conductors), order, stepsIn);
    }

    private void addShunt(MultiPhaseBuilder network, Port port, List<Integer> order, int stepsIn) {
        snapshot.countMatrixEntries(stepCount * port.size() * port.size());
        List<ComplexMatrix> matrices =
                order.stream().map(step -> siemens(port, step)).toList();
        network.add(new PhaseShunt(object.id(), port, matrices, stepsIn, true));
    }

    private ComplexMatrix siemens(Port port, int step) {
        if (!sizedBy.equals("cmatrix") && port.size() <= phases + 1) {
            return wiring == Wiring.DELTA
                    ? DssTerminals.deltaSiemens(phases, legSiemens(step))
                    : ComplexMatrix.ofLegs(port.size(), wiring, legSiemens(step));
        }
        ComplexMatrix siemens = betweenEnds(step);
        return ComplexMatrix.of(
                2 * phases, (i, j) -> siemens.get(i % phases, j % phases).times(i / phases == j / phases ? 1 : -1));
    }

    private ComplexMatrix betweenEnds(int step) {
        if (!sizedBy.equals("cmatrix")) {
            return ComplexMatrix.diagonal(phases, legSiemens(step));
        }
        if (microfarads.length != phases || get("r", step) != 0 || get("xl", step) != 0 || get("harm", step) != 0) {
            throw new InputException("cmatrix must follow the phases, and is not supported with a filter");
        }
        return ComplexMatrix.of(
                phases,
                (i, j) -> new Complex(0, 2e-6 * Math.PI * snapshot.options().hertz() * microfarads[i][j]));
    }

    private Complex legSiemens(int step) {
        double legKv = DssTerminals.legKv(kv, phases, wiring);
        double susceptance = sizedBy.equals("kvar")
                ? get("kvar", step) / phases / (1000 * legKv * legKv)
                : 2e-6 * Math.PI * baseHertz * get("cuf", step);
        double harmonic = get("harm", step);
        double reactor = harmonic == 0 ? get("xl", step) : 1 / (susceptance * harmonic * harmonic);
        double resistance = get("r", step) == 0 ? Math.abs(reactor) / REACTOR_X_OVER_R : get("r", step);
        double ratio = snapshot.options().hertz() / baseHertz;
        Complex capacitor = new Complex(0, susceptance * ratio);
        return capacitor.over(Complex.ONE.plus(capacitor.times(new Complex(resistance, reactor * ratio))));
    }

    private boolean isIn(int step) {
        return get("states", step) == 1;
    }

    private double get(String property, int step) {
        return Objects.requireNonNull(steps.get(property))[step];
    }
}
