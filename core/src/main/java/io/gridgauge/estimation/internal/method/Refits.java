package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.calibration.Calibration;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.CandidateFits;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.internal.Channel;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Fits a slice again under other beliefs than those of its screened fit, without the readings that that set aside. */
final class Refits implements CandidateFits {
    private final ScreenedFit screened;
    private final Circuit circuit;
    private final Forecaster forecaster;
    private final Calibration calibration;
    private final BiFunction<Fit, BelievedCustomers, List<Meter>> meters;

    /** {@code meters} places the slice's readings anew, as they were placed for the screened fit. */
    Refits(
            ScreenedFit screened,
            Forecaster forecaster,
            Calibration calibration,
            BiFunction<Fit, BelievedCustomers, List<Meter>> meters) {
        this.screened = screened;
        this.forecaster = forecaster;
        this.calibration = calibration;
        this.meters = meters;
        circuit = screened.fit.layout.circuit;
    }

    @Override
    public @Nullable ScreenedFit under(Switching switching) {
        Circuit other = switching.equals(circuit.switching())
                ? circuit
                : calibration.applyTo(Circuit.of(circuit.network(), switching));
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

    @Override
    public @Nullable ScreenedFit wired(Network network, Switching switching) {
        if (Terminals.of(network).count() != circuit.terminals().count()) {
            return null;
        }
        ScreenedFit again =
                placed(Circuit.of(network, switching), forecaster.customers, screened.prior, meter -> false);
        for (Meter meter : again.meters) {
            meter.correction = 0;
            meter.noise = meter.sigma * meter.sigma;
        }
        return again.solve() ? again : null;
    }

    /** Under the same beliefs, with some of the readings that were set aside put back. */
    @Nullable
    ScreenedFit puttingBack(Predicate<Meter> putBack) {
        return refit(circuit, forecaster.customers, screened.prior, putBack);
    }

    private @Nullable ScreenedFit refit(
            Circuit on, BelievedCustomers customers, Prior prior, Predicate<Meter> putBack) {
        ScreenedFit again = placed(on, customers, prior, putBack);
        return again.solve() ? again : null;
    }

    private ScreenedFit placed(Circuit on, BelievedCustomers customers, Prior prior, Predicate<Meter> putBack) {
        boolean same = on == circuit && customers == forecaster.customers;
        Fit fit = new Fit(same ? screened.fit.layout : new NodeLayout(on, customers.sizes.inUse()), prior.factors());
        fit.startFrom(on == circuit ? screened.fit.voltages() : new double[0]);
        ScreenedFit again = new ScreenedFit(fit, prior, meters.apply(fit, customers));
        for (int i = 0; i < again.meters.size(); i++) {
            Meter first = screened.meters.get(i);
            if (first.setAside && !putBack.test(first)) {
                again.meters.get(i).fault = first.fault;
            }
        }
        return again;
    }
}
