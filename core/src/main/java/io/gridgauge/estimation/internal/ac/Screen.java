package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.internal.ac.Rivals.Rival;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One round of the largest normalised residual test, which tells a bad reading from a real change.
 *
 * <p>A surprising reading is set against its best {@link Rivals rival}. If other readings contradict it, it is left
 * out. If they bear it out, the prior is widened. If they cannot say, it is believed unless it is wild; a wild one is
 * held back once, and believed when the sensor says the same again. A load that has lately jumped is believed at once.
 */
final class Screen {
    /** Squared normalised residuals: 4 sigma starts an inquiry, and 6 sigma is too much for a load's own variation. */
    static final double SURPRISING = 16;

    private static final double WILD = 36;

    /** By how much a reading's surprise must pass its rival's for the other readings to contradict it. */
    private static final double CONTRADICTED = 9;

    /** A gross error also raises other residuals, so only those this close to the largest are dealt with at once. */
    private static final double SAME_ROUND = 0.25;

    /** With so many voltage readings, one's error hardly shows in another's residual. */
    private static final int MANY_VOLTAGES = 8;

    /** So many wild injections, and this share of those read, are too many to blame on sensors. */
    private static final int FEW_LOADS = 6;

    private static final double MANY_LOADS = 0.3;

    private final Prior prior;
    private final List<Meter> meters;
    private final SensorHistory history;

    private boolean reset;

    /** Whether some readings conflict, and nothing tells which of them is wrong. */
    boolean undecided;

    Screen(Prior prior, List<Meter> meters, SensorHistory history) {
        this.prior = prior;
        this.meters = meters;
        this.history = history;
    }

    /** Leaves readings out or widens the prior. Returns whether it did, so that the fit must be repeated. */
    boolean act(Posterior posterior) {
        undecided = false;
        List<Meter> surprising = surprising();
        if (surprising.isEmpty()) {
            return false;
        }
        Rivals rivals = new Rivals(prior, posterior);
        if (!rivals.factorExplainsMore(surprising.get(0)) && priorHasFailed(surprising)) {
            return true;
        }
        double actedAt = 0;
        for (int i = 0; i < surprising.size() && surprising.get(i).surprise() >= SAME_ROUND * actedAt; i++) {
            Meter meter = surprising.get(i);
            Rival rival = rivals.of(meter);
            boolean local = isLocal(meter, rival);
            if (actedAt > 0 && !local) {
                continue;
            }
            if (!local && i + 1 < surprising.size() && isTie(meter, surprising.get(i + 1), rival)) {
                return breakTie(meter, surprising.get(i + 1));
            }
            if (decide(meter, rival)) {
                if (!local || (meter.fault == null && !rival.ofOneBus())) {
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
        if (reset || wild < Math.max(FEW_LOADS, MANY_LOADS * loads.size())) {
            return false;
        }
        reset = true;
        for (Meter meter : loads) {
            double miss = meter.sign * meter.value - prior.mean[meter.series];
            prior.widen(meter.series / 2, meter.series % 2 == 0 ? miss : 0, meter.series % 2 == 0 ? 0 : miss);
        }
        return true;
    }

    private boolean readsForecastSeries(Meter meter) {
        return meter.used() && meter.series >= 0 && !prior.free[meter.series] && prior.variance(meter.series) > 0;
    }

    /** For readings that no state satisfies: leaves out the worst, whatever its rivals. */
    boolean dropWorst() {
        List<Meter> surprising = surprising();
        if (!surprising.isEmpty()) {
            surprising.get(0).fault = Cause.SPIKE;
        }
        return !surprising.isEmpty();
    }

    private List<Meter> surprising() {
        List<Meter> found = new ArrayList<>();
        for (Meter meter : meters) {
            if (meter.surprise() > SURPRISING && meter.used()) {
                found.add(meter);
            }
        }
        found.sort(Comparator.comparingDouble(Meter::surprise).reversed());
        return found;
    }

    private boolean decide(Meter meter, Rival rival) {
        if (meter.surprise() > rival.surprise() + CONTRADICTED + 0.02 * rival.surprise()) {
            meter.fault = causeOf(meter);
        } else if (Math.max(meter.surprise(), rival.surprise()) < WILD) {
            return false;
        } else if (history.surprisedLastTime(meter)
                || history.knownToJump(meter)
                || rival.surprise() > meter.surprise() + Rivals.TIE) {
            meter.borneOut = true;
            rival.allow().run();
        } else {
            meter.fault = Cause.SPIKE;
        }
        return true;
    }

    /** Whether a reading can be judged without waiting to see what becomes of the other surprising ones. */
    private boolean isLocal(Meter meter, Rival rival) {
        if (meter.series >= 0) {
            return !prior.free[meter.series]
                    && (prior.variance(meter.series) == 0 || rival.surprise() > meter.surprise() / 2);
        }
        return meter.kind() == Kind.VM
                && meters.stream().filter(m -> m.kind() == Kind.VM && m.used()).count() >= MANY_VOLTAGES;
    }

    /** Where a forecast can stand in for them, both are left out. Without one, that would lose the state. */
    private boolean breakTie(Meter first, Meter second) {
        if (prior.isForecast()) {
            first.fault = causeOf(first);
            second.fault = causeOf(second);
        }
        undecided = !prior.isForecast() && first.surprise() > WILD;
        return prior.isForecast();
    }

    private Cause causeOf(Meter meter) {
        return history.surprisedLastTime(meter) ? Cause.BIASED : Cause.SPIKE;
    }

    /** Readings that only check one another have the same normalised residual. */
    private static boolean isTie(Meter first, Meter second, Rival rival) {
        return first.surprise() - second.surprise() < Rivals.TIE / 2
                && first.surprise() > rival.surprise() + CONTRADICTED;
    }
}
