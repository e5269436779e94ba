package io.gridgauge.formats.internal.network;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.element.BalancedBranch;
import java.util.function.Consumer;

/** Stands in for a branch with both ends at one bus, which data exports leave behind and a network cannot hold. */
public final class SelfLoops {
    private SelfLoops() {}

    public static boolean isLoop(Branch branch) {
        return branch.from().equals(branch.to());
    }

    /** Adds the shunt that the branch amounts to, if any, and says so. */
    public static void addAsShunt(
            Network.Builder network, Branch loop, boolean fromOn, boolean toOn, Consumer<String> notices) {
        String bus = network.bus(loop.from()).id();
        Complex power = BalancedBranch.looped(loop, fromOn, toOn).conjugate().times(network.baseMva());
        if (!power.isZero()) {
            network.add(new Appliance.Shunt(bus, power.re(), power.im()));
        }
        notices.accept("branch " + loop.id() + " has both ends at bus " + bus + ", so it is "
                + (power.isZero() ? "left out" : "read as the shunt that it amounts to"));
    }
}
