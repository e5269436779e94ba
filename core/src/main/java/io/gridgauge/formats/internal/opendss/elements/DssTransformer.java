package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Winding;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Transformer, with the XfmrCode that it names. */
public final class DssTransformer {
    private static final int MAX_WINDINGS = 8;

    private static final class Coil {
        Wiring wiring = Wiring.WYE;
        double kv = 12.47;
        double kva = 1000;
        double resistancePercent = 0.2;
        Complex groundingOhms = new Complex(-1, 0);
        double tap = 1;
        int tapMoment = -1;
        double minTap = 0.9;
        double maxTap = 1.1;
        int tapSteps = 32;
    }

    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private final Map<Integer, ScriptValue> buses = new HashMap<>();
    private final List<Coil> coils = new ArrayList<>();

    /** By pair of windings: 1-2, 1-3, ..., 2-3, ... */
    private final double[] reactancesPercent = new double[MAX_WINDINGS * (MAX_WINDINGS - 1) / 2];

    private int phases;
    private int selected;
    private Complex magnetisingPercent = Complex.ZERO;
    private double antiFloatPpm;
    private boolean leading;
    private double baseHertz;

    /** The winding whose taps may move; -1 if the script says nothing of taps. */
    private int tapped = -1;

    private boolean regulated;

    public DssTransformer(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        baseHertz = snapshot.options().baseHertz();
        reset();
        object.replay(snapshot.moment(), this::set);
    }

