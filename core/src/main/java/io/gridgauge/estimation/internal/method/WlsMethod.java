package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.estimation.internal.baddata.Plausibility;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.baddata.SensorHistory;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.FitCache;
import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Wls;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Nameplate.Role;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Classical nonlinear weighted least squares on the newest slice alone.
 *
 * <p>It shares {@code calibrated}'s fit by bringing a prior too wide to matter, centred on the solution itself.
 * Whatever the readings leave nearly as wide as that is unobservable.
 */
public final class WlsMethod implements StepMethod {
    private final Network network;
    private final Connections connections;
    private final Sizes sizes;
    private final Plausibility plausibility;
    private final SensorHistory history = new SensorHistory(Tuning.Meters.LEANING);
    private final FitCache start = new FitCache();
    private final Prior prior;

    /** Of the current step: the sigma of the coarsest power meter, and the feeder's size by nameplates or meters. */
    private double coarsest;

    private double scale;

    public WlsMethod(Network network) {
        this.network = network;
        connections = Connections.of(network);
        sizes = new Sizes(network);
        plausibility = new Plausibility(network, sizes);
        prior = new Prior(connections.count(), 0);
    }

    @Override
    public Solution step(Window window, Circuit circuit) {
        Solution solution = new Solution(network);
        ScreenedFit step = begin(window.newest(), circuit);
        plausibility.screen(step.meters, solution.warnings);
        history.observe(window.newest());
        history.screen(step.meters);
        solve(step, solution, () -> step.solveScreened(history));
        if (step.converged()) {
            history.learn(step.meters, meter -> true);
        }
        return solution;
    }

    /** Fits every value of the slice, with no test for bad data: for values that do not come from sensors. */
    public Solution fitAll(Slice slice, Circuit circuit) {
        Solution solution = new Solution(network);
        ScreenedFit step = begin(slice, circuit);
        solve(step, solution, step::solve);
        return solution;
    }

    private ScreenedFit begin(Slice slice, Circuit circuit) {
        Fit fit = start.on(circuit, sizes.inUse(), 0);
        return new ScreenedFit(fit, prior, fit.placement.place(slice, channel -> channel));
    }

    private void solve(ScreenedFit step, Solution solution, BooleanSupplier fit) {
        Solution doubt = centreOnReadings(step) ? null : steady(step);
        if (fit.getAsBoolean() && doubt == null && leansOnPrior(step.fit)) {
            System.arraycopy(step.fit.posterior.injection, 0, prior.mean, 0, prior.mean.length);
            step.solve();
        }
        step.report(solution, start);
        start.keep(step.fit);
        if (doubt != null) {
            solution.takeSigmas(doubt);
        }
        if (solution.report.status() != Status.FAILED
                && markUnobservable(solution, step.fit.layout)
                && step.converged()) {
            solution.report = solution.report.withStatus(Status.UNOBSERVABLE);
        }
    }

