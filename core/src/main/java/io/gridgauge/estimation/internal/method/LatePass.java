package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.baddata.SensorHistory;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.FitCache;
import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.loads.LateReading;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.tensor.InjectionTensor;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.SupplyMonitor;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Late;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Fits earlier steps again when late readings have reached them, a few in each step, and learns from those fits. With
 * the smart meters in, every load is known, so these are the best lessons in the network as well as in the customers.
 */
final class LatePass {
    /** By step that waits for its fit: the least delay of the readings that have not been learnt from. */
    private final TreeMap<Long, Integer> waiting = new TreeMap<>();

    private final FitCache start = new FitCache();

    /** By channel: its normalised residual in the last of these fits. */
    private final SortedMap<Integer, Double> residuals = new TreeMap<>();

    /** The last step that taught the network, and the last that did so with late voltages. */
    private long taught = Long.MIN_VALUE;

    private long taughtVoltages = Long.MIN_VALUE;

    /** Whether late voltages have taught of one of the last so many steps, so that live fits need not. */
    boolean teaches(long step, int steps) {
        return taughtVoltages >= step - steps;
    }

    /** Makes the next fit start from no load, as the nodes have been numbered again. */
    void forgetVoltages() {
        start.forget();
    }

    /** Returns the customers as the late readings show them; the forecaster's own if that is no different. */
    BelievedCustomers learn(Window window, Forecaster forecaster, NetworkModel model, Monitors monitors) {
        BelievedCustomers customers = forecaster.customers;
        long now = window.newest().step();
        for (long step : window.revisedSteps()) {
            waiting.putIfAbsent(step, (int) (now - step));
        }
        for (int refits = 0;
                refits < Late.REFITS && !waiting.isEmpty() && customers == forecaster.customers;
                refits++) {
            Map.Entry<Long, Integer> next = waiting.pollFirstEntry();
            Slice slice = window.sliceAt(next.getKey());
            Prior prior = new Prior(forecaster.customers.sizes.count(), forecaster.loads.factors());
            if (slice != null && forecaster.loads.recall(slice.step(), prior)) {
                customers = refit(slice, next.getValue(), prior, forecaster, model, monitors);
            }
        }
        return customers;
    }

    private BelievedCustomers refit(
            Slice slice, int leastDelay, Prior prior, Forecaster forecaster, NetworkModel model, Monitors monitors) {
        Switching believed = model.belief.then(slice);
        Circuit circuit = model.circuit(believed == null ? slice.switching() : believed);
        forecaster.formGrids(circuit, prior);
        double[] earlier = slice.step() == taught + 1 ? start.voltages(circuit) : new double[0];
        Fit fit = start.on(circuit, forecaster.customers.sizes.inUse(), prior.factors());
        ScreenedFit step = new ScreenedFit(fit, prior, meters(slice, fit, forecaster.customers, forecaster, model));
        boolean known = believed != null
                && model.calibration.holdsFor(slice.step())
                && step.meters.stream().noneMatch(meter -> SupplyMonitor.isDark(meter) || SupplyMonitor.isLit(meter));
        step.meters.stream()
                .filter(meter -> !known && step.checksNetwork(meter))
                .forEach(meter -> meter.fault = Suspect.Cause.UNUSABLE);
        if (!solveWithoutSpikes(step, model.calibration.misfit()) || !yieldToLoads(step)) {
            return forecaster.customers;
        }
        start.keep(fit);
        boolean first = known && slice.step() > taught && lateShare(slice, step, meter -> true) >= Late.LEAST_SHARE;
        teachCustomers(slice, leastDelay, step, forecaster, first && model.mismatch == null);
        if (!first) {
            return forecaster.customers;
        }
        taught = slice.step();
        Refits refits = new Refits(
                step,
                forecaster,
                model.calibration,
                (other, customers) -> meters(slice, other, customers, forecaster, model));
        BelievedCustomers found =
                model.trusted ? forecaster.customers : monitors.customers(step, refits, forecaster.customers);
        if (step.meters.stream().noneMatch(meter -> monitors.phases.doubts(meter, circuit.connections()))) {
            teachNetwork(slice, step, refits, earlier, forecaster, model);
        }
        return found;
    }

    private static List<Meter> meters(
            Slice slice, Fit fit, BelievedCustomers customers, Forecaster forecaster, NetworkModel model) {
        List<Meter> meters = fit.placement.place(slice, customers::relabel);
        forecaster.plausibility.screen(meters, new ArrayList<>());
        model.correct(meters, false);
        for (int i = 0; i < slice.size(); i++) {
            if (meters.get(i).fault == Suspect.Cause.BIASED && slice.delay(i) > 0) {
                meters.get(i).fault = null; // A meter that only ever reports late has no other chance to clear itself.
            }
        }
        return meters;
    }

    private void teachNetwork(
            Slice slice, ScreenedFit step, Refits refits, double[] earlier, Forecaster forecaster, NetworkModel model) {
        boolean voltages = lateShare(slice, step, Meter::isVoltmeter) >= Late.LEAST_SHARE;
        taughtVoltages = voltages ? taught : taughtVoltages;
        model.calibration.observe(IntStream.range(0, slice.size())
                .filter(i -> slice.delay(i) > 0)
                .mapToObj(step.meters::get)
                .toList());
        boolean surprised = step.meters.stream()
                .anyMatch(meter ->
                        meter.used() && step.checksNetwork(meter) && meter.surprise() > Tuning.BadData.SURPRISING);
        model.learn(
                slice.step(),
                step,
                earlier,
                forecaster.loads.customers(),
                model.calibration.isDue() || surprised,
                voltages);
        if (voltages) {
            model.searchWiring(step, slice.switching(), refits);
        }
    }

