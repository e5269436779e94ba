package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.StepMethod;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.baddata.SensorHistory;
import io.gridgauge.estimation.internal.fit.FitCache;
import io.gridgauge.estimation.internal.loads.UnmeteredDoubt;
import io.gridgauge.estimation.internal.tensor.InjectionTensor;
import io.gridgauge.estimation.internal.topology.Bands;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.BelievedNetwork;
import io.gridgauge.estimation.internal.topology.BelievedWiring;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import io.gridgauge.solver.internal.Bcg;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The default method, a forecast-aided estimator. In each step it learns from late readings, forecasts, fits, revises
 * its beliefs about the network where the readings demand it, publishes, and learns from the fit.
 */
public final class CalibratedMethod implements StepMethod {
    /** The meters that count as biased are reported once in so many steps. */
    private static final int STEPS_PER_METER_REPORT = 8;

    private final Network network;
    private final Settings settings;
    private final Learning learning;
    private final Circuit filed;
    private final Findings findings;
    private final LatePass late = new LatePass();
    private final SensorHistory history = new SensorHistory(Tuning.Meters.BEYOND_CLASS);
    private final FitCache start = new FitCache();
    private Forecaster forecaster;
    private NetworkModel model;
    private Monitors monitors;

    /** Whether the findings may not say what is believed of the wiring, the switching and the customers. */
    private boolean unstated = true;

    public CalibratedMethod(
            Feeder feeder, Learning learning, Function<Switching, Circuit> circuits, Findings findings) {
        this.learning = learning;
        this.findings = findings;
        network = feeder.network();
        settings = feeder.settings();
        filed = circuits.apply(Switching.of(network));
        model = new NetworkModel(
                new BelievedWiring(network), circuits, learning.trustNetwork(), settings.tensorStage(), findings);
        monitors = new Monitors(network);
        forecaster = new Forecaster(filed, new BelievedCustomers(network), settings, learning);
    }

    @Override
    public Solution step(Window window, Circuit reported) {
        Slice slice = window.newest();
        takeReport(slice.switching());
        adopt(late.learn(window, forecaster, model, monitors));
        adopt(model.rewired());
        history.observe(slice);
        forecaster.loads.advance(slice.step());
        if (model.mismatch != null) {
            model.mismatch.advance();
        }

        Bands bands = new Bands();
        LiveStep step = fit(slice);
        boolean revised = !model.trusted && step.isEvidence() && revise(slice.step(), step, bands);
        step = revised ? fit(slice) : step;
        boolean taught = step.isEvidence() && step.symptoms.acute();
        if (taught && teachNetwork(slice.step(), step)) {
            step = fit(slice);
        }
        Solution solution = publish(step, bands);

        ScreenedFit fit = step.screened;
        boolean sound = fit.converged() && !monitors.switches.isInDoubt();
        if (sound && model.mismatch != null) {
            model.mismatch.learn(fit.prior, fit.fit.posterior);
        } else if (sound) {
            model.calibration.observe(fit.meters);
        }
        if (step.isEvidence() && !taught) {
            teachNetwork(slice.step(), step);
        }
        forecaster.learn(slice.step(), sound ? fit : null, solution);
        remember(slice.step(), fit);
        return solution;
    }

    private void takeReport(Switching reported) {
        if (!reported.equals(model.belief.reported())) {
            if (BelievedNetwork.rewires(network, model.belief.reported(), reported)) {
                model.forgetMismatch();
            }
            model.calibration.takeReport(network, model.belief.reported(), reported);
            model.belief.report(reported);
            monitors.switches.forget();
            unstated = true;
        }
    }

    private LiveStep fit(Slice slice) {
        return new LiveStep(slice, forecaster, model, history, start);
    }

    /** Adopts another switching, or other customers, if the monitors have found them. Returns whether it did. */
    private boolean revise(long number, LiveStep step, Bands bands) {
        Switching switching =
                monitors.switching(step, model, earlierVoltages(step), forecaster.loads.customers(), bands);
        if (switching != null) {
            model.belief.adopt(switching, number);
            model.forgetMismatch();
            unstated = true;
            return true;
        }
        boolean changed = adopt(monitors.customers(step.screened, step.candidates(), forecaster.customers));
        if (changed) {
            forecaster.loads.advance(number);
        }
        return changed;
    }

    private boolean adopt(BelievedCustomers customers) {
        if (customers == forecaster.customers) {
            return false;
        }
        Forecaster next = new Forecaster(filed, customers, settings, learning);
        next.loads.inherit(forecaster.loads, customers.placesIn(forecaster.customers));
        forecaster = next;
        model.calibration.startOver();
        model.forgetMismatch();
        unstated = true;
        return true;
    }

    private void adopt(NetworkModel next) {
        if (next != model) {
            model = next;
            monitors = new Monitors(next.wiring.network);
            start.forget();
            late.forgetVoltages();
            unstated = true;
        }
    }

