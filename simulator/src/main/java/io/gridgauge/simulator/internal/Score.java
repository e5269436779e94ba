package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.grid.Nameplate;
import java.util.DoubleSummaryStatistics;

/**
 * The error of estimates against the truth, over the live buses of all steps added. A figure with nothing to go on is
 * NaN. Buses that an estimate leaves without a value are counted apart, and so are
 * those that it has dead when they are live, or live when they are dead.
 */
public final class Score {
    private static final double SIGMAS_IN_95_PERCENT_BAND = 1.96;

    private final DoubleSummaryStatistics voltageErrors = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics angleErrors = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics voltagesInBand = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics anglesInBand = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics powersInBand = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics voltageBands = new DoubleSummaryStatistics();
    private double squaredPowerError;
    private double squaredPower;
    private long missingBuses;
    private long buses;
    private long wronglyLiveOrDead;

    public void add(Estimate estimate, TrueState truth) {
        for (int bus = 0; bus < estimate.buses().size(); bus++) {
            add(estimate.buses().get(bus), truth, bus);
        }
    }

    /** Scores a power flow, which has no bands. */
    public void add(TrueState estimate, TrueState truth) {
        double none = Double.NaN;
        for (int bus = 0; bus < truth.network().publishedBusCount(); bus++) {
            BusEstimate.Basis basis = estimate.isDead(bus) ? BusEstimate.Basis.DEAD : BusEstimate.Basis.INFERRED;
            add(
                    new BusEstimate(
                            "",
                            estimate.vmPu(bus),
                            estimate.vaDeg(bus),
                            estimate.pMw(bus),
                            estimate.qMvar(bus),
                            none,
                            none,
                            none,
                            none,
                            basis),
                    truth,
                    bus);
        }
    }

    /** The mean absolute percentage error of |v|. */
    public double voltageMapePercent() {
        return 100 * mean(voltageErrors);
    }

    public double angleMaeDeg() {
        return mean(angleErrors);
    }

    /** The squared errors of p and q over their squared true values, without the sources, which would dwarf the rest. */
    public double powerNmse() {
        return squaredPowerError / squaredPower;
    }

    /** The share of true voltages within the estimates' 95% bands. */
    public double voltageCoverage() {
        return mean(voltagesInBand);
    }

    /** The same for the angles, without the sources', which are the reference. */
    public double angleCoverage() {
        return mean(anglesInBand);
    }

    /** The same for p, at the buses with a load or a generator. */
    public double powerCoverage() {
        return mean(powersInBand);
    }

    /** The mean half-width of the 95% bands of |v|, in percent of the nominal voltage. */
    public double voltageBandPercent() {
        return 100 * SIGMAS_IN_95_PERCENT_BAND * mean(voltageBands);
    }

    /** The share of buses that an estimate had dead when they were live, or live when they were dead. */
    public double wronglyLiveOrDeadShare() {
        return (double) wronglyLiveOrDead / (double) buses;
    }

    /** How often a live bus had no estimate. */
    public long missingBuses() {
        return missingBuses;
    }

    private void add(BusEstimate estimate, TrueState truth, int bus) {
        buses++;
        boolean seemsDead = estimate.basis() == BusEstimate.Basis.DEAD;
        wronglyLiveOrDead += seemsDead == truth.isDead(bus) ? 0 : 1;
        if (seemsDead || truth.isDead(bus)) {
            return;
        }
        double vmError = estimate.vmPu() - truth.vmPu(bus);
        double vaError = Math.IEEEremainder(estimate.vaDeg() - truth.vaDeg(bus), 360);
        double pError = estimate.pMw() - truth.pMw(bus);
        double qError = estimate.qMvar() - truth.qMvar(bus);
        if (Double.isNaN(vmError + vaError + pError + qError)) {
            missingBuses++;
            return;
        }
        voltageErrors.accept(Math.abs(vmError) / truth.vmPu(bus));
        angleErrors.accept(Math.abs(vaError));
        cover(voltagesInBand, vmError, estimate.vmSigmaPu());

        if (!Double.isNaN(estimate.vmSigmaPu())) {
            voltageBands.accept(estimate.vmSigmaPu());
        }
        Nameplate plate = truth.network().nameplate(bus);
        if (plate.role() != Nameplate.Role.SOURCE) {
            cover(anglesInBand, vaError, estimate.vaSigmaDeg());
            squaredPowerError += pError * pError + qError * qError;
            squaredPower += truth.pMw(bus) * truth.pMw(bus) + truth.qMvar(bus) * truth.qMvar(bus);
            if (plate.connected()) {
                cover(powersInBand, pError, estimate.pSigmaMw());
            }
        }
    }

    private static void cover(DoubleSummaryStatistics inBand, double error, double sigma) {
        if (!Double.isNaN(sigma)) {
            inBand.accept(Math.abs(error) <= SIGMAS_IN_95_PERCENT_BAND * sigma ? 1 : 0);
        }
    }

    private static double mean(DoubleSummaryStatistics values) {
        return values.getSum() / (double) values.getCount();
    }
}
