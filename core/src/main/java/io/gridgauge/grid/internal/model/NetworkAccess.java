package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Network;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the internal packages reach what a {@link Network} keeps out of its public interface. */
public abstract class NetworkAccess {
    private static volatile @Nullable NetworkAccess instance;

    /** Called once, as {@link Network} is loaded. */
    public static void install(NetworkAccess access) {
        instance = access;
    }

    public static NetworkAccess get() {
        return Objects.requireNonNull(instance, "no network has been started");
    }

    public abstract Equipment equipment(Network network);

    /** The multi-phase network of which {@code summary} holds the buses and the totals. */
    public abstract Network build(Network.Builder summary, Equipment equipment);

    /** The one value of this type that is derived from the network, made on first use. */
    public abstract <T> T derived(Network network, Class<T> type, Function<Network, T> derive);
}
