package io.gridgauge.estimation.internal.calibrated;

import io.gridgauge.estimation.internal.ac.Posterior;
import io.gridgauge.estimation.internal.ac.Prior;
import io.gridgauge.grid.Nameplate.Role;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.List;

/**
 * The voltages at sources and regulating generators, which lie outside the tensor.
 *
 * <p>Reactive power fixes the differences between an island's held voltages far better than voltmeters fix their
 * level. Followed apart, each would lend its certainty to the others, and the level would freeze. So an island with
 * several has one level, as a factor of the prior, and each further voltage is an offset from it.
 */
final class HeldVoltages {
    private static final double START_SIGMA = 0.025;
    private static final double FASTEST = 0.008;

    private static final List<Drift.Habit> HABITS = List.of(Drift.Habit.WANDERS, new Drift.Habit(true, 0.95));

    /** The reference's own offset, which is zero but for this. */
    private static final double PINNED = 1e-11;

    /** Follows the distance from the set point, less that of the island's reference if this is another bus. */
    private record Held(int bus, Drift drift, int reference, int factor) {
        boolean isLevel() {
            return bus == reference && factor >= 0;
        }
    }

    private final Network network;
    private final List<Held> held = new ArrayList<>();
    private final int factors;

    /** The islands' levels become the factors from {@code firstFactor} on. */
    HeldVoltages(Network network, int firstFactor) {
        this.network = network;
        Circuit circuit = Circuit.of(network);
        int[] factorOf = new int[circuit.islandCount()];
        List<Integer> others = new ArrayList<>();
        int next = firstFactor;
        for (int bus = 0; bus < network.buses().size(); bus++) {
            int node = circuit.nodeOf(bus);
            if (network.nameplate(bus).role() != Role.PLAIN
                    && (node < 0 || circuit.referenceBus(circuit.islandOf(node)) != bus)) {
                others.add(bus);
                if (node >= 0 && factorOf[circuit.islandOf(node)] == 0) {
                    factorOf[circuit.islandOf(node)] = ++next;
                }
            }
        }
        factors = next - firstFactor;
        for (int island = 0; island < factorOf.length; island++) {
            add(circuit.referenceBus(island), circuit.referenceBus(island), factorOf[island] - 1);
        }
        for (int bus : others) {
            int island = circuit.nodeOf(bus) < 0 ? -1 : circuit.islandOf(circuit.nodeOf(bus));
            add(bus, island < 0 ? bus : circuit.referenceBus(island), island < 0 ? -1 : factorOf[island] - 1);
        }
    }

    private void add(int bus, int reference, int factor) {
        held.add(new Held(bus, new Drift(0, START_SIGMA, FASTEST, HABITS), reference, factor));
    }

    int factors() {
        return factors;
    }

    void predict(long steps, Prior prior) {
        for (Held one : held) {
            one.drift.predictAroundAverage(steps);
            double level = one.bus == one.reference ? 0 : prior.vm[one.reference] - setPoint(one.reference);
            prior.vm[one.bus] = setPoint(one.bus) + level + one.drift.mean;
            prior.vmVariance[one.bus] = one.isLevel() ? PINNED : one.drift.variance;
            prior.vmFactor[one.bus] = one.factor;
            if (one.isLevel()) {
                prior.factorVariance[one.factor] = one.drift.variance;
            }
        }
    }

    void learn(Prior prior, Posterior posterior) {
        for (Held one : held) {
            if (one.isLevel()) {
                int f = one.factor;
                one.drift.learn(posterior.factor(f), prior.factorVariance[f], posterior.factorVariance(f));
            } else if (posterior.live(one.bus)) {
                double level = one.factor < 0 ? 0 : posterior.factor(one.factor);
                one.drift.learn(
                        posterior.vm(one.bus) - prior.vm[one.bus] - level,
                        prior.vmVariance[one.bus],
                        posterior.vmVariance(one.bus, one.factor));
            }
        }
    }

    private double setPoint(int bus) {
        return network.nameplate(bus).vmPu();
    }

    /** Keeps what is known of each voltage whose set point and reference are the same as before. */
    void inherit(HeldVoltages old, int[] oldBusOfNew) {
        for (Held one : held) {
            for (Held before : old.held) {
                if (before.bus == oldBusOfNew[one.bus]
                        && before.reference == oldBusOfNew[one.reference]
                        && old.setPoint(before.bus) == setPoint(one.bus)) {
                    one.drift.restore(before.drift.toArray());
                }
            }
        }
    }

    void save(Checkpoint checkpoint) {
        held.forEach(one -> checkpoint.putDoubles("bus " + one.bus, one.drift.toArray()));
    }

    void restore(Checkpoint checkpoint) {
        held.forEach(one -> one.drift.restore(checkpoint.getDoubles("bus " + one.bus)));
    }
}
