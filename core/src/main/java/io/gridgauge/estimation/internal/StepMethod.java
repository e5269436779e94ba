package io.gridgauge.estimation.internal;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** An estimation method for one feeder. It is deterministic: budgets count work, and random choices are seeded. */
public interface StepMethod {

    /**
     * Estimates the window's newest slice, which may be empty. Called once for each step, in order. After a long
     * silence the window starts again from one slice, with a jump in its step. The solution is a new one, and becomes the caller's.
     * After an exception the method is replaced by a new one.
     *
     * @param circuit the network under the newest slice's switching; the same object while that stays the same
     */
    Solution step(Window window, Circuit circuit);

    /**
     * Estimates every slice of a window, oldest first. Windows come in order and do not overlap. By default the
     * slices are stepped through, which suits a method that has no whole-window solve.
     */
    default List<Solution> batch(Window window, Function<Switching, Circuit> circuits) {
        Window growing = new Window(window.capacity());
        List<Solution> solutions = new ArrayList<>();
        for (int position = 0; position < window.size(); position++) {
            growing.push(window.slice(position));
            solutions.add(step(growing, circuits.apply(growing.newest().switching())));
        }
        return solutions;
    }

    /** The network with all that has been learnt of it. */
    default Network corrected(Network filed) {
        return filed;
    }

    /** Writes all that later steps depend on. The window is saved by the caller. */
    void save(Checkpoint checkpoint);

    /** Makes a new method of the same network and settings go on, bit for bit, as the saved one would. */
    void restore(Checkpoint checkpoint);

    /**
     * Takes over what the feeder's previous method learnt, after its network or settings have changed. Called on a
     * new method, whose first window may already hold many slices. The old method may be of another class, and may
     * have had another window length or MVA base; its step length was the same.
     *
     * @param oldBusOfNew for each bus, its index in the old network, or -1 if it is new
     */
    default void inherit(StepMethod old, int[] oldBusOfNew) {}
}
