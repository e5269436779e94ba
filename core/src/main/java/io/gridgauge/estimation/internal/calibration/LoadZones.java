package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Connections;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The customers that have no meter, in a few zones of neighbours on one conductor. Each zone has one parameter for each
 * way in which a nameplate can be wrong, so that calibration does not take their errors for the lines' or the meters'.
 *
 * <p>The parameters count from the nameplates, not from the forecasts. Those learn from the same voltmeters, so they
 * would follow an offset and then seem to confirm it.
 */
final class LoadZones {
    static final int PARAMETERS = Tuning.Calibration.ZONES * CustomerModel.NAMEPLATE_ERRORS;

    /**
     * @param share one error for all of a zone moves each by this, to be as large as independent errors are together
     */
    private record Zone(List<CustomerModel> unmetered, double share) {}

    private final List<Zone> zones = new ArrayList<>();

    /** @param rank by bus, its place in a depth-first walk */
    LoadZones(Fit fit, List<CustomerModel> customers, int[] rank) {
        if (customers.stream().noneMatch(each -> isUnmetered(each, fit))) {
            return;
        }
        Connections connections = fit.layout.connections;
        List<CustomerModel> sorted = new ArrayList<>(customers);
        sorted.sort(Comparator.<CustomerModel>comparingInt(
                        each -> fit.layout.terminals.conductor(connections.from(each.connection)))
                .thenComparingInt(each -> rank[connections.bus(each.connection)]));
        int count = Tuning.Calibration.ZONES;
        for (int zone = 0; zone < count; zone++) {
            List<CustomerModel> all = sorted.subList(zone * sorted.size() / count, (zone + 1) * sorted.size() / count);
            zones.add(
                    new Zone(all.stream().filter(each -> isUnmetered(each, fit)).toList(), 1 / Math.sqrt(all.size())));
        }
    }

    private static boolean isUnmetered(CustomerModel customer, Fit fit) {
        return !customer.isMetered()
                && fit.posterior.live(customer.connection)
                && !fit.posterior.isRead(customer.connection);
    }

    /** Adds what one unit of each parameter does. */
    void addTo(List<Perturbation> perturbations) {
        for (int z = 0; z < zones.size(); z++) {
            Zone zone = zones.get(z);
            for (CustomerModel customer : zone.unmetered) {
                int k = z * CustomerModel.NAMEPLATE_ERRORS;
                for (Complex error : customer.nameplateErrors()) {
                    Complex power = error.times(zone.share);
                    perturbations.get(k++).addInjection(customer.connection, power.re(), power.im());
                }
            }
        }
    }

    /** By parameter: the value that the customers' forecasts have come to, on average. */
    double[] forecastValues() {
        double[] values = new double[PARAMETERS];
        for (int z = 0; z < zones.size(); z++) {
            Zone zone = zones.get(z);
            for (CustomerModel customer : zone.unmetered) {
                int k = z * CustomerModel.NAMEPLATE_ERRORS;
                for (double learnt : customer.learntErrors()) {
                    values[k++] += learnt / (zone.unmetered.size() * zone.share);
                }
            }
        }
        return values;
    }
}
