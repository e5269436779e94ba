package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.control.ControlLoop;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which branches and disconnectors are closed, where the taps stand, how many steps of each shunt are in, and which
 * generators form a grid. Immutable.
 *
 * <p>A <em>device</em> is whatever can be opened: the branches, under their own indices, then the disconnectors.
 */
public final class Switching {
    private final boolean[] closed;
    private final double[] taps;
    private final int[] steps;

    /** In rising order. */
    private final int[] formingBuses;

    private final int hash;

    private Switching(boolean[] closed, double[] taps, int[] steps, int[] formingBuses) {
        this.closed = closed;
        this.taps = taps;
        this.steps = steps;
        this.formingBuses = formingBuses;
        hash = Objects.hash(
                Arrays.hashCode(closed), Arrays.hashCode(taps), Arrays.hashCode(steps), Arrays.hashCode(formingBuses));
    }

    /** The state that the network's file gives, once its controls have settled under its own loads. */
    public static Switching of(Network network) {
        return ControlLoop.of(network).switching();
    }

    /** The state that the network's file gives, before any control acts. */
    public static Switching filed(Network network) {
        int branches = network.branches().size();
        boolean[] closed = new boolean[deviceCount(network)];
        double[] taps = new double[branches];
        for (int branch = 0; branch < branches; branch++) {
            closed[branch] = network.branches().get(branch).closed();
            TapChanger changer = tapChanger(network, branch);
            taps[branch] = changer == null ? 0 : changer.position() + 0.0;
        }
        for (int device = branches; device < closed.length; device++) {
            closed[device] = network.disconnectors().get(device - branches).closed();
        }
        int[] steps =
                Shunts.of(network).banks().stream().mapToInt(ShuntBank::stepsOn).toArray();
        return new Switching(closed, taps, steps, new int[0]);
    }

    /** The inverse of {@link #toArray()}. An array that ends after the taps, as release 1 wrote it, leaves the shunts as filed. */
    public static Switching fromArray(Network network, double[] values) {
        boolean[] closed = new boolean[deviceCount(network)];
        int tapsEnd = closed.length + network.branches().size();
        int stepsEnd = tapsEnd + shuntCount(network);
        if (values.length != tapsEnd && values.length < stepsEnd) {
            throw new IllegalArgumentException("the switching state is not that of " + network);
        }
        for (int device = 0; device < closed.length; device++) {
            closed[device] = values[device] != 0;
        }
        double[] taps = Arrays.copyOfRange(values, closed.length, tapsEnd);
        if (values.length == tapsEnd) {
            return new Switching(closed, taps, of(network).steps, new int[0]);
        }
        int[] steps = Arrays.stream(values, tapsEnd, stepsEnd)
                .mapToInt(value -> (int) value)
                .toArray();
        int[] forming = Arrays.stream(values, stepsEnd, values.length)
                .mapToInt(value -> (int) value)
                .toArray();
        if (Arrays.stream(forming)
                .anyMatch(bus -> bus < 0 || bus >= network.buses().size())) {
            throw new IllegalArgumentException("the switching state is not that of " + network);
        }
        return new Switching(closed, taps, steps, forming);
    }

    public static int deviceCount(Network network) {
        return network.branches().size() + network.disconnectors().size();
    }

    /** The device of that id, or -1 if there is none. */
    public static int device(Network network, String id) {
        int disconnector = network.disconnectorIndex(id);
        return disconnector < 0 ? network.branchIndex(id) : network.branches().size() + disconnector;
    }

    public static String deviceId(Network network, int device) {
        int branches = network.branches().size();
        return device < branches
                ? network.branches().get(device).id()
                : network.disconnectors().get(device - branches).id();
    }

    /** The branch's tap changer, if it is a transformer and has one. */
    public static @Nullable TapChanger tapChanger(Network network, int branch) {
        return network.branches().get(branch) instanceof Branch.Transformer t ? t.tapChanger() : null;
    }

    /** How many switchable shunts there are: see {@link Shunts}. */
    public static int shuntCount(Network network) {
        return Shunts.of(network).banks().size();
    }

    /** The shunt of that id, or else the first at the bus of that id; -1 if there is none. */
    public static int shunt(Network network, String id) {
        int shunt = Shunts.of(network).withId(id);
        return shunt >= 0 ? shunt : shuntAt(network, network.busIndex(id));
    }

    /** The first shunt at a bus, or -1 if there is none. */
    public static int shuntAt(Network network, int bus) {
        return Shunts.of(network).firstAt(bus);
    }

    /** A shunt's own id, or else that of its bus. */
    public static String shuntId(Network network, int shunt) {
        return Shunts.of(network).banks().get(shunt).id();
    }

    public static int shuntBus(Network network, int shunt) {
        return network.busIndex(Shunts.of(network).banks().get(shunt).step().bus());
    }

    /** The most steps that a shunt can have in. */
    public static int shuntSteps(Network network, int shunt) {
        return Shunts.of(network).banks().get(shunt).steps();
    }

    public boolean closed(int device) {
        return closed[device];
    }

    /** The tap position; 0 for a branch with no tap changer. */
    public double tap(int branch) {
        return taps[branch];
    }

    /** This state with one device changed; this very object if that is no change. */
    public Switching withClosed(int device, boolean isClosed) {
        if (closed[device] == isClosed) {
            return this;
        }
        boolean[] changed = closed.clone();
        changed[device] = isClosed;
        return new Switching(changed, taps, steps, formingBuses);
    }

    /** This state with one tap moved, to a position that its tap changer {@link TapChanger#reaches reaches}. */
    public Switching withTap(int branch, double position) {
        if (taps[branch] == position) {
            return this;
        }
        double[] changed = taps.clone();
        changed[branch] = position + 0.0;
        return new Switching(closed, changed, steps, formingBuses);
    }

    /** How many steps of a shunt are in. */
    public int steps(int shunt) {
        return steps[shunt];
    }

    /** This state with 0 to {@link #shuntSteps} steps of one shunt in. */
    public Switching withSteps(int shunt, int count) {
        if (steps[shunt] == count) {
            return this;
        }
        int[] changed = steps.clone();
        changed[shunt] = count;
        return new Switching(closed, taps, changed, formingBuses);
    }

    /** Whether a generator at a bus acts as the source of its island whenever no source reaches that. */
    public boolean gridForming(int bus) {
        return Arrays.binarySearch(formingBuses, bus) >= 0;
    }

    public Switching withGridForming(int bus, boolean forms) {
        if (gridForming(bus) == forms) {
            return this;
        }
        IntStream others = Arrays.stream(formingBuses).filter(other -> other != bus);
        return new Switching(
                closed,
                taps,
                steps,
                (forms ? IntStream.concat(others, IntStream.of(bus)) : others)
                        .sorted()
                        .toArray());
    }

    int[] gridFormingBuses() {
        return formingBuses;
    }

    /** One or zero for each device, then each branch's tap, each shunt's steps, and the buses that form a grid. */
    public double[] toArray() {
        double[] values = new double[closed.length + taps.length];
        for (int device = 0; device < closed.length; device++) {
            values[device] = closed[device] ? 1 : 0;
        }
        System.arraycopy(taps, 0, values, closed.length, taps.length);
        return DoubleStream.concat(
                        Arrays.stream(values),
                        IntStream.concat(Arrays.stream(steps), Arrays.stream(formingBuses))
                                .asDoubleStream())
                .toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Switching that
                && hash == that.hash
                && Arrays.equals(closed, that.closed)
                && Arrays.equals(taps, that.taps)
                && Arrays.equals(steps, that.steps)
                && Arrays.equals(formingBuses, that.formingBuses);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
