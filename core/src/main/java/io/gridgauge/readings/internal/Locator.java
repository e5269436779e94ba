package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.INVALID_POINT;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_BRANCH;
import static io.gridgauge.readings.Rejection.Reason.UNKNOWN_BUS;

import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.samples.Devices;
import io.gridgauge.readings.internal.samples.Keys;
import io.gridgauge.readings.internal.samples.Refusal;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** Translates between points, with their ids and units, and one network's channels, which are per unit. */
public final class Locator {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("^(\\d+)\\.0$");

    private final Network network;

    /** A point's key, and how many of its units make one per unit; for energy, one per unit for an hour. */
    public record Place(int key, double unit) {}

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
                locate(entry.point(), points.metering(entry).phase());
            } catch (Refusal refusal) {
                throw new InputException(refusal.rejection().detail()).at("the point map's tag '" + entry.tag() + "'");
            }
        }
    }

    /** The point that a channel or other key stands for, in the unit of {@link #unitOf}. */
    public Point.Located pointOf(int key) {
        if (Keys.isTopology(key)) {
            return Devices.pointOf(network, key);
        }
        int channel = Keys.channel(key);
        String branch = Channel.kind(channel).atBus()
                ? null
                : network.branches().get(Channel.index(channel)).id();
        return new Point.Located(network.buses().get(busOf(channel)).id(), branch, quantityOf(key));
    }

    /** One per unit of a channel, in p.u., degrees, MW, Mvar or amperes. */
    public double unitOf(int key) {
        return Keys.isTopology(key) ? 1 : unit(quantityOf(key), Channel.phase(key), busOf(Keys.channel(key)));
    }

    /** The tag that a channel is read by; several are joined by {@code +}. Empty if the point map has none for it. */
    public Optional<String> tagOf(int channel, PointMap points) {
        return points.entries().stream()
                .filter(entry -> find(entry.point(), points.metering(entry).phase())
                        .filter(place -> feeds(place.key, channel))
                        .isPresent())
                .map(PointMap.Entry::tag)
                .reduce((one, other) -> one + "+" + other);
    }

    /** The bus at which a channel is read. */
    public int busOf(int channel) {
        Kind kind = Channel.kind(channel);
        int index = Channel.index(channel);
        if (kind.atBus()) {
            return index;
        }
        return kind.atToEnd() ? network.toBus(index) : network.fromBus(index);
    }

    public Optional<Place> find(Point.Located point, Phase phase) {
        try {
            return Optional.of(locate(point, phase));
        } catch (Refusal refusal) {
            return Optional.empty();
        }
    }

    public Place locate(Point.Located point, Phase phase) throws Refusal {
        Quantity quantity = point.quantity();
        if (quantity.isTopology()) {
            return new Place(topologyKey(point, phase), 1);
        }
        int bus = bus(point);
        double unit = unit(quantity, phase, bus);
        if (!(unit > 0)) {
            throw new Refusal(INVALID_POINT, point + " needs the bus's nominal voltage, which the network lacks");
        }
        int channel = Channel.withPhase(channel(point, bus), phase);
        if (phase != Phase.ALL) {
            checkPhase(point, channel);
        }
        boolean polar = quantity == Quantity.PF || quantity.dimension() == Quantity.Dimension.APPARENT_POWER;
        return new Place(polar ? Keys.polar(channel) : channel, unit);
    }

    private int channel(Point.Located point, int bus) throws Refusal {
        boolean atBus = point.branch() == null;
        return switch (point.quantity().dimension()) {
            case PER_UNIT_VOLTAGE, VOLTAGE -> Channel.of(Kind.VM, bus);
            case ACTIVE_POWER, ACTIVE_ENERGY, APPARENT_POWER ->
                atBus ? Channel.of(Kind.P, bus) : flow(point, Kind.P_FROM, Kind.P_TO);
            case REACTIVE_POWER, REACTIVE_ENERGY, POWER_FACTOR ->
                atBus ? Channel.of(Kind.Q, bus) : flow(point, Kind.Q_FROM, Kind.Q_TO);
            case CURRENT -> flow(point, Kind.I_FROM, Kind.I_TO);
            default ->
                switch (point.quantity()) {
                    case IA_DEG -> flow(point, Kind.IA_FROM, Kind.IA_TO);
                    case PHI_DEG -> flow(point, Kind.PHI_FROM, Kind.PHI_TO);
                    default -> Channel.of(Kind.VA, bus);
                };
        };
    }

    private void checkPhase(Point.Located point, int channel) throws Refusal {
        Phase phase = Channel.phase(channel);
        Kind kind = Channel.kind(channel);
        boolean voltage = kind == Kind.VM || kind == Kind.VA;
        boolean toNeutral = point.quantity() == Quantity.VLN_KV || point.quantity() == Quantity.VLN_V;
        boolean meaningless = phase == Phase.N
                ? !voltage && kind != Kind.I_FROM && kind != Kind.I_TO
                : Channel.isBetweenPhases(channel) && (toNeutral || !(voltage || kind.isPower()));
        if (meaningless) {
            throw new Refusal(INVALID_POINT, point.quantity().label() + " cannot be of phase " + phase.label());
        }
        if (!network.multiPhase() && phase == Phase.N) {
            throw new Refusal(INVALID_POINT, "the network is balanced, and has no neutral to read");
        }
        if (network.multiPhase() && !ConductorCheck.passes(network, busOf(channel), channel)) {
            String place = (kind.atBus() ? "" : "branch " + point.branch() + " at ") + "bus " + point.bus();
            throw new Refusal(INVALID_POINT, place + " has no phase " + phase.label());
        }
    }

    private boolean feeds(int key, int channel) {
        if (Keys.isTopology(key)) {
            return false;
        }
        int fed = Keys.channel(key);
        return (network.multiPhase() ? fed : Channel.withPhase(fed, Phase.ALL)) == channel;
    }

    /** A capacitor is named by its own id, in place of a branch's, or else by its bus. */
    private int topologyKey(Point.Located point, Phase phase) throws Refusal {
        int device = point.branch() == null && point.bus() != null ? Devices.atBus(network, bus(point)) : -1;
        device = device >= 0 ? device : device(point, id -> Devices.named(network, id));
        if (phase != Phase.ALL) {
            throw new Refusal(INVALID_POINT, point + " is of the whole element, and has no phase");
        }
        if (point.quantity() == Quantity.CLOSED) {
            return Keys.closed(device);
        }
        if (!Devices.hasPositions(network, device)) {
            throw new Refusal(INVALID_POINT, "branch " + point.branch() + " has no tap changer");
        }
        return Keys.tap(device);
    }

    /** A flow through a disconnector is the flow at its end of its branch. */
    private int flow(Point.Located point, Kind atFrom, Kind atTo) throws Refusal {
        int branch = device(point, id -> Switching.device(network, id));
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

    private int device(Point.Located point, ToIntFunction<String> indexOf) throws Refusal {
        if (point.branch() == null) {
            throw new Refusal(INVALID_POINT, point.quantity().label() + " needs a branch");
        }
        int device = index(indexOf, point.branch());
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

    private double unit(Quantity quantity, Phase phase, int bus) {
        return switch (quantity.dimension()) {
            case PER_UNIT_VOLTAGE, POWER_FACTOR, SWITCH_STATE, POSITION -> 1;
            case VOLTAGE -> {
                boolean toNeutral = switch (phase) {
                    case A, B, C, N -> true;
                    default -> quantity == Quantity.VLN_KV || quantity == Quantity.VLN_V;
                };
                yield network.buses().get(bus).nominalKv() * (1e3 / quantity.factor()) / (toNeutral ? Math.sqrt(3) : 1);
            }
            case ANGLE -> Math.toDegrees(1);
            case ACTIVE_POWER, REACTIVE_POWER, APPARENT_POWER, ACTIVE_ENERGY, REACTIVE_ENERGY ->
                1e6 / quantity.factor() * network.baseMva();
            case CURRENT -> network.baseAmperes(bus);
        };
    }

    private static Quantity quantityOf(int key) {
        return switch (Channel.kind(key)) {
            case VM -> Quantity.VM_PU;
            case VA -> Quantity.VA_DEG;
            case P, P_FROM, P_TO -> Keys.isPolar(key) ? Quantity.S_MVA : Quantity.P_MW;
            case Q, Q_FROM, Q_TO -> Keys.isPolar(key) ? Quantity.PF : Quantity.Q_MVAR;
            case I_FROM, I_TO -> Quantity.I_A;
            case IA_FROM, IA_TO -> Quantity.IA_DEG;
            case PHI_FROM, PHI_TO -> Quantity.PHI_DEG;
        };
    }
}
