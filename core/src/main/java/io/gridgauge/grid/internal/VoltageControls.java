package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.Elements;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Which of a circuit's voltages are held, and by what. Where several appliances hold one node, the first one rules. */
final class VoltageControls {
    /** The live sources and generators of a balanced network that have an inner impedance. */
    final List<Thevenin> thevenins = new ArrayList<>();

    private final Circuit circuit;
    private final List<Integer> sourceTerminals = new ArrayList<>();
    private final List<Integer> generatorTerminals = new ArrayList<>();
    private final int[] sourcesAt;
    private final int[] generatorsAt;

    VoltageControls(Circuit circuit) {
        this.circuit = circuit;
        sourcesAt = new int[circuit.nodeCount()];
        generatorsAt = new int[circuit.nodeCount()];
        boolean multiPhase = circuit.network().multiPhase();
        if (!multiPhase) {
            circuit.network().appliances().forEach(this::add);
        }
        for (int terminal : circuit.references()) {
            if (multiPhase || circuit.gridFormed(circuit.islandOf(circuit.nodeOf(terminal)))) {
                addSource(terminal);
            }
        }
    }

    boolean holdsAngle(int node) {
        return sourcesAt[node] > 0;
    }

    boolean holdsMagnitude(int node) {
        return sourcesAt[node] > 0 || generatorsAt[node] > 0;
    }

    /** Writes the set points into node voltages: the ruling ones last. Held angles are the circuit's start angles. */
    void impose(LoadCase loads, double[] vm) {
        for (List<Integer> terminals : List.of(generatorTerminals, sourceTerminals)) {
            for (int i = terminals.size() - 1; i >= 0; i--) {
                int node = circuit.nodeOf(terminals.get(i));
                int connection = circuit.connections().between(terminals.get(i), -1);
                double setPoint = connection < 0 ? Double.NaN : loads.vmPu(connection);
                vm[node] = Double.isNaN(setPoint) ? circuit.startVm(node) : setPoint;
            }
        }
    }

    /** Shares the power that each held node lacks equally among the appliances that hold it. */
    void cover(IntFunction<Complex> lacking, double[] p, double[] q) {
        for (int terminal : sourceTerminals) {
            int node = circuit.nodeOf(terminal);
            p[terminal] += lacking.apply(node).re() / sourcesAt[node];
            q[terminal] += lacking.apply(node).im() / sourcesAt[node];
        }
        for (int terminal : generatorTerminals) {
            int node = circuit.nodeOf(terminal);
            q[terminal] += holdsAngle(node) ? 0 : lacking.apply(node).im() / generatorsAt[node];
        }
    }

    private void add(Appliance appliance) {
        Network network = circuit.network();
        int bus = network.busIndex(appliance.bus());
        int node = circuit.nodeOf(bus);
        if (node >= 0 && appliance instanceof Appliance.Source source) {
            if (source.impedance().abs() > Elements.of(network).negligibleImpedance()) {
                thevenins.add(Thevenin.of(network, source));
            } else {
                addSource(bus);
            }
        } else if (node >= 0 && appliance instanceof Appliance.RegulatingGenerator unit) {
            if (unit.impedance().isZero()) {
                generatorTerminals.add(bus);
                generatorsAt[node]++;
            } else {
                thevenins.add(Thevenin.of(network, unit));
            }
        }
    }

    private void addSource(int terminal) {
        sourceTerminals.add(terminal);
        sourcesAt[circuit.nodeOf(terminal)]++;
    }
}
