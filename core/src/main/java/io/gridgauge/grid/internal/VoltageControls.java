package io.gridgauge.grid.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Network;
import java.util.ArrayList;
import java.util.List;

/** Which of a circuit's voltages are held, and by what. Where several appliances hold one node, the first one rules. */
final class VoltageControls {
    /** The live sources and generators that have an inner impedance. */
    final List<Thevenin> thevenins = new ArrayList<>();

    private final Circuit circuit;
    private final List<Integer> sourceBuses = new ArrayList<>();
    private final List<Integer> generatorBuses = new ArrayList<>();
    private final int[] sourcesAt;
    private final int[] generatorsAt;

    VoltageControls(Circuit circuit) {
        this.circuit = circuit;
        sourcesAt = new int[circuit.nodeCount()];
        generatorsAt = new int[circuit.nodeCount()];
        Network network = circuit.network();
        double negligible = SwitchedBranch.negligibleImpedance(network);
        for (Appliance appliance : network.appliances()) {
            int bus = network.busIndex(appliance.bus());
            int node = circuit.nodeOf(bus);
            if (node >= 0 && appliance instanceof Appliance.Source source) {
                if (source.impedance().abs() > negligible) {
                    thevenins.add(Thevenin.of(network, source));
                } else {
                    sourceBuses.add(bus);
                    sourcesAt[node]++;
                }
            } else if (node >= 0 && appliance instanceof Appliance.RegulatingGenerator unit) {
                if (unit.impedance().isZero()) {
                    generatorBuses.add(bus);
                    generatorsAt[node]++;
                } else {
                    thevenins.add(Thevenin.of(network, unit));
                }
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
        for (List<Integer> buses : List.of(generatorBuses, sourceBuses)) {
            for (int i = buses.size() - 1; i >= 0; i--) {
                vm[circuit.nodeOf(buses.get(i))] = loads.vmPu(buses.get(i));
            }
        }
    }

    /** Shares each held node's mismatch (p and q by node) equally among the appliances that hold it. */
    void cover(double[] mismatch, double[] p, double[] q) {
        for (int bus : sourceBuses) {
            int node = circuit.nodeOf(bus);
            p[bus] += mismatch[2 * node] / sourcesAt[node];
            q[bus] += mismatch[2 * node + 1] / sourcesAt[node];
        }
        for (int bus : generatorBuses) {
            int node = circuit.nodeOf(bus);
            q[bus] += holdsAngle(node) ? 0 : mismatch[2 * node + 1] / generatorsAt[node];
        }
    }
}
