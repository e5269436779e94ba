package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.VoltageDependence;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a power follows the voltage across it, as a factor on its rated value. Voltages are per unit of the appliance's
 * own rating.
 *
 * <p>From {@code vMin} to {@code vMax} the factor is the sum of the terms. Above, the appliance is the impedance that it
 * has at that edge. Below, its current runs in a straight line to that of its rated impedance at {@code vLow}, and
 * further down it is that impedance. So with {@code vLow} at zero it is the edge's impedance on both sides.
 *
 * @param cutoff the voltage around which it drops out altogether; 0 for none
 */
public record VoltageResponse(List<Term> p, List<Term> q, double vMin, double vMax, double vLow, double cutoff) {
    /** A {@code vMax} that no voltage reaches. */
    public static final double UNLIMITED = 1e6;

    public static final VoltageResponse CONSTANT_POWER = of(VoltageDependence.CONSTANT_POWER);

    private static final double CUTOFF_STEEPNESS = 500;

    /**
     * The term {@code share · v^exponent}.
     *
     * @param edgeExponent takes the exponent's place in finding the impedance at an edge; if they differ, the power
     *     jumps there
     */
    public record Term(double share, double exponent, double edgeExponent) {
        public Term {
            Require.finite("a voltage-dependent share", share);
            Require.within("a voltage exponent", exponent, -50, 50);
            Require.within("a voltage exponent", edgeExponent, -50, 50);
        }

        public static Term of(double share, double exponent) {
            return new Term(share, exponent, exponent);
        }
    }

    public VoltageResponse {
        p = List.copyOf(p);
        q = List.copyOf(q);
        Require.that(p.size() <= 8 && q.size() <= 8, "a power has at most 8 voltage-dependent terms");
        Require.notNegative("the lowest voltage of the load model", vMin);
        Require.positive("the highest voltage of the load model", vMax);
        Require.notNegative("the voltage below which a load is an impedance", vLow);
        Require.notNegative("the cut-off voltage", cutoff);
    }

    /** Shares of constant power, current and impedance, at any voltage. */
    public static VoltageResponse of(VoltageDependence shares) {
        return new VoltageResponse(
                zip(shares.pCurrent(), shares.pImpedance()),
                zip(shares.qCurrent(), shares.qImpedance()),
                0,
                UNLIMITED,
                0,
                0);
    }

    /** The factor on the active power. */
    public double active(double v) {
        return factor(p, v, v);
    }

    /** The factor on the reactive power. */
    public double reactive(double v) {
        return factor(q, v, v);
    }

    /** The factor of {@link #p} or {@link #q} at {@code v}, by the formula that holds at the voltage {@code regime}. */
    public double factor(List<Term> terms, double v, double regime) {
        if (regime <= vLow) {
            return v * v;
        }
        double factor;
        if (regime <= vMin) {
            double edgeCurrent = sum(terms, vMin, true) / vMin;
            factor = v * (vLow + (edgeCurrent - vLow) * (v - vLow) / (vMin - vLow));
        } else if (regime > vMax) {
            factor = sum(terms, vMax, true) * v * v / (vMax * vMax);
        } else {
            factor = sum(terms, v, false);
        }
        return cutoff == 0 ? factor : factor * (1 + StrictMath.tanh(CUTOFF_STEEPNESS * (v - cutoff))) / 2;
    }

    private static double sum(List<Term> terms, double v, boolean atEdge) {
        double sum = 0;
        for (Term term : terms) {
            sum += term.share() * StrictMath.pow(v, atEdge ? term.edgeExponent() : term.exponent());
        }
        return sum;
    }

    private static List<Term> zip(double current, double impedance) {
        return Stream.of(Term.of(1 - current - impedance, 0), Term.of(current, 1), Term.of(impedance, 2))
                .filter(term -> term.share() != 0)
                .toList();
    }
}
