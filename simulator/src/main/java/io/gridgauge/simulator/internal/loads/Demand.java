package io.gridgauge.simulator.internal.loads;

/** One step's injections by {@link Site}, generation positive, and the level of the source voltage. */
public final class Demand {
    private final double[] pMw;
    private final double[] qMvar;
    private final double sourceVoltageFactor;

    public Demand(int sites, double sourceVoltageFactor) {
        this.pMw = new double[sites];
        this.qMvar = new double[sites];
        this.sourceVoltageFactor = sourceVoltageFactor;
    }

    public double pMw(int site) {
        return pMw[site];
    }

    public double qMvar(int site) {
        return qMvar[site];
    }

    /** Multiplies every source's voltage set point. */
    public double sourceVoltageFactor() {
        return sourceVoltageFactor;
    }

    void consume(int site, double mw, double mvar) {
        pMw[site] -= mw;
        qMvar[site] -= mvar;
    }

    public void produce(int site, double mw, double mvar) {
        pMw[site] += mw;
        qMvar[site] += mvar;
    }
}
