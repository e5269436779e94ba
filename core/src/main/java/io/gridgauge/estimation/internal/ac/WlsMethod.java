package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import org.jspecify.annotations.Nullable;

/**
 * Classical nonlinear weighted least squares on the newest slice alone.
 *
 * <p>It shares {@code calibrated}'s solver by bringing a prior too wide to matter, centred on the solution itself.
 * Whatever the readings leave nearly as wide as that is unobservable.
 */
public final class WlsMethod implements StepMethod {
    /** The prior's sigma for an injection, in ratings of the whole feeder. */
    private static final double VAGUE = 30;

    private static final double VAGUE_VM_VARIANCE = 1e4;

    /** A bus is unobservable if a power's sigma passes the feeder's rating, or so many times its own... */
    private static final double USELESS_POWER = 10;

    /** ...or if the sigma of its voltage passes this, per unit or in radians. */
    private static final double USELESS_SIGMA = 0.2;

    /** The prior that keeps the iteration steady at unobservable buses, in their own ratings and per unit. */
    private static final double STEADYING_POWER = 3;

    private static final double STEADYING_VM_VARIANCE = 0.01;

    private final Network network;
    private final Sizes sizes;
    private final AcEstimator estimator;
    private final Prior prior;

    public WlsMethod(Network network) {
        this.network = network;
        sizes = new Sizes(network);
        estimator = new AcEstimator(network, sizes, 0);
        prior = new Prior(network.buses().size(), 0);
    }

    @Override
    public Solution step(Window window, Circuit circuit) {
        return solve(estimator.begin(window.newest(), circuit), true);
    }

    /** Fits every value of the slice, with no test for bad data: for values that do not come from sensors. */
    public Solution fitAll(Slice slice, Circuit circuit) {
        return solve(estimator.beginTrusting(slice, circuit), false);
    }

    private Solution solve(AcEstimator.Step step, boolean screened) {
        boolean complete = centreOnReadings(step);
        Solution doubt = complete ? null : findUnobservable(step);
        boolean converged = screened ? step.fitScreened(prior) : step.fit(prior);
        if (converged && doubt == null && !(complete && step.meters.stream().allMatch(Meter::used))) {
            System.arraycopy(step.posterior().injection, 0, prior.mean, 0, prior.mean.length);
            step.fit(prior);
        }
        Solution solution = step.finish(prior);
        if (doubt != null) {
            System.arraycopy(doubt.vmSigma, 0, solution.vmSigma, 0, doubt.vm.length);
            System.arraycopy(doubt.vaSigma, 0, solution.vaSigma, 0, doubt.vm.length);
            System.arraycopy(doubt.pSigma, 0, solution.pSigma, 0, doubt.vm.length);
            System.arraycopy(doubt.qSigma, 0, solution.qSigma, 0, doubt.vm.length);
        }
        if (solution.report.status() != Status.FAILED && markUnobservable(solution, solution.unobservable)) {
            solution.report = solution.report.withStatus(Status.UNOBSERVABLE);
        }
        return solution;
    }

    /** Sets the vague prior. Returns whether every injection is read, and some voltage: then all is likely known. */
    private boolean centreOnReadings(AcEstimator.Step step) {
        int unread = 0;
        for (int bus = 0; bus < prior.buses(); bus++) {
            Nameplate plate = network.nameplate(bus);
            if (plate.connected()) {
                prior.mean[2 * bus] = plate.generation().re() - plate.load().re();
                prior.mean[2 * bus + 1] = plate.generation().im() - plate.load().im();
                prior.setFree(2 * bus, square(VAGUE * sizes.total()));
                prior.setFree(2 * bus + 1, square(VAGUE * sizes.total()));
                unread += step.posterior().live(bus) ? 2 : 0;
            }
            if (plate.role() == Nameplate.Role.SOURCE) {
                prior.vm[bus] = plate.vmPu();
                prior.vmVariance[bus] = VAGUE_VM_VARIANCE;
            }
        }
        boolean voltage = false;
        for (Meter meter : step.meters) {
            if (meter.used() && meter.series >= 0 && prior.free[meter.series]) {
                prior.mean[meter.series] = meter.sign * meter.value;
                unread--;
            }
            voltage |= meter.used() && meter.kind() == Kind.VM;
        }
        return unread <= 0 && voltage;
    }

    /** If some buses are unobservable, steadies the prior there and returns the sigmas from before; else null. */
    private @Nullable Solution findUnobservable(AcEstimator.Step step) {
        Solution doubt = new Solution(prior.buses(), network.branches().size());
        if (!step.current.solveLinear(prior, step.meters)) {
            return null;
        }
        step.current.writeSigmas(doubt);
        if (!markUnobservable(doubt, doubt.unobservable)) {
            return null;
        }
        for (int bus = 0; bus < prior.buses(); bus++) {
            if (network.nameplate(bus).role() == Nameplate.Role.SOURCE) {
                prior.vmVariance[bus] = doubt.vmSigma[bus] > USELESS_SIGMA ? STEADYING_VM_VARIANCE : VAGUE_VM_VARIANCE;
            } else if (doubt.unobservable[bus] && prior.free[2 * bus]) {
                double size = sizes.of(bus) > 0 ? sizes.of(bus) : sizes.total() / STEADYING_POWER;
                prior.setFree(2 * bus, square(STEADYING_POWER * size));
                prior.setFree(2 * bus + 1, square(STEADYING_POWER * size));
            }
        }
        return doubt;
    }

    private boolean markUnobservable(Solution sigmas, boolean[] unobservable) {
        boolean any = false;
        for (int bus = 0; bus < unobservable.length; bus++) {
            // A source's power is the sum of the rest; where only that is unknown, its bus's voltage still stands.
            boolean supplies = network.nameplate(bus).role() == Nameplate.Role.SOURCE;
            boolean plain = network.nameplate(bus).role() == Nameplate.Role.PLAIN && sizes.rated();
            double limit = plain ? Math.min(sizes.total(), USELESS_POWER * sizes.of(bus)) : sizes.total();
            boolean powerUnknown = Math.max(sigmas.pSigma[bus], sigmas.qSigma[bus]) > limit;
            unobservable[bus] =
                    (powerUnknown && !supplies) || Math.max(sigmas.vmSigma[bus], sigmas.vaSigma[bus]) > USELESS_SIGMA;
            if (powerUnknown && supplies) {
                sigmas.p[bus] = Double.NaN;
                sigmas.q[bus] = Double.NaN;
            }
            any |= unobservable[bus];
        }
        return any;
    }

    private static double square(double x) {
        return x * x;
    }

    @Override
    public void save(Checkpoint checkpoint) {
        estimator.save(checkpoint);
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        estimator.restore(checkpoint);
    }
}
