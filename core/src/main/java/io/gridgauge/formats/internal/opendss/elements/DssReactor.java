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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A Reactor: in series between two buses, from a bus to ground, or in delta. */
public final class DssReactor {
    private enum Given {
        KVAR,
        OHMS,
        MATRICES,
        SEQUENCES
    }

    private final ScriptObject object;
    private final CircuitOptions options;
    private final Map<Character, Complex> sequences = new HashMap<>();
    private @Nullable ScriptValue from;
    private @Nullable ScriptValue to;
    private int phases = 3;
    private Wiring wiring = Wiring.WYE;
    private Given given = Given.KVAR;
    private double kvar = 100;
    private double kv = 12.47;
    private Complex ohms = Complex.ZERO;
    private double parallelOhms;
    private double[][] resistances = {};
    private double[][] reactances = {};
    private boolean matricesInParallel;
    private double baseHertz;
    private double amperes;

    public DssReactor(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        options = snapshot.options();
        baseHertz = options.baseHertz();
        object.replay(snapshot.moment(), this::set);
        snapshot.countMatrixEntries(phases * phases);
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
            case "kvar" -> kvar = value.number();
            case "r" -> ohms = new Complex(value.number(), ohms.im());
            case "x" -> ohms = new Complex(ohms.re(), value.number());
            case "z" -> ohms = value.complex();
            case "lmh" -> ohms = new Complex(ohms.re(), 2e-3 * Math.PI * baseHertz * value.number());
            case "rp" -> parallelOhms = value.number();
            case "rmatrix" -> resistances = value.symmetricMatrix(phases);
            case "xmatrix" -> reactances = value.symmetricMatrix(phases);
            case "parallel" -> matricesInParallel = value.yes();
            case "z1", "z2", "z0" -> sequences.put(property.charAt(1), value.complex());
            case "basefreq" -> baseHertz = value.positive();
            case "normamps" -> amperes = Math.max(0, value.number());
            default -> throw assignment.unsupported();
        }
        given = switch (property) {
            case "kvar" -> Given.KVAR;
            case "x", "z", "lmh" -> Given.OHMS;
            case "rmatrix", "xmatrix" -> Given.MATRICES;
            case "z1" -> Given.SEQUENCES;
            default -> given;
        };
    }

    public void addTo(MultiPhaseBuilder network, OpenWires open, Consumer<PhaseBranch> branches) {
        if (wiring == Wiring.DELTA) {
            if (given != Given.KVAR && given != Given.OHMS) {
                throw new InputException("matrices and sequence impedances in delta are not supported");
            }
            Port port = DssTerminals.delta(from, phases);
            if (!open.disconnects(phases)) {
                network.add(PhaseShunt.fixed(object.id(), port, DssTerminals.deltaSiemens(phases, leg().inverse())));
            }
            return;
        }
        Port near = DssTerminals.port(from, phases, phases);
        List<Integer> parted = open.positions(List.of(phases, phases), phases);
        Port far = DssTerminals.farEnd(near, to);
        boolean closed = far.bus().equals(near.bus()) ? !open.disconnects(phases) : parted.isEmpty();
        ComplexMatrix none = ComplexMatrix.diagonal(phases, Complex.ZERO);
        branches.accept(new PhaseLine(object.id(), near, far, matrix(), none, amperes, false, closed, parted));
    }

    private ComplexMatrix matrix() {
        if (given == Given.SEQUENCES) {
            Complex positive = sequences.getOrDefault('1', Complex.ZERO);
            return DssSource.ofSequences(
                    phases,
                    scaled(phases == 1 ? positive : sequences.getOrDefault('0', positive)),
                    scaled(positive),
                    scaled(sequences.getOrDefault('2', positive)));
        }
        if (given != Given.MATRICES) {
            return ComplexMatrix.diagonal(phases, leg());
        }
        if (resistances.length != phases || reactances.length != phases) {
            throw new InputException("it needs both rmatrix and xmatrix, after its phases");
        }
        ComplexMatrix r = ComplexMatrix.of(phases, (i, j) -> new Complex(resistances[i][j], 0));
        ComplexMatrix x = ComplexMatrix.of(phases, (i, j) -> scaled(new Complex(0, reactances[i][j])));
        return matricesInParallel ? r.inverse().plus(x.inverse()).inverse() : r.plus(x);
    }

    private Complex leg() {
        double legKv = DssTerminals.legKv(kv, phases, wiring);
        Complex series =
                scaled(given == Given.KVAR ? new Complex(ohms.re(), 1000 * legKv * legKv * phases / kvar) : ohms);
        return parallelOhms == 0 ? series : series.times(parallelOhms).over(series.plus(new Complex(parallelOhms, 0)));
    }

    private Complex scaled(Complex impedance) {
        return new Complex(impedance.re(), impedance.im() * options.hertz() / baseHertz);
    }
}