    /** Whether the vague prior, for not being centred on the solution, has drawn some injection a noticeable way. */
    private boolean leansOnPrior(Fit fit) {
        Posterior posterior = fit.posterior;
        for (int c : fit.layout.active) {
            for (int s = 2 * c; s < 2 * c + 2; s++) {
                double inSigmas =
                        (posterior.injection[s] - prior.mean[s]) * Math.sqrt(posterior.variance[s]) / prior.variance(s);
                if (Math.abs(inSigmas) > Wls.NEGLIGIBLE_PULL) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Sets the vague prior. Returns whether every injection is read, and some voltage: then all is likely known. */
    private boolean centreOnReadings(ScreenedFit step) {
        coarsest = 0;
        scale = sizes.total();
        for (Meter meter : step.meters) {
            if (meter.used() && meter.kind().isPower()) {
                coarsest = Math.max(coarsest, Math.min(meter.sigma, Tuning.Plausible.TIMES_FEEDER));
            }
        }
        scale = Math.max(scale, Wls.STEADYING_POWER * coarsest);
        int[] unread = new int[2 * network.buses().size()];
        prior.held.clear();
        for (int c : step.fit.layout.active) {
            Nameplate plate = sizes.plate(c);
            prior.mean[2 * c] = plate.generation().re() - plate.load().re();
            prior.mean[2 * c + 1] = plate.generation().im() - plate.load().im();
            setFree(c, Tuning.Sources.FREE_SIGMA * scale);
            // Behind its impedance a source is never read, and supplies what is left.
            int needed = step.fit.layout.terminals.inner(connections.from(c)) ? 0 : 1;
            unread[2 * connections.bus(c)] += needed;
            unread[2 * connections.bus(c) + 1] += needed;
            if (plate.role() == Role.SOURCE) {
                prior.held.add(new Prior.HeldVoltage(connections.from(c), plate.vmPu(), Wls.VAGUE_VM_VARIANCE, -1));
            }
        }
        Set<Phase> voltages = EnumSet.noneOf(Phase.class);
        for (Meter meter : step.meters) {
            if (meter.used() && meter.series() >= 0 && sizes.inUse()[meter.series() / 2]) {
                prior.mean[meter.series()] = meter.target();
                unread[2 * connections.bus(meter.series() / 2) + meter.series() % 2]--;
            } else if (meter.used() && meter.place.sum() >= 0) {
                unread[2 * meter.place.bus() + meter.place.sum() % 2]--;
            } else if (meter.used() && meter.isVoltmeter()) {
                voltages.add(Channel.phase(meter.channel));
            }
        }
        return voltages.size() >= (network.multiPhase() ? prior.held.size() : 1)
                && Arrays.stream(unread).allMatch(count -> count <= 0);
    }

    private void setFree(int connection, double sigma) {
        prior.setFree(2 * connection, sigma * sigma);
        prior.setFree(2 * connection + 1, sigma * sigma);
    }

    /** Narrows the prior where the readings say too little for a fit. If it did, returns the sigmas from before. */
    private @Nullable Solution steady(ScreenedFit step) {
        Solution doubt = new Solution(network);
        if (!step.fit.solveLinear(prior, step.meters)) {
            return null;
        }
        start.write(doubt);
        boolean unobservable = markUnobservable(doubt, step.fit.layout);
        if (unobservable) {
            steadyUnobservable(doubt, step.fit.layout);
        }
        // A load that only voltmeters show can come out too large for its line. Its nameplate then reins it in.
        boolean diverges = !step.solve();
        for (int c : diverges ? step.fit.layout.active : new int[0]) {
            if (sizes.plate(c).role() == Role.PLAIN && sizes.of(c) > 0) {
                setFree(c, sizes.of(c));
            }
        }
        return unobservable || diverges ? doubt : null;
    }

    private void steadyUnobservable(Solution doubt, NodeLayout layout) {
        for (Prior.HeldVoltage held : prior.held) {
            held.variance =
                    doubt.vmSigma[held.terminal] > Wls.USELESS_SIGMA ? Wls.STEADYING_VM_VARIANCE : held.variance;
        }
        for (int c : layout.active) {
            if (sizes.plate(c).role() != Role.SOURCE && doubt.unobservable[connections.from(c)]) {
                setFree(c, sizes.of(c) > 0 ? Wls.STEADYING_POWER * sizes.of(c) : scale);
            }
        }
    }

    /** Marks the terminals whose voltage, or whose customers' power, the sigmas leave unknown. */
    private boolean markUnobservable(Solution sigmas, NodeLayout layout) {
        boolean any = false;
        Terminals terminals = layout.terminals;
        for (int bus = 0; bus < network.buses().size(); bus++) {
            // A source's power is the sum of the rest; where only that is unknown, its bus's voltage still stands.
            Role role = network.nameplate(bus).role();
            double own = 0;
            for (int c = connections.first(bus); c < connections.first(bus + 1); c++) {
                own += sizes.of(c);
            }
            double limit = role == Role.PLAIN && sizes.rated()
                    ? Math.min(scale, Math.max(Wls.USELESS_POWER * own, Wls.STEADYING_POWER * coarsest))
                    : scale;
            for (int t = terminals.first(bus); t < terminals.first(bus + 1); t++) {
                boolean powerUnknown = Math.max(sigmas.pSigma[t], sigmas.qSigma[t]) > limit;
                double voltageSigma = Math.max(sigmas.vmSigma[t], terminals.isPhase(t) ? sigmas.vaSigma[t] : 0);
                sigmas.unobservable[t] = (powerUnknown && role != Role.SOURCE) || voltageSigma > Wls.USELESS_SIGMA;
                if (powerUnknown && role == Role.SOURCE) {
                    sigmas.p[t] = sigmas.q[t] = Double.NaN;
                }
                any |= sigmas.unobservable[t];
            }
        }
        return any;
    }

    @Override
    public void save(Checkpoint checkpoint) {
        start.save(checkpoint);
        history.save(checkpoint.child("sensors"));
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        start.restore(checkpoint, network);
        history.restore(checkpoint.child("sensors"));
    }
}
