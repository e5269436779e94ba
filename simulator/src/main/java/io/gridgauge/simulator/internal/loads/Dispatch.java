package io.gridgauge.simulator.internal.loads;

import java.util.List;

/** Runs the power stations at the share of their nameplates that the loads take of theirs. */
final class Dispatch {
    private final List<Site> sites;
    private final double nameplateLoadMw;

    Dispatch(List<Site> sites) {
        this.sites = sites;
        this.nameplateLoadMw = sites.stream().mapToDouble(Site::loadMw).sum();
    }

    void follow(double consumptionMw, Demand demand) {
        double share = nameplateLoadMw > 0 ? consumptionMw / nameplateLoadMw : 1;
        for (int bus = 0; bus < sites.size(); bus++) {
            Site site = sites.get(bus);
            if (site.dispatched()) {
                demand.produce(bus, share * site.generationMw(), 0);
            }
        }
    }
}