    private static double lateShare(Slice slice, ScreenedFit step, Predicate<Meter> counted) {
        return IntStream.range(0, slice.size())
                .filter(i -> counted.test(step.meters.get(i)))
                .mapToDouble(i -> slice.delay(i) > 0 ? 1 : 0)
                .average()
                .orElse(0);
    }

    /** Leaves out, worst first, the readings of the network that err far more than they did in the last fit. */
    private boolean solveWithoutSpikes(ScreenedFit step, double misfit) {
        boolean converged = step.solve();
        for (int round = 0; converged && round < Tuning.BadData.MOST_ROUNDS; round++) {
            Meter worst = null;
            for (Meter meter : step.meters) {
                if (meter.used()
                        && step.checksNetwork(meter)
                        && meter.surprise() > (worst == null ? Tuning.BadData.SURPRISING * misfit : worst.surprise())
                        && !SensorHistory.persists(
                                residuals.getOrDefault(meter.channel, 0.0), meter.normalisedResidual)) {
                    worst = meter;
                }
            }
            if (worst == null) {
                break;
            }
            worst.setAside(Suspect.Cause.SPIKE);
            converged = step.solve();
        }
        for (Meter meter : step.meters) {
            if (step.checksNetwork(meter) && Math.abs(meter.normalisedResidual) > Tuning.Meters.LASTING) {
                residuals.put(meter.channel, meter.normalisedResidual);
            } else if (!residuals.isEmpty()) {
                residuals.remove(meter.channel);
            }
        }
        return converged;
    }

    /**
     * With every load read, a power that the network model lacks has nowhere to go but into their meters and the
     * voltages. So a power meter that keeps disagreeing is trusted only so far that it is just surprising.
     */
    private static boolean yieldToLoads(ScreenedFit step) {
        boolean changed = false;
        for (Meter meter : step.meters) {
            if (meter.used()
                    && meter.kind().isPower()
                    && step.checksNetwork(meter)
                    && meter.surprise() > Tuning.BadData.WILD) {
                meter.noise += meter.discrepancy() * meter.discrepancy() / Tuning.BadData.WILD;
                changed = true;
            }
        }
        return !changed || step.solve();
    }

    /** @param indirectly whether voltages and flows may teach the customers that they single out */
    private static void teachCustomers(
            Slice slice, int leastDelay, ScreenedFit step, Forecaster forecaster, boolean indirectly) {
        BitSet news = new BitSet(), old = new BitSet();
        NodeLayout layout = step.fit.layout;
        for (int i = 0; i < slice.size(); i++) {
            Meter meter = step.meters.get(i);
            BitSet read = slice.delay(i) >= leastDelay ? news : old;
            if (meter.used() && meter.series() >= 0) {
                read.set(meter.series());
            } else if (meter.used() && meter.place.sum() >= 0) {
                Arrays.stream(layout.parts(meter.place.bus(), Channel.phase(meter.channel)))
                        .forEach(c -> read.set(2 * c + meter.place.sum() % 2));
            }
        }
        Posterior posterior = step.fit.posterior;
        List<InjectionTensor.LeftOver> leftOvers = new ArrayList<>();
        long age = 0;
        for (CustomerModel customer : forecaster.loads.customers()) {
            for (int s = 2 * customer.connection; s < 2 * customer.connection + 2 && posterior.live(s / 2); s++) {
                boolean singledOut = indirectly
                        && !old.get(s)
                        && !old.get(s ^ 1)
                        && posterior.variance[s] < Late.SINGLED_OUT * step.prior.variance(s);
                if ((news.get(s) || singledOut) && !step.prior.free[s]) {
                    LateReading late = forecaster.loads.late(slice.step(), s, posterior);
                    double leftOver = forecaster.loads.learnLate(customer, late);
                    leftOvers.add(new InjectionTensor.LeftOver(customer, s, leftOver, customer.spread(s)));
                    age = late.age();
                }
            }
        }
        if (forecaster.tensor != null) {
            forecaster.tensor.revise(age, leftOvers);
        }
    }

    void save(Checkpoint checkpoint) {
        checkpoint.putLongs(
                "steps", waiting.keySet().stream().mapToLong(Long::longValue).toArray());
        checkpoint.putInts(
                "delays", waiting.values().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putInts(
                "channels",
                residuals.keySet().stream().mapToInt(Integer::intValue).toArray());
        checkpoint.putDoubles(
                "residuals",
                residuals.values().stream().mapToDouble(Double::doubleValue).toArray());
        checkpoint.putLongs("taught", taught, taughtVoltages);
        start.save(checkpoint);
    }

    void restore(Checkpoint checkpoint, Network network) {
        if (checkpoint.has("steps")) {
            long[] steps = checkpoint.getLongs("steps");
            int[] delays = checkpoint.getInts("delays"), channels = checkpoint.getInts("channels");
            double[] saved = checkpoint.getDoubles("residuals");
            IntStream.range(0, steps.length).forEach(i -> waiting.put(steps[i], delays[i]));
            IntStream.range(0, channels.length).forEach(i -> residuals.put(channels[i], saved[i]));
            taught = checkpoint.getLongs("taught")[0];
            taughtVoltages = checkpoint.getLongs("taught")[1];
            start.restore(checkpoint, network);
        }
    }
}
