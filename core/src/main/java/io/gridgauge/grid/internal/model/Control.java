package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Complex;
import org.jspecify.annotations.Nullable;

/** A controller that a power flow lets act until it is content. Those with the shortest delay act first. */
public sealed interface Control {
    /** In place of a phase's position: the highest of the phases, their lowest, or their mean. */
    int HIGHEST = -1;

    int LOWEST = -2;
    int MEAN = -3;

    double delaySeconds();

    /**
     * Moves a transformer's taps to keep {@code V / ptRatio - compensation · I / ctAmperes} within {@code volts ± band
     * / 2}, where V is across a coil of the watched winding and I flows out of it.
     *
     * @param winding the watched one, from 0
     * @param phase the watched coil, from 0, or {@link #HIGHEST} or {@link #LOWEST}
     * @param compensation the line drop at the current {@code ctAmperes}, in volts
     * @param remote if given, the winding's coils are imagined on these conductors, and there is no compensation
     * @param limitVolts the most that the winding's own voltage may be; 0 for no limit
     * @param maxSteps the most steps in one move
     */
    record Regulator(
            String transformer,
            int winding,
            int phase,
            double volts,
            double band,
            double ptRatio,
            double ctAmperes,
            Complex compensation,
            @Nullable Port remote,
            double limitVolts,
            int maxSteps,
            double delaySeconds)
            implements Control {
        public Regulator {
            Require.positive("the regulated voltage", volts);
            Require.notNegative("the band", band);
            Require.positive("the PT ratio", ptRatio);
            Require.positive("the CT rating", ctAmperes);
            Require.finite("the line drop compensation", compensation);
            Require.notNegative("the voltage limit", limitVolts);
            Require.notNegative("the most steps in one move", maxSteps);
            Require.notNegative("the delay", delaySeconds);
        }
    }

    /**
     * Switches a shunt, a step at a time, by what it measures at one port of a branch.
     *
     * @param port of the branch, from 0
     * @param phase the position in that port, from 0, or {@link #HIGHEST}, {@link #LOWEST} or {@link #MEAN}
     * @param on a step goes in below this voltage or power factor, or above this current or reactive power
     * @param off a step goes out beyond this, on the other side
     * @param minVolts below this a step goes in regardless, and none goes out; 0 for no such limit
     * @param maxVolts above this a step goes out regardless, and none goes in; 0 for no such limit
     */
    record Capacitor(
            String shunt,
            String branch,
            int port,
            int phase,
            Measure measure,
            double on,
            double off,
            double minVolts,
            double maxVolts,
            double delaySeconds)
            implements Control {
        public Capacitor {
            Require.finite("the setting", new Complex(on, off));
            Require.notNegative("the lowest voltage", minVolts);
            Require.notNegative("the highest voltage", maxVolts);
            Require.notNegative("the delay", delaySeconds);
        }
    }

    /** What a capacitor's control goes by, in primary values: transformer ratios are multiplied into the settings. */
    enum Measure {
        /** To ground; between phases if the shunt has no grounded or neutral conductor. */
        VOLTS,
        AMPERES,
        /** Of all phases, into the branch. */
        KVAR,
        /** From 0 to 2: a leading power factor counts as 2 less its value. */
        POWER_FACTOR
    }
}
