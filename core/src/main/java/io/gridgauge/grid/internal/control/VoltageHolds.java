package io.gridgauge.grid.internal.control;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The power flow of a network's own load case, in which the multi-phase generators that hold a voltage get the reactive
 * power that this takes, within their limits. Each round is a Newton step on the voltages' measured sensitivities.
 */
public final class VoltageHolds {
    private static final int MAX_ROUNDS = 30;
    private static final double TOLERANCE_PU = 1e-8;

    /** The change of reactive power by which sensitivities are measured, as a share of a generator's size. */
    private static final double PROBE = 1e-4;

    /** Lets generators at one node share the work, where their sensitivities alone would be singular. */
    private static final double DAMPING = 1e-6;

    private final Circuit circuit;
    private final NewtonRaphson solver;
    private final LoadCase loads;

    private final class Unit {
        private final PhaseAppliance appliance;
        private final PhaseAppliance.VoltageHold hold;
        private final int[] legs;
        private double kvar;

        Unit(PhaseAppliance appliance, PhaseAppliance.VoltageHold hold) {
            this.appliance = appliance;
            this.hold = hold;
            legs = circuit.connections().of(appliance);
            kvar = appliance.kvar();
        }

        void produce(double newKvar) {
            for (int leg : legs) {
                loads.addInjection(
                        leg, 0, (newKvar - kvar) / (1000 * circuit.network().baseMva() * legs.length));
            }
            kvar = newKvar;
        }

        double limited(double wanted) {
            return Math.max(hold.minKvar(), Math.min(hold.maxKvar(), wanted));
        }

        double shortfall(BusState state) {
            Connections connections = circuit.connections();
            double sum = 0;
            for (int leg : legs) {
                sum += state.voltage(connections.from(leg))
                        .minus(state.voltage(connections.to(leg)))
                        .abs();
            }
            return hold.pu()
                    - sum / legs.length * circuit.terminals().baseKv(connections.bus(legs[0])) / appliance.legKv();
        }

        boolean atLimit(BusState state) {
            return shortfall(state) > 0 ? kvar >= hold.maxKvar() : kvar <= hold.minKvar();
        }
    }

    private VoltageHolds(Circuit circuit) {
        this.circuit = circuit;
        solver = new NewtonRaphson(circuit);
        loads = LoadCase.of(circuit.network());
    }

    public static BusState solve(Circuit circuit) {
        return new VoltageHolds(circuit).settle();
    }

    private BusState settle() {
        List<Unit> units = new ArrayList<>();
        for (PhaseAppliance appliance : Equipment.of(circuit.network()).appliances()) {
            if (appliance.hold() != null) {
                Unit unit = new Unit(appliance, appliance.hold());
                if (Arrays.stream(unit.legs).anyMatch(circuit::energised)) {
                    unit.produce(unit.limited(unit.kvar));
                    units.add(unit);
                }
            }
        }
        for (int round = 0; ; round++) {
            BusState state = solver.solve(loads);
            List<Unit> free =
                    units.stream().filter(unit -> !unit.atLimit(state)).toList();
            if (!state.converged() || free.stream().allMatch(unit -> Math.abs(unit.shortfall(state)) < TOLERANCE_PU)) {
                return state;
            }
            if (round == MAX_ROUNDS || !adjust(free, state)) {
                return new BusState(false, state.iterations(), state.vm(), state.va(), state.p(), state.q());
            }
        }
    }

    private boolean adjust(List<Unit> units, BusState state) {
        double[][] rise = new double[units.size()][];
        for (int i = 0; i < rise.length; i++) {
            Unit probed = units.get(i);
            double before = probed.kvar;
            double probe = PROBE * Math.max(1000 * circuit.network().baseMva(), Math.abs(probed.appliance.kw()));
            probed.produce(before + probe);
            BusState moved = solver.solve(loads);
            probed.produce(before);
            rise[i] = units.stream()
                    .mapToDouble(unit -> (unit.shortfall(state) - unit.shortfall(moved)) / probe)
                    .toArray();
            rise[i][i] *= 1 + DAMPING;
        }
        ComplexMatrix inverse;
        try {
            inverse = ComplexMatrix.of(rise.length, (row, column) -> new Complex(rise[column][row], 0))
                    .inverse();
        } catch (InputException singular) {
            return false;
        }
        for (int i = 0; i < rise.length; i++) {
            double wanted = units.get(i).kvar;
            for (int j = 0; j < rise.length; j++) {
                wanted += inverse.get(i, j).re() * units.get(j).shortfall(state);
            }
            units.get(i).produce(units.get(i).limited(wanted));
        }
        return true;
    }
}
