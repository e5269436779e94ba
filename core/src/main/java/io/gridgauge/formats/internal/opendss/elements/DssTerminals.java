package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How an element is connected: its bus, such as {@code 632.3.1}, and its wiring. */
final class DssTerminals {
    static final int MAX_PHASES = 12;

    private DssTerminals() {}

    /** Conductors for which the bus lists no node take their own number if they are phases, and else go to ground. */
    static Port port(@Nullable ScriptValue bus, int phases, int conductors) {
        if (bus == null) {
            throw new InputException("a bus is missing");
        }
        String[] parts = bus.word().replaceFirst("\\.$", "").split("\\.", -1);
        if (parts[0].isBlank()) {
            throw bus.wrong("a bus's name");
        }
        List<Integer> nodes = new ArrayList<>();
        for (int i = 1; i < Math.max(parts.length, conductors + 1); i++) {
            if (i < parts.length && !isNode(parts[i].strip())) {
                throw bus.wrong("a bus with only node numbers after its dots");
            }
            nodes.add(i < parts.length ? Integer.parseInt(parts[i].strip()) : i <= phases ? i : Port.GROUND);
        }
        return new Port(parts[0], nodes.subList(0, conductors));
    }

    /** The far end of a capacitor or reactor, which is ground unless a second bus says otherwise. */
    static Port farEnd(Port near, @Nullable ScriptValue bus) {
        Port ground = new Port(near.bus(), Collections.nCopies(near.size(), Port.GROUND));
        Port far = bus == null ? ground : port(bus, near.size(), near.size());
        return far.conductors().equals(ground.conductors()) ? ground : far;
    }

    static int phases(ScriptValue value) {
        return value.integer(1, MAX_PHASES);
    }

    static Wiring wiring(ScriptValue value) {
        String word = value.word();
        if (word.startsWith("d") || word.startsWith("ll")) {
            return Wiring.DELTA;
        }
        if (word.startsWith("w") || word.startsWith("y") || word.startsWith("ln")) {
            return Wiring.WYE;
        }
        throw value.wrong("wye or delta");
    }

    /** A rating is between lines, but for a single phase, where it is across the element. */
    static double legKv(double kv, int phases, Wiring wiring) {
        return wiring == Wiring.WYE && (phases == 2 || phases == 3) ? kv / Math.sqrt(3) : kv;
    }

    /**
     * The ports of a load or generator. There is one for each leg if it is an open delta, or names a conductor twice, as
     * three phases on {@code bus.2} do.
     */
    static List<Port> legs(@Nullable ScriptValue bus, int phases, Wiring wiring) {
        Port all = wiring == Wiring.DELTA ? delta(bus, phases) : port(bus, phases, phases + 1);
        if (!repeats(all) && !(wiring == Wiring.DELTA && phases == 2)) {
            return List.of(all);
        }
        return IntStream.range(0, phases)
                .mapToObj(leg -> Port.of(all.bus(), all.conductor(leg), all.conductor(wiring.end(leg, all.size()))))
                .toList();
    }

    static boolean repeats(Port port) {
        return port.conductors().stream().distinct().count() < port.size();
    }

    /** The port of a delta. With one or two phases it is open, and has a conductor more than it has legs. */
    static Port delta(@Nullable ScriptValue bus, int phases) {
        return port(bus, phases, phases > 2 ? phases : phases + 1);
    }

    /** The admittance matrix of a delta whose legs each have this admittance. */
    static ComplexMatrix deltaSiemens(int phases, Complex leg) {
        if (phases != 2) {
            return ComplexMatrix.ofLegs(Math.max(2, phases), Wiring.DELTA, leg);
        }
        // An open delta is a star around its middle conductor.
        int[] asStar = {0, 2, 1};
        ComplexMatrix star = ComplexMatrix.ofLegs(3, Wiring.WYE, leg);
        return ComplexMatrix.of(3, (row, column) -> star.get(asStar[row], asStar[column]));
    }

    private static boolean isNode(String text) {
        return !text.isEmpty() && text.length() <= 3 && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }
}
