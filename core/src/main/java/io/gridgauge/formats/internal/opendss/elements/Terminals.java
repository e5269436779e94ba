package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an element is connected: its bus, such as {@code 632.3.1}, and its wiring. */
final class Terminals {
    static final int MAX_PHASES = 12;

    private Terminals() {}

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

    /** The ports of an element with one terminal. An open delta has two, each with one leg. */
    static List<Port> legs(@Nullable ScriptValue bus, int phases, Wiring wiring) {
        Port all = port(bus, phases, wiring == Wiring.DELTA && phases > 2 ? phases : phases + 1);
        return wiring == Wiring.DELTA && phases == 2
                ? List.of(
                        new Port(all.bus(), all.conductors().subList(0, 2)),
                        new Port(all.bus(), all.conductors().subList(1, 3)))
                : List.of(all);
    }

    /** The one port of a capacitor or reactor in delta. */
    static Port delta(@Nullable ScriptValue bus, int phases) {
        if (phases == 2) {
            throw new InputException("an open delta is not supported here; write it as two elements of one phase");
        }
        return legs(bus, phases, Wiring.DELTA).get(0);
    }

    private static boolean isNode(String text) {
        return !text.isEmpty() && text.length() <= 3 && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }
}
