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
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.CandidateFits;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The screened fit of the newest slice under all that is believed. */
final class LiveStep {
    final ScreenedFit screened;
    final Symptoms symptoms;
    final List<Warning> warnings = new ArrayList<>();

    private final Slice slice;
    private final Forecaster forecaster;
    private final NetworkModel model;
    private final SensorHistory history;

    LiveStep(Slice slice, Forecaster forecaster, NetworkModel model, SensorHistory history, FitCache start) {
        this.slice = slice;
        this.forecaster = forecaster;
        this.model = model;
        this.history = history;
        Circuit circuit = model.circuit(model.belief.switching());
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
        model.correct(meters, modelAlone);
        if (model.mismatch != null && !modelAlone) {
            model.mismatch.correct(meters, fit.factors());
        }
        return meters;
    }

    CandidateFits candidates() {
        return new Refits(
                screened,
                forecaster,
                model.calibration,
                (fit, customers) -> meters(fit, customers, new ArrayList<>(), false));
    }

    /** The variants of a fit {@linkplain #onModelAlone on the model alone}. */
    CandidateFits candidatesOnModelAlone(ScreenedFit alone) {
        return new Refits(
                alone,
                forecaster,
                model.calibration,
                (fit, customers) -> meters(fit, customers, new ArrayList<>(), true));
    }

    /**
     * The fit on the network model alone, with the readings whose error lasts put back. It is the screened fit itself
     * where that is no different.
     *
     * @param leftOut the meters whose errors say nothing of the network
     */
    @Nullable
    ScreenedFit onModelAlone(Predicate<Meter> leftOut) {
        // Until the network is known, a wrong ratio can pass for a load, against that load's own meter.
        Predicate<Meter> lasts = meter -> history.persists(meter)
                && (screened.checksNetwork(meter)
                        ? meter.isVoltmeter() || model.calibration.watches(meter.channel)
                        : !model.calibration.isSettled());
        boolean differs = model.mismatch != null;
        for (Meter meter : screened.meters) {
            differs |= meter.setAside ? lasts.test(meter) : meter.fault == Suspect.Cause.BIASED || leftOut.test(meter);
        }
        if (!differs) {
            return screened;
        }
        Refits refits = new Refits(screened, forecaster, model.calibration, (fit, customers) -> {
            List<Meter> meters = meters(fit, customers, new ArrayList<>(), true);
            meters.stream().filter(leftOut).forEach(meter -> meter.fault = Suspect.Cause.UNUSABLE);
            return meters;
        });
        return refits.puttingBack(lasts);
    }
}
