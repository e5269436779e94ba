package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which branches and disconnectors are closed, and where the taps stand. Immutable.
 *
 * <p>A <em>device</em> is whatever can be opened: the branches, under their own indices, then the disconnectors.
 */
public final class Switching {
    private final boolean[] closed;
    private final double[] taps;
    private final int hash;

    private Switching(boolean[] closed, double[] taps) {
        this.closed = closed;
        this.taps = taps;
        hash = 31 * Arrays.hashCode(closed) + Arrays.hashCode(taps);
    }

    /** The state that the network's file gives. */
    public static Switching of(Network network) {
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
        return new Switching(closed, taps);
    }

    /** The inverse of {@link #toArray()}. */
    public static Switching fromArray(Network network, double[] values) {
        boolean[] closed = new boolean[deviceCount(network)];
        if (values.length != closed.length + network.branches().size()) {
            throw new IllegalArgumentException("the switching state is not that of " + network);
        }
        for (int device = 0; device < closed.length; device++) {
            closed[device] = values[device] != 0;
        }
        return new Switching(closed, Arrays.copyOfRange(values, closed.length, values.length));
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
        return new Switching(changed, taps);
    }

    /** This state with one tap moved, to a position that its tap changer {@link TapChanger#reaches reaches}. */
    public Switching withTap(int branch, double position) {
        if (taps[branch] == position) {
            return this;
        }
        double[] changed = taps.clone();
        changed[branch] = position + 0.0;
        return new Switching(closed, changed);
    }

    /** One or zero for each device, then each branch's tap. */
    public double[] toArray() {
        double[] values = new double[closed.length + taps.length];
        for (int device = 0; device < closed.length; device++) {
            values[device] = closed[device] ? 1 : 0;
        }
        System.arraycopy(taps, 0, values, closed.length, taps.length);
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Switching that
                && hash == that.hash
                && Arrays.equals(closed, that.closed)
                && Arrays.equals(taps, that.taps);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
