package io.gridgauge.estimation.internal.baddata;

import static io.gridgauge.estimation.internal.tuning.Tuning.BadData.TIE;

import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * The innocent explanations of a surprising reading: a load, a shared factor or a held voltage really jumped. Each is
 * a pseudo-measurement of the prior, with a normalised residual of its own to set against the reading's.
 */
final class JumpHypotheses {
    /**
     * A squared normalised residual, and how to make the prior allow for the jump.
     *
     * @param ofGuess whether the forecast that it overturns is only a guess
     */
    record Hypothesis(double surprise, boolean ofOneBus, boolean ofGuess, Runnable allow) {
        static final Hypothesis NONE = new Hypothesis(0, false, false, () -> {});

        /** This one, unless the other is clearly better, or as good and overturns nothing but a guess. */
        Hypothesis orBetter(Hypothesis other) {
            return other.surprise > surprise + (other.ofGuess ? -TIE : TIE)
                    ? other
                    : new Hypothesis(Math.max(surprise, other.surprise), ofOneBus, ofGuess, allow);
        }
    }

    /** The jump in a connection's p and q that would explain most. */
    private record Jump(int connection, double p, double q, double surprise) {}

    private final Prior prior;
    private final Posterior posterior;
    private final NodeLayout layout;
    private final Hypothesis factor;

    JumpHypotheses(Prior prior, Fit fit) {
        this.prior = prior;
        posterior = fit.posterior;
        layout = fit.layout;
        factor = bestFactor();
    }

    /** The best explanation among those that could cause this meter's residual. */
    Hypothesis bestFor(Meter meter) {
        if (prior.isLoadMeter(meter)) {
            int[] connections =
                    meter.series() >= 0 ? new int[] {meter.series() / 2} : layout.parts(meter.place.bus(), Phase.ALL);
            return anyOf(connections, Double.POSITIVE_INFINITY, true).orBetter(factor);
        }
        if (meter.kind() == Channel.Kind.VM) {
            return bestVoltage().orBetter(factor);
        }
        return factor.orBetter(anyOf(layout.active, largestJump(), false)).orBetter(bestVoltage());
    }

    /** The surprise of the best jump in a load that nobody read. */
    double bestUnread() {
        return anyOf(
                        Arrays.stream(layout.active)
                                .filter(c -> !posterior.isRead(c))
                                .toArray(),
                        largestJump(),
                        false)
                .surprise;
    }

    private double largestJump() {
        return Tuning.BadData.LARGEST_JUMP
                * Arrays.stream(layout.active).mapToDouble(this::usualPower).sum();
    }

    boolean factorExplainsMore(Meter meter) {
        return factor.surprise > meter.surprise() + TIE;
    }

    private Hypothesis bestFactor() {
        Hypothesis best = Hypothesis.NONE;
        for (int f = 0; f < prior.factors(); f++) {
            int index = f;
            Hypothesis next = scalar(
                    posterior.factor(f),
                    prior.factorVariance[f],
                    posterior.factorVariance(f),
                    more -> prior.factorVariance[index] += more);
            best = next.surprise > best.surprise ? next : best;
        }
        return best;
    }

    private Hypothesis bestVoltage() {
        Hypothesis best = Hypothesis.NONE;
        for (Prior.HeldVoltage held : prior.held) {
            if (layout.node(held.terminal) >= 0) {
                Hypothesis next = scalar(
                        posterior.shift(held), held.variance, posterior.variance(held), more -> held.variance += more);
                best = next.surprise > best.surprise ? next : best;
            }
        }
        return best;
    }

    /** For a scalar that the fit shifted from its prior mean, and whose variance it took from before to after. */
    private static Hypothesis scalar(double shift, double before, double after, DoubleConsumer widen) {
        double learnt = before - after;
        if (learnt < 1e-6 * before) {
            return Hypothesis.NONE;
        }
        double jump = shift * before / learnt;
        return new Hypothesis(shift * shift / learnt, false, false, () -> widen.accept(jump * jump));
    }

    /** Connections that explain equally much share the jump, by their variances: none is singled out by chance. */
    private Hypothesis anyOf(int[] connections, double most, boolean ofOneBus) {
        List<Jump> jumps = new ArrayList<>();
        for (int c : connections) {
            Jump jump = jump(c);
            if (prior.guessed[c] || jump.p * jump.p + jump.q * jump.q <= most * most) {
                jumps.add(jump);
            }
        }
        double best = jumps.stream().mapToDouble(Jump::surprise).max().orElse(0);
        jumps.removeIf(jump -> jump.surprise == 0 || jump.surprise < best - Math.max(TIE, 0.05 * best));
        boolean ofGuess = jumps.stream().anyMatch(jump -> prior.guessed[jump.connection]);
        return new Hypothesis(best, ofOneBus, ofGuess, () -> {
            double total = jumps.stream().mapToDouble(this::variance).sum();
            double[] shares = jumps.stream()
                    .mapToDouble(jump -> Math.sqrt(variance(jump) / total))
                    .toArray();
            for (int i = 0; i < shares.length; i++) {
                Jump jump = jumps.get(i);
                prior.widen(jump.connection, shares[i] * jump.p, shares[i] * jump.q);
            }
        });
    }

    private double usualPower(int connection) {
        double square = 0;
        for (int series = 2 * connection; series < 2 * connection + 2; series++) {
            square += canJump(series) ? prior.mean[series] * prior.mean[series] + prior.variance(series) : 0;
        }
        return Math.sqrt(square);
    }

    private double variance(Jump jump) {
        return (jump.p == 0 ? 0 : prior.variance(2 * jump.connection))
                + (jump.q == 0 ? 0 : prior.variance(2 * jump.connection + 1));
    }

    /** The likeliest of: the load scaled at its power factor, p alone, q alone. */
    private Jump jump(int c) {
        double p = canJump(2 * c) ? 1 : 0;
        double q = canJump(2 * c + 1) ? 1 : 0;
        Jump scaled = along(c, p * prior.mean[2 * c], q * prior.mean[2 * c + 1]);
        Jump active = along(c, p, 0);
        Jump reactive = along(c, 0, q);
        Jump single = active.surprise >= reactive.surprise ? active : reactive;
        return scaled.surprise > 0 && scaled.surprise > single.surprise - TIE ? scaled : single;
    }

    private boolean canJump(int series) {
        return !prior.free[series] && prior.variance(series) > 0;
    }

    private Jump along(int connection, double p, double q) {
        double information = posterior.information(connection, p, q);
        double score = posterior.score(connection, p, q);
        double size = information > 0 ? score / information : 0;
        return new Jump(connection, size * p, size * q, size * score);
    }
}
