package io.gridgauge.readings.internal.samples;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;

/** Numbers all that has a state or a position: the devices of {@link Switching}, and after them its shunts. */
public final class Devices {
    private Devices() {}

    /** The device of a branch, switch or shunt; -1 if there is none of that id. */
    public static int named(Network network, String id) {
        int device = Switching.device(network, id);
        return device >= 0 ? device : ofShunt(network, Switching.shunt(network, id));
    }

    /** The device of the first shunt at a bus; -1 if there is none. */
    public static int atBus(Network network, int bus) {
        return ofShunt(network, Switching.shuntAt(network, bus));
    }

    /** A device's index among the shunts; negative if it is none. */
    public static int shunt(Network network, int device) {
        return device - Switching.deviceCount(network);
    }

    /** The point that a switch state's or a tap's key stands for. */
    public static Point.Located pointOf(Network network, int key) {
        Quantity quantity = Keys.isTap(key) ? Quantity.TAP : Quantity.CLOSED;
        int device = Keys.device(key);
        int shunt = shunt(network, device);
        if (shunt < 0) {
            return Point.ofBranch(Switching.deviceId(network, device), quantity);
        }
        String id = Switching.shuntId(network, shunt);
        return named(network, id) == device
                ? Point.ofBranch(id, quantity)
                : Point.atBus(
                        network.buses().get(Switching.shuntBus(network, shunt)).id(), quantity);
    }

    public static boolean hasPositions(Network network, int device) {
        return shunt(network, device) >= 0
                || (device < network.branches().size() && Switching.tapChanger(network, device) != null);
    }

    /** Whether a device that has positions has this one. */
    static boolean reaches(Network network, int device, double position) {
        int shunt = shunt(network, device);
        if (shunt >= 0) {
            return position == Math.rint(position) && position >= 0 && position <= Switching.shuntSteps(network, shunt);
        }
        TapChanger changer = Switching.tapChanger(network, device);
        return changer != null && changer.reaches(position);
    }

    private static int ofShunt(Network network, int shunt) {
        return shunt < 0 ? -1 : Switching.deviceCount(network) + shunt;
    }
}
