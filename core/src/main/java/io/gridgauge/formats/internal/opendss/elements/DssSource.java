package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Vsource: a voltage behind an impedance, which comes from fault levels, fault currents, ohms or per-unit values. */
public final class DssSource {
    private enum Given {
        MVA,
        AMPERES,
        OHMS,
        PER_UNIT
    }

    private final ScriptObject object;
    private final CircuitOptions options;
    private @Nullable ScriptValue bus;
    private @Nullable ScriptValue returnBus;
    private int phases = 3;
    private double kv = 115;
    private double pu = 1;
    private double angleDeg;
    private double hertz;
    private double baseHertz;
    private Given given = Given.MVA;
    private double threePhaseMva = 2000;
    private double onePhaseMva = 2100;
    private double threePhaseAmperes;
    private double onePhaseAmperes;
    private double positiveXOverR = 4;
    private double zeroXOverR = 3;
    private double baseMva = 100;
    private boolean ideal;
    private Complex idealPerUnit = new Complex(1e-6, 0.001);

    /** By sequence: zero, positive and negative. */
    private final Complex[] ohms = new Complex[3];

    private final Map<Integer, Complex> perUnit = new HashMap<>();
    private final Set<Integer> statedSequences = new HashSet<>();

    public DssSource(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        options = snapshot.options();
        hertz = options.hertz();
        baseHertz = options.baseHertz();
        reconcile();
        object.replay(snapshot.moment(), this::set, this::reconcile);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        switch (property) {
            case "bus1" -> bus = value;
            case "bus2" -> returnBus = value;
            case "phases" -> phases = DssTerminals.phases(value);
            case "basekv" -> kv = value.positive();
            case "pu" -> pu = value.positive();
            case "angle" -> angleDeg = value.number();
            case "frequency" -> hertz = value.positive();
            case "basefreq" -> baseHertz = value.positive();
            case "x1r1" -> positiveXOverR = value.positive();
            case "x0r0" -> zeroXOverR = value.number();
            case "basemva" -> baseMva = value.positive();
            case "model" -> ideal = value.choice("thevenin", "ideal").equals("ideal");
            case "puzideal" -> idealPerUnit = value.complex();
            case "sequence" -> value.choice("positive");
            default -> given = setImpedance(assignment);
        }
    }

    private Given setImpedance(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        int sequence = property.charAt(property.length() - 1) - '0';
        switch (property) {
            case "mvasc3" -> threePhaseMva = value.positive();
            case "mvasc1" -> onePhaseMva = value.positive();
            case "isc3" -> threePhaseAmperes = value.positive();
            case "isc1" -> onePhaseAmperes = value.positive();
            case "r1", "r0" -> ohms[sequence] = new Complex(value.number(), ohms[sequence].im());
            case "x1", "x0" -> ohms[sequence] = new Complex(ohms[sequence].re(), value.number());
            case "z1", "z0", "z2" -> {
                ohms[sequence] = value.complex();
                statedSequences.add(sequence);
                ohms[0] = sequence == 1 && !statedSequences.contains(0) ? ohms[1] : ohms[0];
            }
            case "puz1", "puz0", "puz2" -> perUnit.put(sequence, value.complex());
            default -> throw assignment.unsupported();
        }
        if (property.startsWith("mva") || property.startsWith("isc")) {
            return property.startsWith("mva") ? Given.MVA : Given.AMPERES;
        }
        return perUnit.containsKey(1) ? Given.PER_UNIT : Given.OHMS;
    }

