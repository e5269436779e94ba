package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.elements.DssCapControl;
import io.gridgauge.formats.internal.opendss.elements.DssCapacitor;
import io.gridgauge.formats.internal.opendss.elements.DssRegControl;
import io.gridgauge.formats.internal.opendss.elements.DssTransformer;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Joins regulators and capacitors to their controls. */
final class ControlAssembly {
    private final CircuitSnapshot snapshot;
    private final Map<ScriptObject, List<DssRegControl>> regulators = new LinkedHashMap<>();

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

    void recallEarlierSolution() {}

    DssTransformer transformer(ScriptObject object) {
        DssTransformer unit = new DssTransformer(object, snapshot);
        for (DssRegControl control : regulators.getOrDefault(object, List.of())) {
            NetworkAssembly.at(control.object(), () -> control.attachTo(unit));
        }
        return unit;
    }

    DssCapacitor capacitor(ScriptObject object) {
        return new DssCapacitor(object, snapshot);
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
