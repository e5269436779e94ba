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
import java.util.stream.IntStream;

/**
 * The customers that have no meter, in a few zones of neighbours on one conductor. Each zone has one parameter for each
 * way in which a nameplate can be wrong, so that calibration does not take their errors for the lines' or the meters'.
 *
 * <p>The parameters count from the nameplates, not from the forecasts. Those learn from the same voltmeters, so they
 * would follow an offset and then seem to confirm it.
 */
final class LoadZones {
    static final int PARAMETERS = Tuning.Calibration.ZONES * CustomerModel.NAMEPLATE_ERRORS;

    private final Fit fit;
    private final List<List<CustomerModel>> zones;

    /** @param rank by bus, its place in a depth-first walk */
    LoadZones(Fit fit, List<CustomerModel> customers, int[] rank) {
        this.fit = fit;
        Connections connections = fit.layout.connections;
        List<CustomerModel> sorted = new ArrayList<>(customers);
        sorted.sort(Comparator.<CustomerModel>comparingInt(
                        each -> fit.layout.terminals.conductor(connections.from(each.connection)))
                .thenComparingInt(each -> rank[connections.bus(each.connection)]));
        int count = Tuning.Calibration.ZONES;
        zones = IntStream.range(0, count)
                .mapToObj(zone -> sorted.subList(zone * sorted.size() / count, (zone + 1) * sorted.size() / count))
                .toList();
    }

    private List<CustomerModel> unmetered(int zone) {
        return zones.get(zone).stream()
                .filter(each -> !each.isMetered()
                        && fit.posterior.live(each.connection)
                        && !fit.posterior.isRead(each.connection))
                .toList();
    }

    /** One error for all of a zone moves each by this share, to be as large as independent errors are together. */
    private double share(int zone) {
        return 1 / Math.sqrt(zones.get(zone).size());
    }

    /** Adds what one unit of each parameter does. */
    void addTo(List<Perturbation> perturbations) {
        for (int zone = 0; zone < zones.size(); zone++) {
            for (CustomerModel customer : unmetered(zone)) {
                int k = zone * CustomerModel.NAMEPLATE_ERRORS;
                for (Complex error : customer.nameplateErrors()) {
                    Complex power = error.times(share(zone));
                    perturbations.get(k++).addInjection(customer.connection, power.re(), power.im());
                }
            }
        }
    }

    /** By parameter: the value that the customers' forecasts have come to, on average. */
    double[] forecastValues() {
        double[] values = new double[PARAMETERS];
        for (int zone = 0; zone < zones.size(); zone++) {
            List<CustomerModel> members = unmetered(zone);
            for (CustomerModel customer : members) {
                int k = zone * CustomerModel.NAMEPLATE_ERRORS;
                for (double learnt : customer.learntErrors()) {
                    values[k++] += learnt / (members.size() * share(zone));
                }
            }
        }
        return values;
    }
}
