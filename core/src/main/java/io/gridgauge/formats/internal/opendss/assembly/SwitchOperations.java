package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.elements.OpenWires;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Collects what opens and closes each element: the commands, and the states of switch controls and protection. */
final class SwitchOperations {
    private final CircuitSnapshot snapshot;
    private final Map<ScriptObject, List<OpenWires.Operation>> byDevices = new HashMap<>();

    SwitchOperations(CircuitSnapshot snapshot) {
        this.snapshot = snapshot;
        Stream.of(ObjectClass.SWTCONTROL, ObjectClass.FUSE, ObjectClass.RECLOSER, ObjectClass.RELAY)
                .flatMap(snapshot::enabled)
                .forEach(this::addDevice);
    }

    OpenWires of(ScriptObject element) {
        List<OpenWires.Operation> operations = new ArrayList<>(byDevices.getOrDefault(element, List.of()));
        for (Assignment each : element.assignments(snapshot.moment())) {
            boolean opens = each.property().equals(Assignment.OPEN);
            if (opens || each.property().equals(Assignment.CLOSE)) {
                double[] where = each.value().numbers();
                operations.add(new OpenWires.Operation(each.line(), opens, (int) where[0], (int) where[1]));
            }
        }
        operations.sort(Comparator.comparingInt(operation -> operation.line().order()));
        return new OpenWires(operations);
    }

    private void addDevice(ScriptObject device) {
        int moment = snapshot.moment();
        Set<String> states = device.objectClass() == ObjectClass.SWTCONTROL
                ? Set.of("action", "state", "normal")
                : Set.of("action", "state");
        if (device.assignments(moment).stream().noneMatch(each -> states.contains(each.property()))) {
            return;
        }
        String role = device.last("switchedobj", moment).isPresent() ? "switched" : "monitored";
        ScriptObject element = device.value(
                        role + "obj",
                        moment,
                        id -> Optional.of(snapshot.circuit().require(id)),
                        Optional.<ScriptObject>empty())
                .orElseThrow(() -> new InputException("it names nothing to switch").at(device.place()));
        int watchedEnd = device.value("monitoredterm", moment, value -> value.integer(1, 99), 1);
        int terminal = device.value("switchedterm", moment, value -> value.integer(1, 99), watchedEnd);
        List<OpenWires.Operation> operations = byDevices.computeIfAbsent(element, key -> new ArrayList<>());
        device.replay(moment, each -> {
            // A fuse's state lists its phases.
            List<ScriptValue> words =
                    states.contains(each.property()) ? each.value().items() : List.of();
            boolean ganged =
                    words.stream().map(SwitchOperations::opens).distinct().count() == 1
                            && (words.size() > 1 || !each.value().quoted() || device.objectClass() != ObjectClass.FUSE);
            for (int i = 0; i < (ganged ? 1 : words.size()); i++) {
                operations.add(new OpenWires.Operation(each.line(), opens(words.get(i)), terminal, ganged ? 0 : i + 1));
            }
        });
    }

    private static boolean opens(ScriptValue state) {
        return !state.choice("open", "trip", "close").equals("close");
    }
}
