package io.gridgauge.grid.internal.control;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.model.Control;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Solves a network's own load case, lets the most urgent of its discontented controls act, and repeats.
 *
 * @param switching where the taps and capacitors end
 * @param complaints a sentence for each control that is then still outside its band
 */
public record ControlLoop(Switching switching, List<String> complaints) {
    private static final int MAX_ROUNDS = 200;

    public static ControlLoop of(Network network) {
        return NetworkAccess.get().derived(network, ControlLoop.class, ControlLoop::settle);
    }

    private static ControlLoop settle(Network network) {
        List<Control> controls = Equipment.of(network).controls();
        Switching switching = Switching.filed(network);
        Set<Switching> tried = new HashSet<>();
        while (!controls.isEmpty()) {
            tried.add(switching);
            Circuit circuit = Circuit.of(network, switching);
            BusState state = VoltageHolds.solve(circuit);
            if (!state.converged()) {
                return new ControlLoop(switching, List.of("the power flow diverged before the controls had settled"));
            }
            Controllers controllers = new Controllers(circuit, state);
            Switching next = act(controllers, controls, switching);
            if (tried.contains(next) || tried.size() == MAX_ROUNDS) {
                String why = next.equals(switching) ? " and can move no further" : ": the controls do not settle";
                return new ControlLoop(
                        switching,
                        controls.stream()
                                .flatMap(control -> controllers.complaint(control).stream())
                                .map(text -> text + why)
                                .toList());
            }
            switching = next;
        }
        return new ControlLoop(switching, List.of());
    }

    private static Switching act(Controllers controllers, List<Control> controls, Switching switching) {
        Switching next = switching;
        double soonest = Double.POSITIVE_INFINITY;
        for (Control control : controls.stream()
                .sorted(Comparator.comparingDouble(Control::delaySeconds))
                .toList()) {
            if (control.delaySeconds() <= soonest) {
                next = controllers.act(control, next);
                soonest = next.equals(switching) ? soonest : control.delaySeconds();
            }
        }
        return next;
    }
}
