package io.gridgauge.simulator.internal;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.internal.Terminals;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The error of estimates against the truth, over the live buses of all steps added. A figure with nothing to go on is
 * NaN. Buses that an estimate leaves without a value are counted apart, and so are
 * those that it has dead when they are live, or live when they are dead.
 */
public final class Score {
    private static final double SIGMAS_IN_95_PERCENT_BAND = 1.96;
    /** What a power flow leaves on a phase with nothing connected. */
    private static final double NO_POWER_MW = 1e-7;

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

    /** Scores the estimate of a balanced feeder. */
    public void add(Estimate estimate, TrueState truth) {
        if (truth.network().multiPhase()) {
            throw new IllegalArgumentException("a multi-phase feeder is scored by its phases");
        }
        for (int bus = 0; bus < estimate.buses().size(); bus++) {
            add(estimate.buses().get(bus), truth, bus);
        }
    }

    /** Scores the phases against ground if there are any, and otherwise the buses. Neutrals are left out. */
    public void add(Estimate estimate, @Nullable PhaseEstimate phases, TrueState truth) {
        if (phases == null) {
            add(estimate, truth);
            return;
        }
        Terminals terminals = Terminals.of(truth.network());
        for (PhaseEstimate.Node node : phases.nodes()) {
            int conductor = List.of("a", "b", "c").indexOf(node.phase()) + 1;
            if (conductor > 0) {
                add(
                        node.bus(),
                        truth,
                        terminals.of(truth.network().busIndex(node.bus().id()), conductor));
            }
        }
    }

    /** Scores a power flow of the same conductors, which has no bands. */
    public void add(TrueState estimate, TrueState truth) {
        Terminals terminals = Terminals.of(truth.network());
        IntStream.range(0, terminals.first(truth.network().publishedBusCount()))
                .filter(terminals::isPhase)
                .forEach(terminal -> add(estimate.atTerminal(terminal), truth, terminal));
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

    private void add(BusEstimate estimate, TrueState state, int terminal) {
        BusEstimate truth = state.atTerminal(terminal);
        boolean dead = truth.basis() == BusEstimate.Basis.DEAD;
        buses++;
        boolean seemsDead = estimate.basis() == BusEstimate.Basis.DEAD;
        wronglyLiveOrDead += seemsDead == dead ? 0 : 1;
        if (seemsDead || dead) {
            return;
        }
        double vmError = estimate.vmPu() - truth.vmPu();
        double vaError = Math.IEEEremainder(estimate.vaDeg() - truth.vaDeg(), 360);
        double pError = estimate.pMw() - truth.pMw();
        double qError = estimate.qMvar() - truth.qMvar();
        if (Double.isNaN(vmError + vaError + pError + qError)) {
            missingBuses++;
            return;
        }
        voltageErrors.accept(Math.abs(vmError) / truth.vmPu());
        angleErrors.accept(Math.abs(vaError));
        cover(voltagesInBand, vmError, estimate.vmSigmaPu());

        if (!Double.isNaN(estimate.vmSigmaPu())) {
            voltageBands.accept(estimate.vmSigmaPu());
        }
        Nameplate plate =
                state.network().nameplate(Terminals.of(state.network()).bus(terminal));
        if (plate.role() != Nameplate.Role.SOURCE) {
            cover(anglesInBand, vaError, estimate.vaSigmaDeg());
            squaredPowerError += pError * pError + qError * qError;
            squaredPower += truth.pMw() * truth.pMw() + truth.qMvar() * truth.qMvar();
            if (plate.connected() && Math.abs(truth.pMw()) > NO_POWER_MW) {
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
