package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.elements.DssCapControl;
import io.gridgauge.formats.internal.opendss.elements.DssCapacitor;
import io.gridgauge.formats.internal.opendss.elements.DssRegControl;
import io.gridgauge.formats.internal.opendss.elements.DssTransformer;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins regulators and capacitors to their controls. Scripts often solve, and then turn controls off to hold the taps
 * where they are. So a device whose control no longer acts stands where the last solution with that control left it.
 */
final class ControlAssembly {
    private static final int MAX_EARLIER_SOLUTIONS = 4;

    private final CircuitSnapshot snapshot;
    private final Map<ScriptObject, List<DssRegControl>> regulators = new LinkedHashMap<>();

    /** The devices that stand where an earlier solution left them, with its moment. */
    private final Map<ScriptObject, Integer> lastControlled = new HashMap<>();

    private @Nullable Network earlier;

    ControlAssembly(CircuitSnapshot snapshot) {
        this.snapshot = snapshot;
        snapshot.objects()
                .filter(object -> object.objectClass() == ObjectClass.REGCONTROL)
                .forEach(object -> NetworkAssembly.at(object, () -> {
                    DssRegControl control = new DssRegControl(object, snapshot);
                    regulators
                            .computeIfAbsent(control.transformer(), key -> new ArrayList<>())
                            .add(control);
                }));
    }

    /** Solves the circuit as it was when a control last acted, if that control's device has not been set since. */
    void recallEarlierSolution(int depth) {
        Set<ScriptObject> stillControlled = new HashSet<>();
        regulators.forEach((unit, controls) -> controls.forEach(control -> {
            if (control.acts()) {
                stillControlled.add(unit);
            }
            NetworkAssembly.at(
                    control.object(), () -> lastControlled.merge(unit, lastSolution(control.object()), Math::max));
        }));
        snapshot.objects()
                .filter(object -> object.objectClass() == ObjectClass.CAPCONTROL)
                .forEach(control -> NetworkAssembly.at(control, () -> {
                    int solution = lastSolution(control);
                    boolean acts = snapshot.options().controlsOn() && control.isEnabled(snapshot.moment());
                    if (acts || solution >= 0) {
                        ScriptObject bank = new DssCapControl(control, snapshot).capacitor();
                        lastControlled.merge(bank, solution, Math::max);
                        if (acts) {
                            stillControlled.add(bank);
                        }
                    }
                }));
        lastControlled
                .entrySet()
                .removeIf(entry -> entry.getValue() < 0
                        || stillControlled.contains(entry.getKey())
                        || !entry.getKey().isEnabled(snapshot.moment())
                        || isSetAfter(entry.getKey(), entry.getValue()));
        if (!lastControlled.isEmpty()) {
            if (depth == MAX_EARLIER_SOLUTIONS) {
                throw new InputException("the script solves and then turns controls off more than " + depth + " times");
            }
            earlier = new NetworkAssembly(snapshot.at(Collections.max(lastControlled.values())), "earlier")
                    .build(depth + 1);
        }
    }

    /** The moment of the last solution before this one in which a control could act; -1 if there was none. */
    private int lastSolution(ScriptObject control) {
        int last = -1;
        int actsSince = control.line().order();
        Set<String> hindrances = new HashSet<>();
        for (Assignment each : control.assignments(snapshot.moment())) {
            boolean isSwitch = each.property().equals("enabled");
            if (isSwitch || each.property().equals("maxtapchange")) {
                int solution =
                        snapshot.circuit().controlledSolutionBefore(each.line().order());
                last = hindrances.isEmpty() && solution > actsSince ? solution : last;
                actsSince = Math.max(actsSince, each.line().order());
                if (isSwitch ? each.value().yes() : each.value().number() > 0) {
                    hindrances.remove(each.property());
                } else {
                    hindrances.add(each.property());
                }
            }
        }
        int solution = snapshot.circuit().controlledSolutionBefore(snapshot.moment());
        return hindrances.isEmpty() && solution > actsSince ? solution : last;
    }

    private boolean isSetAfter(ScriptObject device, int moment) {
        return device.objectClass() == ObjectClass.CAPACITOR
                ? capacitor(device).isStateSetAfter(moment)
                : transformer(device).isTapSetAfter(moment);
    }

    DssTransformer transformer(ScriptObject object) {
        DssTransformer unit = new DssTransformer(object, snapshot);
        for (DssRegControl control : regulators.getOrDefault(object, List.of())) {
            NetworkAssembly.at(control.object(), () -> control.attachTo(unit));
        }
        int branch = earlier == null || !lastControlled.containsKey(object) ? -1 : earlier.branchIndex(object.id());
        if (earlier != null
                && branch >= 0
                && Equipment.of(earlier).branches().get(branch) instanceof PhaseTransformer then
                && then.taps() != null) {
            unit.moveTo(then.taps().ratio(Switching.of(earlier).tap(branch)), snapshot.moment());
        }
        return unit;
    }

    DssCapacitor capacitor(ScriptObject object) {
        DssCapacitor bank = new DssCapacitor(object, snapshot);
        int shunt = earlier == null || !lastControlled.containsKey(object) ? -1 : Switching.shunt(earlier, object.id());
        if (earlier != null && shunt >= 0) {
            bank.switchTo(Switching.of(earlier).steps(shunt));
        }
        return bank;
    }

    /** Adds the controls that act. The branches are by id. */
    void addTo(MultiPhaseBuilder network, Map<String, PhaseBranch> branches) {
        regulators.forEach((transformer, controls) -> controls.forEach(control -> {
            if (control.acts()
                    && branches.get(transformer.id()) instanceof PhaseTransformer unit
                    && unit.taps() != null) {
                NetworkAssembly.at(control.object(), () -> network.add(control.control(unit)));
            }
        }));
        capacitorControls(snapshot)
                .forEach(object -> NetworkAssembly.at(object, () -> {
                    DssCapControl control = new DssCapControl(object, snapshot);
                    if (control.capacitor().isEnabled(snapshot.moment())) {
                        control.control(branches).ifPresent(network::add);
                    }
                }));
    }

    private static Stream<ScriptObject> capacitorControls(CircuitSnapshot snapshot) {
        return snapshot.options().controlsOn() ? snapshot.enabled(ObjectClass.CAPCONTROL) : Stream.empty();
    }
}