    private void reset() {
        phases = 3;
        setWindings(2);
        Arrays.fill(reactancesPercent, 30);
        reactancesPercent[0] = 7;
        reactancesPercent[1] = 35;
        magnetisingPercent = Complex.ZERO;
        antiFloatPpm = 1;
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "phases" -> phases = DssTerminals.phases(value);
            case "windings" -> setWindings(value.integer(2, MAX_WINDINGS));
            case "wdg" -> selected = value.integer(1, coils.size()) - 1;
            case "buses" -> setEach("bus", assignment);
            case "conns", "kvs", "kvas", "taps", "%rs" ->
                setEach(assignment.property().substring(0, assignment.property().length() - 1), assignment);
            case "kva" -> {
                // The first winding's rating is the default of all, and two windings cannot differ.
                List<Coil> rated = selected == 0 || coils.size() == 2 ? coils : List.of(coils.get(selected));
                rated.forEach(coil -> coil.kva = value.positive());
            }
            case "xhl", "x12" -> reactancesPercent[0] = value.number();
            case "xht", "x13" -> reactancesPercent[1] = value.number();
            case "xlt", "x23" -> reactancesPercent[2] = value.number();
            case "xscarray" -> {
                double[] given = value.numbers();
                System.arraycopy(given, 0, reactancesPercent, 0, Math.min(given.length, reactancesPercent.length));
            }
            case "%loadloss" -> coils.subList(0, 2).forEach(coil -> coil.resistancePercent = value.number() / 2);
            case "%noloadloss" -> magnetisingPercent = new Complex(value.number(), magnetisingPercent.im());
            case "%imag" -> magnetisingPercent = new Complex(magnetisingPercent.re(), value.number());
            case "ppm_antifloat" -> antiFloatPpm = value.number();
            case "leadlag" -> leading = Set.of("lead", "euro").contains(value.choice("lag", "lead", "ansi", "euro"));
            case "basefreq" -> baseHertz = value.positive();
            case "xfmrcode" -> takeCode(assignment);
            default -> setWinding(assignment.property(), value, assignment);
        }
    }

    private void setWinding(String property, ScriptValue value, Assignment assignment) {
        Coil coil = coils.get(selected);
        switch (property) {
            case "bus" -> buses.put(selected, value);
            case "conn" -> coil.wiring = DssTerminals.wiring(value);
            case "kv" -> coil.kv = value.positive();
            case "kva" -> coil.kva = value.positive();
            case "%r" -> coil.resistancePercent = value.number();
            case "rneut" -> coil.groundingOhms = new Complex(value.number(), coil.groundingOhms.im());
            case "xneut" -> coil.groundingOhms = new Complex(coil.groundingOhms.re(), value.number());
            case "tap" -> {
                coil.tap = value.positive();
                coil.tapMoment = assignment.line().order();
            }
            case "mintap" -> coil.minTap = value.number();
            case "maxtap" -> coil.maxTap = value.number();
            case "numtaps" -> coil.tapSteps = value.integer(0, 100_000);
            default -> throw assignment.unsupported();
        }
        if (property.contains("tap") && (coil.tap != 1 || tapped < 0 || coils.get(tapped).tap == 1)) {
            tapped = selected;
        }
    }

    /** A list gives a value to each winding in turn, and leaves the last one selected. */
    private void setEach(String property, Assignment assignment) {
        List<ScriptValue> values = assignment.value().items();
        if (values.size() > coils.size()) {
            snapshot.remark(
                    object, "a list has more values than there are windings so far, and the rest have no effect");
        }
        for (selected = 0; selected < Math.min(values.size(), coils.size()); selected++) {
            setWinding(property, values.get(selected), assignment);
        }
        selected = coils.size() - 1;
    }

    private void setWindings(int count) {
        coils.clear();
        Stream.generate(Coil::new).limit(count).forEach(coils::add);
        selected = Math.min(selected, count - 1);
        tapped = -1;
    }

    private void takeCode(Assignment assignment) {
        ScriptObject code = snapshot.named(ObjectClass.XFMRCODE, assignment.value(), assignment);
        int before = selected;
        selected = 0;
        reset();
        snapshot.spend(code, assignment.line().order());
        code.replay(assignment.line().order(), this::set);
        selected = Math.min(before, coils.size() - 1);
    }

    /** Puts a winding, from 0, under a RegControl. */
    void regulate(int winding) {
        if (winding >= coils.size()) {
            throw new InputException(object.id() + " has no winding " + (winding + 1));
        }
        if (regulated && tapped != winding) {
            throw new InputException("moving the taps of two windings of one transformer is not supported");
        }
        regulated = true;
        tapped = winding;
    }

    /** Sets the regulated tap so many steps from the middle of its range, unless the script set it after that moment. */
    void stepTo(int steps, int moment) {
        Coil coil = coils.get(tapped);
        moveTo(
                (coil.minTap + coil.maxTap) / 2 + steps * (coil.maxTap - coil.minTap) / Math.max(1, coil.tapSteps),
                moment);
    }

    /** Sets the regulated tap to a ratio, unless the script set it after that moment. */
    public void moveTo(double ratio, int moment) {
        if (!isTapSetAfter(moment)) {
            coils.get(tapped).tap = ratio;
            coils.get(tapped).tapMoment = moment;
        }
    }

    public boolean isTapSetAfter(int moment) {
        return tapped < 0 || coils.get(tapped).tapMoment > moment;
    }

    public PhaseTransformer transformer(OpenWires open) {
        List<Winding> windings =
                IntStream.range(0, coils.size()).mapToObj(this::winding).toList();
        double frequencyRatio = snapshot.options().hertz() / baseHertz;
        List<Double> reactances = DoubleStream.of(reactancesPercent)
                .limit(coils.size() * (coils.size() - 1L) / 2)
                .mapToObj(percent -> percent * frequencyRatio)
                .toList();
        if (reactances.contains(0.0)) {
            throw new InputException("a reactance between windings is zero, which OpenDSS replaces by its default");
        }
        List<Integer> parted =
                open.positions(windings.stream().map(each -> each.port().size()).toList(), phases);
        return new PhaseTransformer(
                object.id(),
                windings,
                reactances,
                new Complex(magnetisingPercent.re(), magnetisingPercent.im() / frequencyRatio),
                antiFloatPpm,
                leading,
                tapRange(),
                parted.isEmpty(),
                parted);
    }

    private Winding winding(int index) {
        Coil coil = coils.get(index);
        if (!buses.containsKey(index)) {
            throw new InputException("winding " + (index + 1) + " has no bus");
        }
        if (coil.wiring == Wiring.DELTA && phases == 2) {
            throw new InputException(
                    "a delta of two phases is not supported; write an open delta as two units of one phase");
        }
        ScriptValue bus = buses.get(index);
        Port port = coil.wiring == Wiring.DELTA
                ? DssTerminals.delta(bus, phases)
                : DssTerminals.port(bus, phases, phases + 1);
        Complex grounding = coil.wiring == Wiring.WYE && coil.groundingOhms.re() >= 0 ? coil.groundingOhms : null;
        if (grounding != null && !grounding.isZero() && port.conductor(phases) == Port.GROUND) {
            snapshot.remark(
                    object, "rneut and xneut have no effect, as in OpenDSS: the bus puts the star point on ground");
        }
        return new Winding(port, coil.wiring, coil.kv, coil.kva, coil.resistancePercent, coil.tap, grounding);
    }

    private PhaseTransformer.@Nullable TapRange tapRange() {
        Coil coil = coils.get(Math.max(0, tapped));
        return tapped < 0 || coil.tapSteps == 0 || coil.minTap >= coil.maxTap
                ? null
                : new PhaseTransformer.TapRange(tapped, coil.minTap, coil.maxTap, coil.tapSteps);
    }
}
