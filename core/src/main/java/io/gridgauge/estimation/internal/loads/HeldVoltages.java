package io.gridgauge.estimation.internal.loads;

import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.tuning.Tuning.Sources;
import io.gridgauge.grid.Nameplate.Role;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The voltages at sources and regulating generators.
 *
 * <p>Reactive power fixes the differences between an island's held voltages far better than voltmeters fix their
 * level. Followed apart, each would lend its certainty to the others, and the level would freeze. So an island with
 * several, the phases of one source among them, has one level, as a factor of the prior, and each further voltage is an
 * offset from it.
 */
final class HeldVoltages {
    private static final List<KalmanFilterBank.Motion> MOTIONS =
            List.of(KalmanFilterBank.Motion.WANDERS, new KalmanFilterBank.Motion(true, Sources.PERSISTENCE));

    /** The variance of the reference's own offset, which is zero but for this. Less would cost calibration its digits. */
    private static final double PINNED = 1e-9;

    /** Follows the distance from the set point, less that of the island's reference if this is another connection. */
    private record Held(
            int connection, KalmanFilterBank bank, @Nullable Held reference, int factor) {
        boolean isLevel() {
            return reference == null && factor >= 0;
        }
    }

    private final Connections connections;
    private final List<Held> held = new ArrayList<>();
    private final int factors;

    /** The islands' levels become the factors from {@code firstFactor} on. */
    HeldVoltages(Circuit circuit, int firstFactor) {
        connections = circuit.connections();
        int[] holding = IntStream.range(0, connections.count())
                .filter(c -> connections.nameplate(c).role() != Role.PLAIN)
                .toArray();
        int next = firstFactor;
        for (int island = -1; island < circuit.islandCount(); island++) {
            int here = island;
            int[] members = Arrays.stream(holding)
                    .filter(c -> islandOf(circuit, c) == here)
                    .toArray();
            int first = Arrays.stream(members)
                    .filter(c -> here >= 0 && connections.bus(c) == circuit.referenceBus(here))
                    .findFirst()
                    .orElse(-1);
            int factor = first >= 0 && members.length > 1 ? next++ : -1;
            Held reference = first < 0 ? null : add(first, null, factor);
            Arrays.stream(members).filter(c -> c != first).forEach(c -> add(c, reference, factor));
        }
        factors = next - firstFactor;
    }

    private int islandOf(Circuit circuit, int connection) {
        int node = circuit.nodeOf(connections.from(connection));
        return node < 0 ? -1 : circuit.islandOf(node);
    }

    private Held add(int connection, @Nullable Held reference, int factor) {
        boolean otherPhase = reference != null && connections.bus(reference.connection) == connections.bus(connection);
        double scale = otherPhase ? Sources.UNBALANCE : 1;
        KalmanFilterBank bank = new KalmanFilterBank(0, scale * Sources.SIGMA, scale * Sources.FASTEST, MOTIONS);
        held.add(new Held(connection, bank, reference, factor));
        return held.get(held.size() - 1);
    }

    int factors() {
        return factors;
    }

    void advance(long steps) {
        held.forEach(one -> one.bank.predictAroundAverage(steps));
    }

    void forecast(Prior prior) {
        write(prior, one -> one.bank.mean, one -> one.bank.variance);
    }

    /** For an earlier step, of which only the averages are known. */
    void recall(Prior prior) {
        write(prior, one -> one.bank.average(), one -> one.bank.widest());
    }

    private void write(Prior prior, ToDoubleFunction<Held> mean, ToDoubleFunction<Held> variance) {
        prior.held.clear();
        for (Held one : held) {
            double level = one.reference == null ? 0 : mean.applyAsDouble(one.reference);
            prior.held.add(new Prior.HeldVoltage(
                    connections.from(one.connection),
                    setPoint(one) + level + mean.applyAsDouble(one),
                    one.isLevel() ? PINNED : variance.applyAsDouble(one),
                    one.factor));
            if (one.isLevel()) {
                prior.factorVariance[one.factor] = variance.applyAsDouble(one);
            }
        }
    }

    void learn(Prior prior, Posterior posterior) {
        for (int i = 0; i < held.size(); i++) {
            Held one = held.get(i);
            Prior.HeldVoltage forecast = prior.held.get(i);
            if (one.isLevel()) {
                int f = one.factor;
                one.bank.learn(posterior.factor(f), prior.factorVariance[f], posterior.factorVariance(f));
            } else if (posterior.live(one.connection)) {
                one.bank.learn(posterior.shift(forecast), forecast.variance, posterior.variance(forecast));
            }
        }
    }

    private double setPoint(Held one) {
        return connections.nameplate(one.connection).vmPu();
    }

    private static int referenceOf(Held one) {
        return one.reference == null ? one.connection : one.reference.connection;
    }

    /** Keeps what is known of each voltage whose set point and reference are the same as before. */
    void inherit(HeldVoltages old, int[] oldOfNew) {
        for (Held one : held) {
            for (Held before : old.held) {
                if (before.connection == oldOfNew[one.connection]
                        && referenceOf(before) == oldOfNew[referenceOf(one)]
                        && old.setPoint(before) == setPoint(one)) {
                    one.bank.restore(before.bank.toArray());
                }
            }
        }
    }

    void save(Checkpoint checkpoint) {
        held.forEach(one -> checkpoint.putDoubles("bus " + one.connection, one.bank.toArray()));
    }

    void restore(Checkpoint checkpoint) {
        held.forEach(one -> one.bank.restore(checkpoint.getDoubles("bus " + one.connection)));
    }
}