    /** After each statement OpenDSS brings the other kinds of value into line with the kind that was given last. */
    private void reconcile() {
        double mvaPerAmpere = Math.sqrt(3) * kv / 1000;
        double onePhaseMvaPerAmpere = phases == 1 ? kv / 1000 : mvaPerAmpere;
        if (given == Given.AMPERES) {
            threePhaseMva = mvaPerAmpere * threePhaseAmperes;
            onePhaseMva = onePhaseMvaPerAmpere * onePhaseAmperes;
        }
        if (given == Given.MVA || given == Given.AMPERES) {
            deriveFromFaultLevels();
        } else {
            Complex positive = perUnit.get(1);
            for (int sequence = 0; positive != null && sequence < ohms.length; sequence++) {
                ohms[sequence] = perUnit.getOrDefault(sequence, positive).times(kv * kv / baseMva);
            }
            ohms[0] = phases == 1 ? ohms[1] : ohms[0];
            ohms[2] = phases == 3 && (positive != null || statedSequences.contains(2)) ? ohms[2] : ohms[1];
            threePhaseMva = kv * kv / ohms[1].abs();
            onePhaseMva = 3 * kv * kv / ohms[1].times(2).plus(ohms[0]).abs();
        }
        threePhaseAmperes = threePhaseMva / mvaPerAmpere;
        onePhaseAmperes = onePhaseMva / onePhaseMvaPerAmpere;
    }

    /** |Z1| = kV² / MVAsc3, and Z0 solves |2 Z1 + Z0| = 3 kV² / MVAsc1. */
    private void deriveFromFaultLevels() {
        ohms[1] = Complex.polar(kv * kv / threePhaseMva, StrictMath.atan(positiveXOverR));
        ohms[2] = ohms[1];
        Complex direction = Complex.polar(1, StrictMath.atan(zeroXOverR));
        Complex twice = ohms[1].times(2).times(direction.conjugate());
        double loop = 3 * kv * kv / onePhaseMva;
        ohms[0] = direction.times(Math.sqrt(loop * loop - twice.im() * twice.im()) - twice.re());
    }

    /** The nominal voltage between lines that it gives its bus. */
    public double ratedKv() {
        return phases == 1 ? kv * Math.sqrt(3) : phaseKv() / pu * Math.sqrt(3);
    }

    public Optional<PhaseSource> source(OpenWires open) {
        if (hertz != options.hertz()) {
            throw new InputException("its frequency of " + hertz + " Hz is not the circuit's, " + options.hertz()
                    + " Hz; put 'Set DefaultBaseFrequency' before 'New Circuit'");
        }
        if (Double.isNaN(ohms[0].re())) {
            throw new InputException("no impedance gives these fault levels: MVAsc1 can be at most 1.5 times MVAsc3");
        }
        Port port = DssTerminals.port(bus, phases, phases);
        if (DssTerminals.farEnd(port, returnBus).conductors().stream().anyMatch(node -> node != Port.GROUND)) {
            throw new InputException("a source whose bus2 is not ground is not supported");
        }
        double ratio = hertz / baseHertz;
        Complex[] scaled =
                Stream.of(ohms).map(z -> new Complex(z.re(), z.im() * ratio)).toArray(Complex[]::new);
        ComplexMatrix matrix = ideal
                ? ComplexMatrix.diagonal(phases, idealPerUnit.times(kv * kv / baseMva))
                : ofSequences(phases, scaled[0], scaled[1], scaled[2]);
        return open.disconnects(phases)
                ? Optional.empty()
                : Optional.of(new PhaseSource(object.id(), port, phaseKv(), angleDeg, matrix));
    }

    private double phaseKv() {
        return phases == 1 ? kv * pu : kv * pu / (2 * StrictMath.sin(Math.PI / phases));
    }

    /** The matrix of three sequence impedances, which is not symmetric if the negative differs from the positive. */
    static ComplexMatrix ofSequences(int phases, Complex zero, Complex positive, Complex negative) {
        if (phases != 3 || negative.equals(positive)) {
            return ComplexMatrix.ofSequences(phases, positive, zero);
        }
        return ComplexMatrix.of(3, (row, column) -> {
            Complex turn = Complex.polar(1, 2 * Math.PI / 3 * (column - row));
            return zero.plus(positive.times(turn))
                    .plus(negative.times(turn.conjugate()))
                    .times(1.0 / 3);
        });
    }
}
