package io.gridgauge.simulator.internal.loads;

/** Whoever is behind one bus. */
sealed interface CustomerGroup permits Homes, Business {

    /**
     * What all of a feeder's customers share in one step.
     *
     * @param homeHour the time of day that households live by, which lags at weekends
     * @param weather multiplies the households' consumption
     * @param sunshine the output of PV as a share of its peak
     */
    record Conditions(double homeHour, double weather, double sunshine, Trades.Levels trades) {}

    /**
     * Adds the next step's consumption and production to the demand.
     *
     * @return the consumption in MW
     */
    double addNext(Demand demand, int bus, Conditions now);
}
