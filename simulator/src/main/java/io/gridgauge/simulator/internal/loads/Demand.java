package io.gridgauge.simulator.internal.loads;

/** One step's injections by bus index, generation positive, and the level of the source voltage. */
public final class Demand {
    private final double[] pMw;
    private final double[] qMvar;
    private final double sourceVoltageFactor;

    public Demand(int buses, double sourceVoltageFactor) {
        this.pMw = new double[buses];
        this.qMvar = new double[buses];
        this.sourceVoltageFactor = sourceVoltageFactor;
    }

    public double pMw(int bus) {
        return pMw[bus];
    }

    public double qMvar(int bus) {
        return qMvar[bus];
    }

    /** Multiplies every source's voltage set point. */
    public double sourceVoltageFactor() {
        return sourceVoltageFactor;
    }

    void consume(int bus, double mw, double mvar) {
        pMw[bus] -= mw;
        qMvar[bus] -= mvar;
    }

    public void produce(int bus, double mw, double mvar) {
        pMw[bus] += mw;
        qMvar[bus] += mvar;
    }
}
