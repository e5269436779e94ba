package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Who is connected where, as the readings show it: the file's nameplates, with the loads that it lacks added and the
 * customers that it has on a wrong phase moved. Immutable.
 */
public final class BelievedCustomers {
    private static final Nameplate NOTHING =
            new Nameplate(Complex.ZERO, Complex.ZERO, false, Nameplate.Role.PLAIN, Double.NaN, Double.NaN);

    public final Sizes sizes;
    private final Network network;
    private final Connections connections;

    /** By connection: the load that was found there. */
    private final SortedMap<Integer, Complex> added;

    /** By bus. */
    private final SortedMap<Integer, Move> moves;

    /** @param meterToo whether the customer's meter gives the filed phase too */
    private record Move(int filed, int actual, boolean meterToo) {}

    public BelievedCustomers(Network network) {
        this(network, new TreeMap<>(), new TreeMap<>());
    }

    private BelievedCustomers(Network network, SortedMap<Integer, Complex> added, SortedMap<Integer, Move> moves) {
        this.network = network;
        this.added = added;
        this.moves = moves;
        connections = Connections.of(network);
        Nameplate[] plates = Sizes.platesOf(network);
        added.forEach((c, load) ->
                plates[c] = new Nameplate(load, Complex.ZERO, true, Nameplate.Role.PLAIN, Double.NaN, Double.NaN));
        for (Move move : moves.values()) {
            plates[move.actual] = plates[move.filed];
            plates[move.filed] = NOTHING;
        }
        sizes = new Sizes(plates, network.baseMva());
    }

    /** With a load, per unit, at a connection that had nothing. */
    public BelievedCustomers adding(int connection, Complex load) {
        SortedMap<Integer, Complex> more = new TreeMap<>(added);
        more.put(connection, load);
        return new BelievedCustomers(network, more, moves);
    }

    /** With a bus's only customer on another of its connections. */
    public BelievedCustomers moving(int connection, int to, boolean meterToo) {
        SortedMap<Integer, Move> more = new TreeMap<>(moves);
        Move earlier = more.remove(connections.bus(connection));
        int filed = earlier == null ? connection : earlier.filed;
        if (filed != to) {
            more.put(
                    connections.bus(connection),
                    new Move(filed, to, meterToo && (earlier == null || earlier.meterToo)));
        }
        return new BelievedCustomers(network, added, more);
    }

    /** The connection of a bus's only customer, if the file has that between one phase and the neutral; else -1. */
    public int onlyCustomer(int bus) {
        int[] used = IntStream.range(connections.first(bus), connections.first(bus + 1))
                .filter(c -> sizes.inUse()[c])
                .toArray();
        return used.length == 1 && isWye(used[0]) && !added.containsKey(used[0]) ? used[0] : -1;
    }

    /** Whether a connection lies between a phase and its bus's neutral, or ground if there is none. */
    public boolean isWye(int connection) {
        Terminals terminals = Terminals.of(network);
        return terminals.isPhase(connections.from(connection))
                && connections.to(connection) == terminals.neutral(connections.bus(connection));
    }

    /** The channel that a reading is really of. */
    public int relabel(int channel) {
        Move move = moves.isEmpty() || !Channel.kind(channel).atBus() ? null : moves.get(Channel.index(channel));
        return move != null && move.meterToo && Channel.phase(channel) == phase(move.filed)
                ? Channel.of(Channel.kind(channel), Channel.index(channel), phase(move.actual))
                : channel;
    }

    /** For each connection, where the customer that it has now was among the earlier ones; -1 for a new one. */
    public int[] placesIn(BelievedCustomers earlier) {
        int[] places = IntStream.range(0, connections.count())
                .map(c -> earlier.sizes.inUse()[c] ? c : -1)
                .toArray();
        Stream.of(moves, earlier.moves)
                .flatMap(some -> some.keySet().stream())
                .filter(bus -> onlyCustomer(bus) >= 0)
                .forEach(bus -> places[onlyCustomer(bus)] = earlier.onlyCustomer(bus));
        return places;
    }

    private int conductor(int connection) {
        return Terminals.of(network).conductor(connections.from(connection));
    }

    private Phase phase(int connection) {
        return Conductors.phase(conductor(connection));
    }

    /** The network with these customers. */
    public Network applyTo(Network other) {
        Network result = other;
        for (Map.Entry<Integer, Complex> load : added.entrySet()) {
            result = NetworkEdits.withLoad(result, load.getKey(), load.getValue());
        }
        for (Map.Entry<Integer, Move> move : moves.entrySet()) {
            result = NetworkEdits.withPhasesSwapped(
                    result, move.getKey(), conductor(move.getValue().filed), conductor(move.getValue().actual));
        }
        return result;
    }

    /** States the differences from the file as findings. */
    public void state(Findings findings) {
        List<Finding> missing = new ArrayList<>(), moved = new ArrayList<>();
        added.forEach((c, load) -> {
            String bus = network.buses().get(connections.bus(c)).id();
            double mw = load.re() * network.baseMva();
            Finding finding = findings.of(
                    Finding.Kind.MISSING_LOAD,
                    bus,
                    0,
                    mw,
                    Double.NaN,
                    "bus %s has power readings, of about %.3g MW and %.3g Mvar, but no load or generator in the network file",
                    bus,
                    mw,
                    load.im() * network.baseMva());
            missing.add(Findings.onPhase(finding, Terminals.of(network).label(connections.from(c))));
        });
        moves.forEach((index, move) -> {
            String bus = network.buses().get(index).id();
            Finding finding = findings.of(
                    Finding.Kind.WRONG_PHASE,
                    bus,
                    conductor(move.filed),
                    conductor(move.actual),
                    Double.NaN,
                    "the customer at bus %s is on phase %s, not %s",
                    bus,
                    phase(move.actual).label(),
                    phase(move.filed).label());
            moved.add(Findings.onPhase(finding, phase(move.filed).label()));
        });
        findings.replace(Finding.Kind.MISSING_LOAD, missing);
        findings.replace(Finding.Kind.WRONG_PHASE, moved);
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putDoubles(
                "added",
                added.entrySet().stream()
                        .flatMapToDouble(load -> DoubleStream.of(
                                load.getKey(),
                                load.getValue().re(),
                                load.getValue().im()))
                        .toArray());
        checkpoint.putInts(
                "moves",
                moves.values().stream()
                        .flatMapToInt(move -> IntStream.of(move.filed, move.actual, move.meterToo ? 1 : 0))
                        .toArray());
    }

    public static BelievedCustomers restore(Checkpoint checkpoint, Network network) {
        SortedMap<Integer, Complex> added = new TreeMap<>();
        SortedMap<Integer, Move> moves = new TreeMap<>();
        if (checkpoint.has("added")) {
            double[] loads = checkpoint.getDoubles("added");
            for (int i = 0; i < loads.length; i += 3) {
                added.put((int) loads[i], new Complex(loads[i + 1], loads[i + 2]));
            }
            int[] saved = checkpoint.getInts("moves");
            for (int i = 0; i < saved.length; i += 3) {
                moves.put(Connections.of(network).bus(saved[i]), new Move(saved[i], saved[i + 1], saved[i + 2] != 0));
            }
        }
        return new BelievedCustomers(network, added, moves);
    }
}