    /** Gives the step to calibration and to the mismatch, as far as they want it. Returns whether to fit again. */
    private boolean teachNetwork(long number, LiveStep step) {
        boolean needed = !late.teaches(number, Math.max(settings.window(), learning.lateSteps(settings.step())));
        boolean sampled = step.symptoms.acute()
                || (step.symptoms.leaning() && !model.calibration.leavesMismatch())
                || (needed && model.calibration.isDue());
        boolean completed = needed && model.calibration.leavesMismatch();
        if (monitors.switches.isInDoubt() || !(sampled || completed)) {
            return false;
        }
        ScreenedFit fit = step.onModelAlone(meter -> monitors.phases.doubts(meter, filed.connections()));
        if (fit == null) {
            return false;
        }
        boolean corrected =
                model.learn(number, fit, earlierVoltages(step), forecaster.loads.customers(), sampled, completed);
        if (completed) {
            model.searchWiring(fit, model.belief.reported(), step.candidatesOnModelAlone(fit));
        }
        return corrected;
    }

    private double[] earlierVoltages(LiveStep step) {
        return start.voltages(step.screened.fit.layout.circuit);
    }

    private Solution publish(LiveStep step, Bands bands) {
        if (unstated) {
            model.wiring.state(findings);
            model.belief.state(findings);
            forecaster.customers.state(findings);
            unstated = false;
        }
        Solution solution = new Solution(network);
        solution.warnings.addAll(step.warnings);
        UnmeteredDoubt.cover(forecaster.loads.customers(), step.screened.prior, step.screened.fit.posterior);
        step.screened.report(solution, start);
        if (step.screened.converged()) {
            if (model.mismatch != null) {
                model.mismatch.write(step.screened.fit, solution);
            }
            model.calibration.widen(solution);
        }
        Caveats.add(step, monitors.supply, bands, findings, solution);
        return solution;
    }

    private void remember(long number, ScreenedFit fit) {
        if (fit.converged()) {
            boolean modelFits = model.calibration.misfit() < Tuning.Mismatch.FITTING && !monitors.switches.isInDoubt();
            history.learn(
                    fit.meters,
                    meter -> modelFits
                            && (model.calibration.isSettled() || fit.checksNetwork(meter))
                            && !model.calibration.judges(meter)
                            && !monitors.phases.doubts(meter, filed.connections()));
        }
        if (number % STEPS_PER_METER_REPORT == 0) {
            List<Finding> offsets = new ArrayList<>(model.calibration.offsets());
            history.offsets().forEach((channel, offset) -> offsets.add(findings.offset(channel, offset, Double.NaN)));
            findings.replace(Finding.Kind.METER_OFFSET, offsets);
        }
        monitors.supply.remember(fit.meters);
        start.keep(fit.fit);
    }

    @Override
    public Network corrected(Network filedNetwork) {
        return forecaster.customers.applyTo(model.corrected());
    }

    /** The solver of the injections' tensor, for benchmarks to read; empty while that is switched off or rests. */
    public Optional<Bcg> solver() {
        return Optional.ofNullable(forecaster.tensor).map(InjectionTensor::solver);
    }

    /** What was learnt of the network stays only if the network does. */
    @Override
    public void inherit(StepMethod method, int[] oldBusOfNew) {
        if (!(method instanceof CalibratedMethod old)) {
            return;
        }
        if (isSameGrid(old.network) && model.trusted == old.model.trusted) {
            Checkpoint shared = new Checkpoint();
            old.model.save(shared);
            adopt(model.restored(shared, network));
            forecaster = new Forecaster(filed, old.forecaster.customers, settings, learning);
        }
        forecaster.loads.inherit(old.forecaster.loads, sameConnections(old.filed, oldBusOfNew));
    }

    /** Names and positions, which release 1 did not keep, make no difference. */
    private boolean isSameGrid(Network other) {
        return (network.multiPhase() || other.multiPhase())
                ? network.equals(other)
                : NetworkEdits.plain(network).equals(NetworkEdits.plain(other))
                        && Switching.shuntCount(network) == Switching.shuntCount(other);
    }

    /** For each connection, the one between the same conductors of the same bus in the old network, or -1. */
    private int[] sameConnections(Circuit old, int[] oldBusOfNew) {
        Terminals terminals = filed.terminals();
        IntUnaryOperator oldTerminal = t -> {
            int bus = oldBusOfNew[terminals.bus(t)];
            if (bus < 0 || terminals.multiPhase() != old.terminals().multiPhase()) {
                return -1;
            }
            return terminals.inner(t)
                    ? old.terminals().innerOf(bus, terminals.conductor(t))
                    : old.terminals().of(bus, terminals.conductor(t));
        };
        return IntStream.range(0, filed.connections().count())
                .map(c -> {
                    int from = oldTerminal.applyAsInt(filed.connections().from(c)),
                            to = filed.connections().to(c);
                    return from < 0 ? -1 : old.connections().between(from, to < 0 ? -1 : oldTerminal.applyAsInt(to));
                })
                .toArray();
    }

    @Override
    public void save(Checkpoint checkpoint) {
        forecaster.save(checkpoint);
        model.save(checkpoint.child("network"));
        monitors.save(checkpoint.child("monitors"));
        late.save(checkpoint.child("late"));
        start.save(checkpoint.child("ac"));
        history.save(checkpoint.child("ac").child("sensors"));
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        forecaster = new Forecaster(
                filed, BelievedCustomers.restore(checkpoint.child("customers"), network), settings, learning);
        forecaster.restore(checkpoint);
        adopt(model.restored(checkpoint.child("network"), network));
        monitors.restore(checkpoint.child("monitors"));
        late.restore(checkpoint.child("late"), network);
        start.restore(checkpoint.child("ac"), network);
        history.restore(checkpoint.child("ac").child("sensors"));
    }
}
