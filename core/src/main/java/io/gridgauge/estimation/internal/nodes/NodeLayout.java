package io.gridgauge.estimation.internal.nodes;

import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.grid.internal.FactorPattern;
import io.gridgauge.grid.internal.Terminals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers the nodes of the fit, and says at which of them each connection's power appears.
 *
 * <p>The circuit's nodes come last. Before them stands a <em>meter node</em> for each place where a reading adds up
 * several connections: a bus's total, or a conductor that feeds delta loads. It has no voltage, and its balance says
 * that those connections' powers make up the reading.
 *
 * <p>A connection has a <em>contact</em> at each node in whose balance it appears.
 */
public final class NodeLayout {
    /** Nearer to ground than this, as at a neutral, the power balance degenerates and that of the currents is used. */
    private static final double LEAST_POLAR_VOLTAGE = 0.3;

    private static final double IDEAL_ADMITTANCE = 1e4;

    /** What share of a connection's power a contact takes, where U is the voltage across the connection. */
    public enum Share {
        /** All of it: in a bus's total, or at the live end of a connection to ground. */
        WHOLE,
        /** What its current gives at the node of its from end. */
        FROM_END,
        TO_END,
        /** What a wattmeter in the conductor at its from end sees. */
        FROM_WATTMETER,
        TO_WATTMETER
    }

    public final Circuit circuit;
    public final Terminals terminals;
    public final Connections connections;
    public final int meterNodes;
    public final int size;

    /** The live connections at which power may flow, ascending. */
    public final int[] active;

    /** By node: whether its unknowns are angle and log magnitude, and its balance one of powers. */
    public final boolean[] polar;

    /** The contacts of connection c are {@code firstContact[c]} to {@code firstContact[c + 1] - 1}, its ends first. */
    public final int[] firstContact;

    public final int[] contactNode;
    public final Share[] contactShare;

    private final boolean[] inUse;

    /** The {@link #parts} of each bus's total, which every multi-phase step needs; empty if balanced. */
    private final int[][] partsOfBus;

    private final List<Place> meterPlaces = new ArrayList<>();

