package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * A capacitor bank or a reactor of a balanced network that has an id and equal steps. Among the network's appliances it
 * is a {@link Appliance.Shunt} with the power of the steps that are in.
 *
 * @param step what one step consumes at nominal voltage, and where
 * @param stepsOn how many are in until a reading says otherwise
 */
public record ShuntBank(String id, Appliance.Shunt step, int steps, int stepsOn) {
    public static final int MAX_STEPS = 1000;

    public ShuntBank {
        Require.id(id);
        Require.within("the number of steps", steps, 1, MAX_STEPS);
        Require.within("the number of steps that are in", stepsOn, 0, steps);
    }

    /** The bank with that many steps in. */
    public Appliance.Shunt shunt(int count) {
        return new Appliance.Shunt(step.bus(), step.pMw() * count + 0.0, step.qMvar() * count + 0.0);
    }
}
