package io.gridgauge.estimation.internal.baddata;

import static io.gridgauge.estimation.internal.tuning.Tuning.BadData.CONTRADICTED;
import static io.gridgauge.estimation.internal.tuning.Tuning.BadData.TIE;
import static io.gridgauge.estimation.internal.tuning.Tuning.BadData.WILD;

import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.internal.baddata.JumpHypotheses.Hypothesis;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The largest normalised residual test, made to tell a bad reading from a real change.
 *
 * <p>A surprising reading is set against the best {@linkplain JumpHypotheses jump} that would explain it. If other
 * readings contradict it, it is left out. If they bear it out, the prior is widened. If they cannot say, it is believed
 * unless it is wild; a wild one is held back once, and believed when the sensor says the same again. A load that has
 * lately jumped, or whose forecast is only a guess, is believed at once.
 */
final class BadDataDetector {
    private final Prior prior;
    private final List<Meter> meters;
    private final Fit fit;
    private final SensorHistory history;
    private boolean reset;

    /** The surprise from which a reading is examined. */
    private final double examined;

    /** The prior as it was before the loads' meters were screened without the network, while that screening stands. */
    private @Nullable Prior unscreened;

    /** Whether some readings conflict, and nothing tells which of them is wrong. */
    boolean undecided;

    @Nullable
    Prior beforeUnreadJump;

    BadDataDetector(ScreenedFit step, SensorHistory history) {
        prior = step.prior;
        meters = step.meters;
        fit = step.fit;
        this.history = history;
        examined = ChanceLimits.surprise(meters.size() / Tuning.BadData.FEW_READINGS);
    }

    /**
     * Among thousands of customers some jump in every step, and each round would cost a fit. So their own meters are
     * first screened without the network, which seldom has anything to say of one of them.
     */
    void screenLoadsFirst() {
        if (!prior.isForecast() || meters.size() < Tuning.BadData.MANY_READINGS) {
            return;
        }
        Prior before = prior.copy();
        boolean acted = false, again = true;
        for (int round = 0; again && round < Tuning.BadData.MOST_ROUNDS; round++) {
            again = fit.solveLoadsAlone(prior, meters) && act();
            acted |= again;
            again &= meters.stream().anyMatch(meter -> meter.surprise() > WILD && meter.used() && !meter.borneOut);
        }
        unscreened = acted ? before : null;
    }

    /** Where the network has something to say after all, the screening starts again with it. */
    private void undoScreening(Prior before) {
        prior.set(before);
        meters.forEach(Meter::clearVerdict);
        reset = false;
        unscreened = null;
    }

    /** One round: leaves readings out or widens the prior. Returns whether it did, so that the fit must be repeated. */
    boolean act() {
        List<Meter> surprising = surprising();
        if (surprising.isEmpty()) {
            return false;
        }
        if (unscreened != null && !surprising.stream().allMatch(prior::isLoadMeter)) {
            undoScreening(unscreened);
            return true;
        }
        JumpHypotheses jumps = new JumpHypotheses(prior, fit);
        if (!jumps.factorExplainsMore(surprising.get(0)) && priorHasFailed(surprising)) {
            return true;
        }
        double actedAt = 0;
        for (int i = 0;
                i < surprising.size() && surprising.get(i).surprise() >= Tuning.BadData.SAME_ROUND * actedAt;
                i++) {
            Meter meter = surprising.get(i);
            if (actedAt > 0 && !prior.isLoadMeter(meter) && !meter.isVoltmeter()) {
                continue;
            }
            Hypothesis jump = jumps.bestFor(meter);
            boolean local = isLocal(meter, jump);
            if (actedAt > 0 && !local) {
                continue;
            }
            if (!local && i + 1 < surprising.size() && isTie(meter, surprising.get(i + 1), jump)) {
                return breakTie(surprising.stream()
                        .skip(i)
                        .filter(other -> other.surprise() > meter.surprise() / 2)
                        .toList());
            }
            if (decide(meter, jump)) {
                if (!local || (meter.fault == null && !jump.ofOneBus())) {
                    return true;
                }
                actedAt = Math.max(actedAt, meter.surprise());
            }
        }
        return actedAt > 0;
    }

