package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.baddata.Plausibility;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.loads.LoadModel;
import io.gridgauge.estimation.internal.tensor.InjectionTensor;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.solver.internal.SolveResult;
import org.jspecify.annotations.Nullable;

/** Makes each step's prior: the load model's forecast, with the patterns of the injections' tensor as further factors. */
final class Forecaster {
    final BelievedCustomers customers;
    final LoadModel loads;
    final Plausibility plausibility;

    /** Null while the tensor stage is switched off, or rests because it has found nothing. */
    @Nullable
    InjectionTensor tensor;

    private int resting;
    private final int window;

    private final Connections connections;
    private Prior prior = new Prior(0, 0);

    Forecaster(Circuit filed, BelievedCustomers customers, Settings settings, Learning learning) {
        this.customers = customers;
        connections = filed.connections();
        window = settings.window();
        loads = new LoadModel(
                filed,
                customers.sizes,
                settings.step(),
                learning.zone(),
                Math.max(settings.window(), learning.lateSteps(settings.step())));
        plausibility = new Plausibility(filed.network(), customers.sizes);
        tensor = settings.tensorStage() && !loads.customers().isEmpty() ? newTensor() : null;
    }

    private InjectionTensor newTensor() {
        return new InjectionTensor(window, loads.customers(), loads.factors());
    }

    /** The current step's prior, with room for further factors at its end. It is written over by the next call. */
    Prior forecast(Slice slice, int moreFactors) {
        int factors = loads.factors() + (tensor == null ? 0 : InjectionTensor.FACTORS) + moreFactors;
        if (prior.factors() != factors) {
            prior = new Prior(connections.count(), factors);
        }
        loads.forecast(prior);
        if (tensor != null) {
            tensor.forecast(prior);
        }
        if (hasOnlyUnsignedFlows(slice)) {
            doubtGenerators();
        }
        return prior;
    }

    private boolean hasOnlyUnsignedFlows(Slice slice) {
        boolean ammeter = false;
        for (int i = 0; i < slice.size(); i++) {
            Channel.Kind kind = Channel.kind(slice.channel(i));
            if (!kind.atBus() && kind != Channel.Kind.I_FROM && kind != Channel.Kind.I_TO) {
                return false;
            }
            ammeter |= !kind.atBus();
        }
        return ammeter;
    }

    /**
     * An ammeter reads import and export alike, so it could teach an unread generator's model the mirror image of the
     * truth, which nothing would then contradict. Such a generator may therefore be anywhere in its range.
     */
    private void doubtGenerators() {
        for (CustomerModel customer : loads.customers()) {
            int c = customer.connection;
            double sigma = Tuning.Loads.UNSIGNED_GENERATION
                    * customers.sizes.plate(c).generation().re();
            prior.covariance[3 * c] += sigma * sigma;
        }
    }

    /** Frees the generators that form the grid of an island, as a source is. */
    void formGrids(Circuit circuit, Prior some) {
        for (int island = 0; island < circuit.islandCount(); island++) {
            int bus = circuit.referenceBus(island);
            for (int c = connections.first(bus); circuit.gridFormed(island) && c < connections.first(bus + 1); c++) {
                int terminal = connections.from(c);
                if (customers.sizes.inUse()[c]) {
                    some.setFree(2 * c, loads.freeVariance());
                    some.setFree(2 * c + 1, loads.freeVariance());
                    if (some.held.stream().noneMatch(held -> held.terminal == terminal)) {
                        some.held.add(new Prior.HeldVoltage(
                                terminal, 1, 4 * Tuning.Sources.SIGMA * Tuning.Sources.SIGMA, -1));
                    }
                }
            }
        }
    }

    /** Ends a step, and adds what the tensor stage did to the solution's report. Without a fit, nothing is learnt. */
    void learn(long step, @Nullable ScreenedFit fit, Solution solution) {
        if (tensor != null) {
            boolean warm = !tensor.solver().atoms().isEmpty();
            SolveResult result = fit == null ? tensor.skip(step) : tensor.learn(step, fit.prior, fit.fit.posterior);
            SolverReport report = solution.report;
            solution.report = new SolverReport(
                    report.status(),
                    warm,
                    result.oracleCalls(),
                    result.atoms(),
                    result.gap(),
                    result.certified(),
                    report.alpha(),
                    report.acIterations(),
                    report.chiSquare(),
                    report.degreesOfFreedom());
        }
        if (fit == null) {
            loads.skip(step);
        } else {
            loads.learn(step, fit.prior, fit.fit.posterior);
        }
        if (tensor != null && tensor.isFruitless()) {
            tensor = null;
            resting = Tuning.Tensor.RESTING_STEPS;
        } else if (resting > 0 && --resting == 0) {
            tensor = newTensor();
        }
    }

    void save(Checkpoint checkpoint) {
        customers.save(checkpoint.child("customers"));
        loads.save(checkpoint);
        checkpoint.putInts("resting", resting);
        if (tensor != null) {
            tensor.save(checkpoint.child("tensor"));
        }
    }

    void restore(Checkpoint checkpoint) {
        loads.restore(checkpoint);
        resting = checkpoint.has("resting") ? checkpoint.getInt("resting") : 0;
        tensor = resting > 0 ? null : tensor;
        if (tensor != null) {
            tensor.restore(checkpoint.child("tensor"));
        }
    }
}
