package io.gridgauge.estimation.internal.baddata;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.Warning;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Fit.Convergence;
import io.gridgauge.estimation.internal.fit.FitCache;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.internal.Channel;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One step's prior and meters on one circuit, fitted until the readings that are left agree. */
public final class ScreenedFit {
    public final Fit fit;
    public final Prior prior;
    public final List<Meter> meters;

    private final boolean warm;
    private Convergence convergence = Convergence.SINGULAR;
    private @Nullable BadDataDetector detector;

    public ScreenedFit(Fit fit, Prior prior, List<Meter> meters) {
        this.fit = fit;
        this.prior = prior;
        this.meters = meters;
        warm = fit.isWarm();
    }

    /** Fits the readings that are still in use. Returns whether that converged. */
    public boolean solve() {
        convergence = fit.solve(prior, meters);
        return converged();
    }

    /** Fits, over and again while that shows up bad data. Where loads really jumped, the prior is widened. */
    public boolean solveScreened(SensorHistory history) {
        BadDataDetector screen = new BadDataDetector(this, history);
        detector = screen;
        screen.screenLoadsFirst();
        boolean again = true;
        for (int round = 1; again; round++) {
            boolean solved = solve();
            again = round < Tuning.BadData.MOST_ROUNDS && (solved ? screen.act() : rescue(screen));
        }
        return converged();
    }

    private boolean rescue(BadDataDetector screen) {
        if (fit.solveLinear(prior, meters) && screen.dropWorst()) {
            return true;
        }
        solve();
        return false;
    }

    /** The last resort, when no state fits the readings: the prior alone, marked as not converged. */
    public void solvePriorAlone() {
        meters.stream().filter(Meter::used).forEach(meter -> meter.fault = Cause.UNUSABLE);
        if (solve()) {
            convergence = Convergence.OUT_OF_ITERATIONS;
        }
    }

    public boolean converged() {
        return convergence == Convergence.CONVERGED;
    }

    public double chiSquare() {
        return fit.chiSquare(prior, meters);
    }

    /** The prior before a surprise in a flow or a voltage was put down to loads that nobody read; null if none was. */
    public @Nullable Prior priorBeforeUnreadJump() {
        return detector == null ? null : detector.beforeUnreadJump;
    }

    /** By how much a jump in one load that nobody read could lower chi-square. */
    public double unreadJumpGain() {
        return new JumpHypotheses(prior, fit).bestUnread();
    }

    /** Whether a meter checks the network: it reads a voltage, a flow or what a source supplies. */
    public boolean checksNetwork(Meter meter) {
        return meter.placed() && !prior.isLoadMeter(meter);
    }

    /** Writes the suspects, the warnings and the report, whose fields on tensor completion are left empty. */
    public void report(Solution solution, FitCache start) {
        solution.circuit = fit.layout.circuit;
        for (Meter meter : meters) {
            if (meter.fault != null) {
                solution.suspects.add(new Solution.SuspectChannel(
                        meter.channel, meter.value, meter.expected, meter.normalisedResidual, meter.fault));
            }
        }
        if (convergence != Convergence.SINGULAR) {
            start.write(solution);
            solution.report = new SolverReport(
                    converged() ? Status.CONVERGED : Status.NOT_CONVERGED,
                    warm,
                    0,
                    0,
                    Double.NaN,
                    false,
                    Double.NaN,
                    fit.iterations(),
                    chiSquare(),
                    fit.degreesOfFreedom(prior, meters));
        }
        if (!converged()) {
            solution.warnings.add(new Warning(
                    convergence == Convergence.SINGULAR ? Warning.Kind.SOLVER_FAILURE : Warning.Kind.MODEL_MISMATCH,
                    "no state of the network fits the readings: check their units, signs and sigmas"));
        } else if (detector != null) {
            mismatch(solution.report, detector.undecided)
                    .ifPresent(message -> solution.warnings.add(new Warning(Warning.Kind.MODEL_MISMATCH, message)));
        }
    }

    private Optional<String> mismatch(SolverReport report, boolean undecided) {
        for (Meter meter : meters) {
            if (meter.fault == Cause.BIASED) {
                return Optional.of("readings at " + place(meter) + " keep differing from the rest: check that sensor,"
                        + " and the taps, switches, capacitors and impedances near it");
            }
        }
        return undecided || report.chiSquare() > 2 * ChanceLimits.chiSquare(report.degreesOfFreedom())
                ? Optional.of("the readings fail the chi-square test, and no single one is to blame: check the sigmas,"
                        + " the taps and the switch states")
                : Optional.empty();
    }

    private String place(Meter meter) {
        Network network = fit.layout.circuit.network();
        int index = Channel.index(meter.channel);
        return meter.kind().atBus()
                ? "bus " + network.buses().get(index).id()
                : "branch " + network.branches().get(index).id();
    }
}