    /**
     * Sensors fail one at a time. When many injections are far from their forecasts at once, as after a mended feed or
     * a blackout, it is the forecasts that are wrong: each is widened to reach its reading. Done once in a step.
     */
    private boolean priorHasFailed(List<Meter> surprising) {
        List<Meter> loads = meters.stream().filter(this::readsForecastSeries).toList();
        long wild = surprising.stream()
                .filter(meter -> readsForecastSeries(meter) && meter.surprise() > WILD)
                .count();
        if (reset || wild < Math.max(Tuning.BadData.FEW_LOADS, Tuning.BadData.MANY_LOADS * loads.size())) {
            return false;
        }
        reset = true;
        for (Meter meter : loads) {
            int series = meter.series();
            double miss = meter.target() - prior.mean[series];
            prior.widen(series / 2, series % 2 == 0 ? miss : 0, series % 2 == 0 ? 0 : miss);
        }
        return true;
    }

    private boolean readsForecastSeries(Meter meter) {
        return meter.used() && meter.series() >= 0 && !prior.free[meter.series()] && prior.variance(meter.series()) > 0;
    }

    /**
     * For readings that no state satisfies: leaves out the worst, whatever else could explain it. Of those that are
     * about equally surprising, that is the one which needs the smallest error in its own sigmas.
     */
    boolean dropWorst() {
        List<Meter> surprising = surprising();
        surprising.stream()
                .filter(meter -> meter.surprise()
                        > (1 - Tuning.BadData.LEAST_SUSPECT) * surprising.get(0).surprise())
                .max(Comparator.comparingDouble(meter -> meter.redundancy))
                .ifPresent(meter -> meter.setAside(Cause.SPIKE));
        return !surprising.isEmpty();
    }

    private List<Meter> surprising() {
        List<Meter> found = new ArrayList<>();
        for (Meter meter : meters) {
            if (meter.surprise() > examined && meter.used()) {
                found.add(meter);
            }
        }
        found.sort(Comparator.comparingDouble(Meter::surprise).reversed());
        return found;
    }

    private boolean decide(Meter meter, Hypothesis jump) {
        if (meter.surprise() > jump.surprise() + CONTRADICTED + 0.02 * jump.surprise()) {
            meter.setAside(causeOf(meter));
        } else if (Math.max(meter.surprise(), jump.surprise()) < WILD) {
            return false;
        } else if (history.surprisedLastTime(meter)
                || history.knownToJump(meter)
                || jump.ofGuess()
                || jump.surprise() > meter.surprise() + TIE) {
            if (beforeUnreadJump == null && !prior.isLoadMeter(meter)) {
                beforeUnreadJump = prior.copy();
            }
            meter.borneOut = true;
            jump.allow().run();
        } else {
            meter.setAside(Cause.SPIKE);
        }
        return true;
    }

    /** Whether a reading can be judged without waiting to see what becomes of the other surprising ones. */
    private boolean isLocal(Meter meter, Hypothesis jump) {
        if (prior.isLoadMeter(meter)) {
            return (meter.series() >= 0 && prior.variance(meter.series()) == 0)
                    || jump.surprise() > meter.surprise() / 2;
        }
        return meter.isVoltmeter()
                && meters.stream().filter(m -> m.isVoltmeter() && m.used()).count() >= Tuning.BadData.MANY_VOLTMETERS;
    }

    /**
     * Where a forecast can stand in for them, both are left out. Without one that would lose the state, so all the
     * readings that could be at fault stay, each with a variance that spans their quarrel.
     */
    private boolean breakTie(List<Meter> tied) {
        if (prior.isForecast()) {
            tied.subList(0, 2).forEach(meter -> meter.setAside(causeOf(meter)));
            return true;
        }
        double surprise = tied.get(0).surprise();
        double most = tied.stream().mapToDouble(meter -> meter.redundancy).max().orElse(0);
        if (surprise > WILD) {
            undecided = true;
            tied.stream()
                    .filter(meter -> meter.redundancy > Tuning.BadData.LEAST_SUSPECT * most)
                    .forEach(meter -> meter.noise *= surprise);
        }
        return surprise > WILD;
    }

    private Cause causeOf(Meter meter) {
        return history.surprisedLastTime(meter) ? Cause.BIASED : Cause.SPIKE;
    }

    /** Readings that only check one another have the same normalised residual. */
    private static boolean isTie(Meter first, Meter second, Hypothesis jump) {
        return first.surprise() - second.surprise() < Math.max(TIE / 2, 1e-3 * first.surprise())
                && first.surprise() > jump.surprise() + CONTRADICTED;
    }
}
