package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.INVALID_POINT;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_BRANCH;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_BUS;

import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** Translates between points, with their ids and units, and one network's channels, which are per unit. */
public final class Locator {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("^(\\d+)\\.0$");

    private final Network network;

    /** A point's key, and how many of its units make one per unit. */
    record Place(int key, double unit) {}

    public Locator(Network network) {
        this.network = network;
    }

    /**
     * Checks that every tag stands for something that can be read in this network.
     *
     * @throws InputException naming the first that does not
     */
    public void check(PointMap points) {
        for (PointMap.Entry entry : points.entries()) {
            try {
                locate(entry.point());
            } catch (Refusal refusal) {
                throw new InputException(refusal.rejection().detail()).at("the point map's tag '" + entry.tag() + "'");
            }
        }
    }

    /** The point that a channel or other key stands for, in the unit of {@link #unitOf}. */
    public Point.Located pointOf(int key) {
        if (Keys.isTopology(key)) {
            String device = Switching.deviceId(network, Keys.device(key));
            return Point.ofBranch(device, Keys.isTap(key) ? Quantity.TAP : Quantity.CLOSED);
        }
        Kind kind = Channel.kind(key);
        String branch =
                kind.atBus() ? null : network.branches().get(Channel.index(key)).id();
        return new Point.Located(network.buses().get(busOf(key)).id(), branch, quantityOf(kind));
    }

    /** One per unit of a channel, in p.u., degrees, MW, Mvar or amperes. */
    public double unitOf(int key) {
        return Keys.isTopology(key) ? 1 : unit(quantityOf(Channel.kind(key)), busOf(key));
    }

    /** The tag that a channel is read by; several are joined by {@code +}. Empty if the point map has none for it. */
    public Optional<String> tagOf(int channel, PointMap points) {
        return points.entries().stream()
                .filter(entry -> find(entry.point())
                        .filter(place -> place.key == channel)
                        .isPresent())
                .map(PointMap.Entry::tag)
                .reduce((one, other) -> one + "+" + other);
    }

    Optional<Place> find(Point.Located point) {
        try {
            return Optional.of(locate(point));
        } catch (Refusal refusal) {
            return Optional.empty();
        }
    }

    Place locate(Point.Located point) throws Refusal {
        Quantity quantity = point.quantity();
        if (quantity.isTopology()) {
            return new Place(topologyKey(point), 1);
        }
        int bus = bus(point);
        double unit = unit(quantity, bus);
        if (!(unit > 0)) {
            throw new Refusal(INVALID_POINT, point + " needs the bus's nominal voltage, which the network lacks");
        }
        int channel = switch (quantity) {
            case VM_PU, VM_KV -> Channel.of(Kind.VM, bus);
            case VA_DEG -> Channel.of(Kind.VA, bus);
            case P_MW, P_KW -> point.branch() == null ? Channel.of(Kind.P, bus) : flow(point, Kind.P_FROM, Kind.P_TO);
            case Q_MVAR, Q_KVAR ->
                point.branch() == null ? Channel.of(Kind.Q, bus) : flow(point, Kind.Q_FROM, Kind.Q_TO);
            case I_A -> flow(point, Kind.I_FROM, Kind.I_TO);
            default -> throw new Refusal(INVALID_POINT, quantity.label() + " cannot be read");
        };
        return new Place(channel, unit);
    }

    private int topologyKey(Point.Located point) throws Refusal {
        int device = device(point);
        if (point.quantity() == Quantity.CLOSED) {
            return Keys.closed(device);
        }
        if (device >= network.branches().size() || Switching.tapChanger(network, device) == null) {
            throw new Refusal(INVALID_POINT, "branch " + point.branch() + " has no tap changer");
        }
        return Keys.tap(device);
    }

    /** A flow through a disconnector is the flow at its end of its branch. */
    private int flow(Point.Located point, Kind atFrom, Kind atTo) throws Refusal {
        int branch = device(point);
        int bus = bus(point);
        boolean fromAllowed = true;
        boolean toAllowed = true;
        if (branch >= network.branches().size()) {
            Disconnector disconnector =
                    network.disconnectors().get(branch - network.branches().size());
            branch = network.branchIndex(disconnector.branch());
            fromAllowed = disconnector.end() == End.FROM;
            toAllowed = !fromAllowed;
        }
        if (fromAllowed && network.fromBus(branch) == bus) {
            return Channel.of(atFrom, branch);
        }
        if (toAllowed && network.toBus(branch) == bus) {
            return Channel.of(atTo, branch);
        }
        throw new Refusal(INVALID_POINT, "branch " + point.branch() + " does not end at bus " + point.bus());
    }

    private int bus(Point.Located point) throws Refusal {
        if (point.bus() == null) {
            throw new Refusal(INVALID_POINT, point.quantity().label() + " needs the bus at which it is read");
        }
        int bus = index(network::busIndex, point.bus());
        if (bus < 0 || bus >= network.publishedBusCount()) {
            throw new Refusal(UNKNOWN_BUS, "the network has no bus '" + point.bus() + "'");
        }
        return bus;
    }

    private int device(Point.Located point) throws Refusal {
        if (point.branch() == null) {
            throw new Refusal(INVALID_POINT, point.quantity().label() + " needs a branch");
        }
        int device = index(id -> Switching.device(network, id), point.branch());
        if (device < 0) {
            throw new Refusal(UNKNOWN_BRANCH, "the network has no branch or switch '" + point.branch() + "'");
        }
        return device;
    }

    /** Tables turn the id 3 into 3.0 and line:3 into LINE:3, so those are tried when an id is not found as it is. */
    private static int index(ToIntFunction<String> indexOf, String id) {
        int exact = indexOf.applyAsInt(id);
        return exact >= 0
                ? exact
                : indexOf.applyAsInt(WHOLE_NUMBER.matcher(id).replaceFirst("$1").toLowerCase(Locale.ROOT));
    }

    private int busOf(int channel) {
        Kind kind = Channel.kind(channel);
        int index = Channel.index(channel);
        if (kind.atBus()) {
            return index;
        }
        return kind.atToEnd() ? network.toBus(index) : network.fromBus(index);
    }

    private double unit(Quantity quantity, int bus) {
        return switch (quantity) {
            case VM_PU, CLOSED, TAP -> 1;
            case VM_KV -> network.buses().get(bus).nominalKv();
            case VA_DEG, IA_DEG, PHI_DEG -> Math.toDegrees(1);
            case P_MW, Q_MVAR -> network.baseMva();
            case P_KW, Q_KVAR -> 1000 * network.baseMva();
            case I_A -> network.baseAmperes(bus);
            default -> 1;
        };
    }

    private static Quantity quantityOf(Kind kind) {
        return switch (kind) {
            case VM -> Quantity.VM_PU;
            case VA -> Quantity.VA_DEG;
            case P, P_FROM, P_TO -> Quantity.P_MW;
            case Q, Q_FROM, Q_TO -> Quantity.Q_MVAR;
            case I_FROM, I_TO -> Quantity.I_A;
            case IA_FROM, IA_TO -> Quantity.IA_DEG;
            case PHI_FROM, PHI_TO -> Quantity.PHI_DEG;
        };
    }
}