    private record Place(int bus, Phase phase) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return bus != other.bus ? Integer.compare(bus, other.bus) : phase.compareTo(other.phase);
        }
    }

    private record Contact(int node, Share share) {}

    /** For a circuit in which something may be connected wherever {@code inUse}, by connection, says so. */
    public NodeLayout(Circuit circuit, boolean[] inUse) {
        this.circuit = circuit;
        this.inUse = inUse;
        terminals = circuit.terminals();
        connections = circuit.connections();
        active = IntStream.range(0, inUse.length).filter(this::isActive).toArray();
        partsOfBus = new int[terminals.multiPhase() ? circuit.network().buses().size() : 0][];
        for (int bus = 0; bus < partsOfBus.length; bus++) {
            partsOfBus[bus] = findParts(bus, Phase.ALL);
            for (Phase phase : List.of(Phase.ALL, Phase.A, Phase.B, Phase.C)) {
                int[] parts = parts(bus, phase);
                if (parts.length > 1 || (parts.length == 1 && share(parts[0], bus, phase) != Share.WHOLE)) {
                    meterPlaces.add(new Place(bus, phase));
                }
            }
        }
        meterNodes = meterPlaces.size();
        size = meterNodes + circuit.nodeCount();
        polar = new boolean[size];
        for (int node = meterNodes; node < size; node++) {
            polar[node] = circuit.startVm(node - meterNodes) > LEAST_POLAR_VOLTAGE;
        }
        firstContact = new int[inUse.length + 1];
        List<Contact> contacts = new ArrayList<>();
        for (int c = 0; c < inUse.length; c++) {
            if (isActive(c)) {
                addContacts(c, contacts);
            }
            firstContact[c + 1] = contacts.size();
        }
        contactNode = contacts.stream().mapToInt(Contact::node).toArray();
        contactShare = contacts.stream().map(Contact::share).toArray(Share[]::new);
    }

    /** The node of a terminal; -1 for ground, or if the terminal is dead. */
    public int node(int terminal) {
        int node = terminal < 0 ? -1 : circuit.nodeOf(terminal);
        return node < 0 ? -1 : meterNodes + node;
    }

    /** Whether a connection has a voltage across it. */
    public boolean live(int connection) {
        return circuit.energised(connection);
    }

    public boolean isActive(int connection) {
        return inUse[connection] && live(connection);
    }

    public boolean hasUse(boolean[] use) {
        return Arrays.equals(inUse, use);
    }

    /** The terminal of a single phase or of the neutral; -1 if the bus lacks it. */
    public int terminal(int bus, Phase phase) {
        return terminals.of(bus, Conductors.first(phase));
    }

    /** The meter node of a bus's power, or a negative number if that is not a sum. */
    public int meterNode(int bus, Phase phase) {
        return Collections.binarySearch(meterPlaces, new Place(bus, phase));
    }

    /** The active connections that a reading of a bus's power covers. Those of an ideal source count too. */
    public int[] parts(int bus, Phase phase) {
        return phase == Phase.ALL && bus < partsOfBus.length ? partsOfBus[bus] : findParts(bus, phase);
    }

    private int[] findParts(int bus, Phase phase) {
        IntStream own = IntStream.range(connections.first(bus), connections.first(bus + 1));
        if (hasIdealSource(bus)) {
            own = IntStream.concat(
                    own,
                    IntStream.range(terminals.firstInner(bus), terminals.firstInner(bus + 1))
                            .map(inner -> connections.between(inner, -1)));
        }
        return own.filter(c -> isActive(c) && covers(phase, c)).toArray();
    }

    /** Whether a multi-phase source at a bus loses so little that what it delivers there is what it makes. */
    public boolean hasIdealSource(int bus) {
        int source = circuit.sourceElement(bus);
        return source >= 0 && circuit.primitive(source).get(0, 0).abs() > IDEAL_ADMITTANCE;
    }

    /** The pattern of the factor: the circuit's, after a clique for the meter nodes and the conductors of each bus. */
    public FactorPattern pattern() {
        FactorPattern own = circuit.factor();
        if (meterNodes == 0) {
            return own;
        }
        int[] start = new int[size + 1];
        IntStream.Builder later = IntStream.builder();
        for (int node = 0; node < meterNodes; node++) {
            int bus = meterPlaces.get(node).bus;
            int[] neighbours = IntStream.concat(
                            IntStream.iterate(
                                    node + 1, n -> n < meterNodes && meterPlaces.get(n).bus == bus, n -> n + 1),
                            IntStream.concat(
                                            IntStream.range(terminals.first(bus), terminals.first(bus + 1)),
                                            IntStream.range(terminals.firstInner(bus), terminals.firstInner(bus + 1)))
                                    .map(this::node))
                    .filter(n -> n >= 0)
                    .sorted()
                    .distinct()
                    .toArray();
            Arrays.stream(neighbours).forEach(later);
            start[node + 1] = start[node] + neighbours.length;
        }
        for (int node = 0; node < circuit.nodeCount(); node++) {
            start[meterNodes + node + 1] = start[meterNodes] + own.start()[node + 1];
        }
        Arrays.stream(own.later()).forEach(node -> later.add(meterNodes + node));
        return new FactorPattern(start, later.build().toArray());
    }

    private boolean covers(Phase phase, int connection) {
        int from = terminals.conductor(connections.from(connection));
        int to = connections.to(connection) < 0 ? 0 : terminals.conductor(connections.to(connection));
        return switch (phase) {
            case ALL -> true;
            case A, B, C -> from == Conductors.first(phase) || to == Conductors.first(phase);
            case AB, BC, CA -> from == Conductors.first(phase) && to == Conductors.second(phase);
            case N -> false;
        };
    }

    private Share share(int connection, int bus, Phase phase) {
        if (phase == Phase.ALL || connections.to(connection) < 0 || !terminals.isPhase(connections.to(connection))) {
            return Share.WHOLE;
        }
        return connections.from(connection) == terminal(bus, phase) ? Share.FROM_WATTMETER : Share.TO_WATTMETER;
    }

    private void addContacts(int connection, List<Contact> contacts) {
        int from = node(connections.from(connection));
        int to = node(connections.to(connection));
        contacts.add(new Contact(from, to < 0 && polar[from] ? Share.WHOLE : Share.FROM_END));
        if (to >= 0) {
            contacts.add(new Contact(to, Share.TO_END));
        }
        int bus = connections.bus(connection);
        for (Phase phase : meterNodes == 0 ? List.<Phase>of() : List.of(Phase.ALL, Phase.A, Phase.B, Phase.C)) {
            int node = meterNode(bus, phase);
            if (node >= 0 && Arrays.stream(parts(bus, phase)).anyMatch(part -> part == connection)) {
                contacts.add(new Contact(node, share(connection, bus, phase)));
            }
        }
    }
}
