package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Warning;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.baddata.SensorHistory;
import io.gridgauge.estimation.internal.baddata.Symptoms;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.FitCache;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.CandidateFits;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The screened fit of the newest slice under all that is believed, and the fits of the same slice under other beliefs. */
final class LiveStep implements CandidateFits {
    final ScreenedFit screened;
    final Symptoms symptoms;
    final List<Warning> warnings = new ArrayList<>();

    private final Slice slice;
    private final Forecaster forecaster;
    private final NetworkModel model;
    private final SensorHistory history;
    private final Circuit circuit;

    LiveStep(Slice slice, Forecaster forecaster, NetworkModel model, SensorHistory history, FitCache start) {
        this.slice = slice;
        this.forecaster = forecaster;
        this.model = model;
        this.history = history;
        circuit = model.circuit(model.belief.switching());
        Prior prior = forecaster.forecast(slice, model.mismatch == null ? 0 : model.mismatch.factors());
        if (model.mismatch != null) {
            model.mismatch.forecast(prior);
        }
        forecaster.formGrids(circuit, prior);
        Fit fit = start.on(circuit, forecaster.customers.sizes.inUse(), prior.factors());
        screened = new ScreenedFit(fit, prior, meters(fit, forecaster.customers, warnings, false));
        allowForInferredValues();
        if (!screened.solveScreened(history)) {
            screened.solvePriorAlone();
        }
        symptoms = Symptoms.of(screened, history);
    }

    /**
     * The sigma of a value that was inferred, such as a quarter of an hour's energy, is the load's own movement. The
     * load model never sees that movement, so it is added to the forecast too.
     */
    private void allowForInferredValues() {
        for (int i = 0; i < slice.size(); i++) {
            Meter meter = screened.meters.get(i);
            if (slice.origin(i) == Slice.Origin.INFERRED && meter.used() && screened.prior.isLoadMeter(meter)) {
                int[] parts = meter.series() >= 0
                        ? new int[] {meter.series() / 2}
                        : screened.fit.layout.parts(meter.place.bus(), Channel.phase(meter.channel));
                for (int c : parts) {
                    screened.prior.covariance[Prior.diagonal(2 * c + (meter.kind() == Channel.Kind.P ? 0 : 1))] +=
                            meter.noise / parts.length;
                }
            }
        }
    }

    /** Whether it says anything of the network, which it does not while the feed has a wrong unit or sign. */
    boolean isEvidence() {
        return screened.converged() && warnings.isEmpty();
    }

    private List<Meter> meters(Fit fit, BelievedCustomers customers, List<Warning> found, boolean modelAlone) {
        List<Meter> meters = fit.placement.place(slice, customers::relabel);
        forecaster.plausibility.screen(meters, found);
        history.screen(meters);
        model.calibration.correct(meters, modelAlone);
        if (model.mismatch != null && !modelAlone) {
            model.mismatch.correct(meters, fit.factors());
        }
        return meters;
    }

    @Override
    public @Nullable ScreenedFit under(Switching switching) {
        Circuit other = switching.equals(circuit.switching())
                ? circuit
                : model.calibration.applyTo(Circuit.of(circuit.network(), switching));
        Prior before = screened.priorBeforeUnreadJump();
        Prior prior = (before == null ? screened.prior : before).copy();
        forecaster.formGrids(other, prior);
        return refit(other, forecaster.customers, prior, screened::checksNetwork);
    }

    @Override
    public @Nullable ScreenedFit moving(int connection, int to) {
        Prior prior = screened.prior.copy();
        prior.take(to, screened.prior, connection);
        int bus = circuit.connections().bus(connection);
        BelievedCustomers customers =
                to == connection ? forecaster.customers : forecaster.customers.moving(connection, to, true);
        return refit(circuit, customers, prior, meter -> meter.isVoltmeter() && Channel.index(meter.channel) == bus);
    }

    /**
     * The fit on the network model alone, with the readings whose error lasts put back. It is the screened fit itself
     * where that is no different.
     *
     * @param leftOut the meters whose errors say nothing of the network
     */
    @Nullable
    ScreenedFit onModelAlone(Predicate<Meter> leftOut) {
        Predicate<Meter> lasts = meter -> screened.checksNetwork(meter) && history.persists(meter);
        boolean differs = model.mismatch != null;
        for (Meter meter : screened.meters) {
            differs |= meter.setAside ? lasts.test(meter) : meter.fault == Suspect.Cause.BIASED || leftOut.test(meter);
        }
        if (!differs) {
            return screened;
        }
        ScreenedFit fit = prepare(circuit, forecaster.customers, screened.prior, true, lasts);
        fit.meters.stream().filter(leftOut).forEach(meter -> meter.fault = Suspect.Cause.UNUSABLE);
        return fit.solve() ? fit : null;
    }

    private @Nullable ScreenedFit refit(
            Circuit on, BelievedCustomers customers, Prior prior, Predicate<Meter> putBack) {
        ScreenedFit fit = prepare(on, customers, prior, false, putBack);
        return fit.solve() ? fit : null;
    }

    private ScreenedFit prepare(
            Circuit on, BelievedCustomers customers, Prior prior, boolean modelAlone, Predicate<Meter> putBack) {
        NodeLayout layout = on == circuit && customers == forecaster.customers
                ? screened.fit.layout
                : new NodeLayout(on, customers.sizes.inUse());
        Fit fit = new Fit(layout, prior.factors());
        fit.startFrom(on == circuit ? screened.fit.voltages() : new double[0]);
        List<Meter> meters = meters(fit, customers, new ArrayList<>(), modelAlone);
        for (int i = 0; i < meters.size(); i++) {
            Meter first = screened.meters.get(i);
            if (first.setAside && !putBack.test(first)) {
                meters.get(i).fault = first.fault;
            }
        }
        return new ScreenedFit(fit, prior, meters);
    }
}
