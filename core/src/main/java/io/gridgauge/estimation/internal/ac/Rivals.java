package io.gridgauge.estimation.internal.ac;

import io.gridgauge.readings.internal.Channel.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The innocent explanations of a surprising reading: a load, a shared factor or a held voltage really jumped. Each is
 * a pseudo-reading of the prior, with a normalised residual of its own to set against the reading's.
 */
final class Rivals {
    /** Explanations whose squared normalised residuals are this close cannot be told apart. */
    static final double TIE = 4;

    /** A bus that the readings hardly see explains any of them, by an absurd jump: over this many whole feeders. */
    private static final double MOST_FEEDERS = 2;

    /** A squared normalised residual, and how to make the prior allow for the jump. */
    record Rival(double surprise, boolean ofOneBus, Runnable allow) {
        static final Rival NONE = new Rival(0, false, () -> {});

        /** This one, unless the other is clearly better. */
        Rival orBetter(Rival other) {
            return other.surprise > surprise + TIE
                    ? other
                    : new Rival(Math.max(surprise, other.surprise), ofOneBus, allow);
        }
    }

    /** The jump in a bus's p and q that would explain most. */
    private record Jump(int bus, double p, double q, double surprise) {}

    private final Prior prior;
    private final Posterior posterior;
    private final Rival factor;
    private final Rival voltage;

    Rivals(Prior prior, Posterior posterior) {
        this.prior = prior;
        this.posterior = posterior;
        factor = bestFactor();
        voltage = bestVoltage();
    }

    /** The best explanation among those that could cause this meter's residual. */
    Rival of(Meter meter) {
        if (meter.series >= 0 && !prior.free[meter.series]) {
            Jump jump = jump(meter.series / 2);
            return new Rival(jump.surprise, true, () -> prior.widen(jump.bus, jump.p, jump.q)).orBetter(factor);
        }
        return meter.kind() == Kind.VM
                ? voltage.orBetter(factor)
                : factor.orBetter(anyBus()).orBetter(voltage);
    }

    boolean factorExplainsMore(Meter meter) {
        return factor.surprise > meter.surprise() + TIE;
    }

    private Rival bestFactor() {
        Rival best = Rival.NONE;
        for (int f = 0; f < prior.factors(); f++) {
            int index = f;
            Rival rival = scalar(
                    posterior.factor(f),
                    prior.factorVariance[f],
                    posterior.factorVariance(f),
                    prior.factorVariance,
                    index);
            best = rival.surprise > best.surprise ? rival : best;
        }
        return best;
    }

    private Rival bestVoltage() {
        Rival best = Rival.NONE;
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (prior.vmVariance[bus] < Double.POSITIVE_INFINITY && posterior.live(bus)) {
                int f = prior.vmFactor[bus];
                double shift = posterior.vm(bus) - prior.vm[bus] - (f < 0 ? 0 : posterior.factor(f));
                Rival rival = scalar(shift, prior.vmVariance[bus], posterior.vmVariance(bus, f), prior.vmVariance, bus);
                best = rival.surprise > best.surprise ? rival : best;
            }
        }
        return best;
    }

    /** For a scalar that the fit shifted from its prior mean; allowing for it raises {@code variances[index]}. */
    private static Rival scalar(double shift, double before, double after, double[] variances, int index) {
        double learnt = before - after;
        if (learnt < 1e-6 * before) {
            return Rival.NONE;
        }
        double jump = shift * before / learnt;
        return new Rival(shift * shift / learnt, false, () -> variances[index] += jump * jump);
    }

    /** Buses that explain equally much share the jump, by their variances: none is singled out by chance. */
    private Rival anyBus() {
        List<Jump> jumps = new ArrayList<>();
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (posterior.live(bus)) {
                jumps.add(jump(bus));
            }
        }
        double most = MOST_FEEDERS
                * IntStream.range(0, prior.buses())
                        .mapToDouble(this::usualPower)
                        .sum();
        jumps.removeIf(jump -> Math.hypot(jump.p, jump.q) > most);
        double best = jumps.stream().mapToDouble(Jump::surprise).max().orElse(0);
        jumps.removeIf(jump -> jump.surprise == 0 || jump.surprise < best - Math.max(TIE, 0.05 * best));
        return new Rival(best, false, () -> {
            double total = jumps.stream().mapToDouble(this::variance).sum();
            double[] shares = jumps.stream()
                    .mapToDouble(jump -> Math.sqrt(variance(jump) / total))
                    .toArray();
            for (int i = 0; i < shares.length; i++) {
                Jump jump = jumps.get(i);
                prior.widen(jump.bus, shares[i] * jump.p, shares[i] * jump.q);
            }
        });
    }

    private double usualPower(int bus) {
        double square = 0;
        for (int series = 2 * bus; series < 2 * bus + 2; series++) {
            square += canJump(series) ? prior.mean[series] * prior.mean[series] + prior.variance(series) : 0;
        }
        return Math.sqrt(square);
    }

    private double variance(Jump jump) {
        return (jump.p == 0 ? 0 : prior.variance(2 * jump.bus)) + (jump.q == 0 ? 0 : prior.variance(2 * jump.bus + 1));
    }

    /** The likeliest of: the load scaled at its power factor, p alone, q alone. */
    private Jump jump(int bus) {
        double p = canJump(2 * bus) ? 1 : 0;
        double q = canJump(2 * bus + 1) ? 1 : 0;
        Jump scaled = along(bus, p * prior.mean[2 * bus], q * prior.mean[2 * bus + 1]);
        Jump active = along(bus, p, 0);
        Jump reactive = along(bus, 0, q);
        Jump single = active.surprise >= reactive.surprise ? active : reactive;
        return scaled.surprise > 0 && scaled.surprise > single.surprise - TIE ? scaled : single;
    }

    private boolean canJump(int series) {
        return !prior.free[series] && prior.variance(series) > 0;
    }

    private Jump along(int bus, double p, double q) {
        double information = posterior.information(bus, p, q);
        double score = posterior.score(bus, p, q);
        double size = information > 0 ? score / information : 0;
        return new Jump(bus, size * p, size * q, size * score);
    }
}
