package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.internal.measurement.FlowEquation.Form;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Places readings on one circuit, and remembers where each channel went. */
public final class MeterPlacement {
    private static final Place DEAD = new Place(-1, -1, null, 1, -1);
    private static final Place NOWHERE = new Place(-1, -1, null, 0, -1);

    /**
     * What a channel reads; none of the three if its place is dead or open, or cannot be expressed.
     *
     * @param series a connection's p at twice its index, or its q one further on; or -1
     * @param sum the same for a meter node
     * @param sign what is read is this times the reading
     * @param bus the bus whose injection is read, or -1
     */
    public record Place(int series, int sum, @Nullable MeasurementEquation equation, int sign, int bus) {
        Place times(int by) {
            return new Place(series, sum, equation, by * sign, bus);
        }

        static Place of(MeasurementEquation equation) {
            return new Place(-1, -1, equation, 1, -1);
        }
    }

    private final NodeLayout layout;
    private final Terminals terminals;
    private final Network network;
    private final ChannelMap<Place> places = new ChannelMap<>();
    private @Nullable SwitchFlows switchFlows;

    public MeterPlacement(NodeLayout layout) {
        this.layout = layout;
        terminals = layout.terminals;
        network = layout.circuit.network();
    }

    /** One meter for each value, in order. {@code relabel} gives the channel that each is really of. */
    public List<Meter> place(Slice slice, IntUnaryOperator relabel) {
        List<Meter> meters = new ArrayList<>(slice.size());
        for (int i = 0; i < slice.size(); i++) {
            int channel = relabel.applyAsInt(slice.channel(i));
            Place place = places.get(channel);
            if (place == null) {
                place = find(channel);
                places.put(channel, place);
            }
            Meter meter = new Meter(
                    slice.channel(i), slice.value(i), slice.sigma(i), slice.origin(i) != Slice.Origin.READ, place);
            if (place.sign == 0) {
                meter.expected = Double.NaN;
                meter.fault = Suspect.Cause.UNUSABLE;
            } else if (!meter.placed()) {
                meter.normalisedResidual = meter.value / meter.sigma;
                if (!meter.kind().isAngle() && Math.abs(meter.normalisedResidual) > Tuning.BadData.ZERO_SIGMAS) {
                    meter.fault = Suspect.Cause.UNUSABLE;
                }
            }
            meters.add(meter);
        }
        return meters;
    }

    private Place find(int channel) {
        Kind kind = Channel.kind(channel);
        int index = Channel.index(channel);
        Phase phase = Channel.phase(channel);
        return switch (kind) {
            case VM, VA -> voltage(kind, index, phase);
            case P, Q -> injection(kind == Kind.P, index, phase);
            default -> flow(form(kind), index, kind.atToEnd() ? network.toBus(index) : network.fromBus(index), phase);
        };
    }

    private static Form form(Kind kind) {
        return switch (kind) {
            case P_FROM, P_TO -> Form.ACTIVE;
            case Q_FROM, Q_TO -> Form.REACTIVE;
            default -> Form.CURRENT;
        };
    }

    private Place voltage(Kind kind, int bus, Phase phase) {
        int neutral = phase == Phase.N ? -1 : layout.node(terminals.neutral(bus));
        int[] phases = IntStream.range(terminals.first(bus), terminals.first(bus + 1))
                .filter(t -> Conductors.involves(phase, terminals.conductor(t)))
                .map(layout::node)
                .toArray();
        if (phases.length == 0 || Arrays.stream(phases).anyMatch(node -> node < 0)) {
            return DEAD;
        }
        if (Conductors.second(phase) > 0) {
            int from = layout.node(layout.terminal(bus, phase));
            int to = layout.node(terminals.of(bus, Conductors.second(phase)));
            return Place.of(
                    kind == Kind.VA ? new VoltageAngle(from, to) : new VoltageMagnitude(Math.sqrt(3), from, to));
        }
        if (kind == Kind.VA) {
            return Place.of(new VoltageAngle(phases[0], neutral));
        }
        return Place.of(new VoltageMagnitude(
                1,
                Arrays.stream(phases)
                        .flatMap(node -> IntStream.of(node, neutral))
                        .toArray()));
    }

    private Place injection(boolean active, int bus, Phase phase) {
        int part = active ? 0 : 1;
        int[] parts = layout.parts(bus, phase);
        int source = layout.circuit.sourceElement(bus);
        if (source >= 0 && !layout.hasIdealSource(bus)) {
            return parts.length > 0
                    ? NOWHERE
                    : flow(active ? Form.ACTIVE : Form.REACTIVE, source, bus, phase)
                            .times(-1);
        }
        int node = layout.meterNode(bus, phase);
        if (node >= 0) {
            return new Place(-1, 2 * node + part, null, 1, bus);
        }
        if (parts.length > 0) {
            return new Place(2 * parts[0] + part, -1, null, 1, bus);
        }
        // Nothing is connected, so the reading is of a series that is exactly zero.
        int terminal = phase == Phase.ALL ? terminals.first(bus) : layout.terminal(bus, phase);
        int idle = terminal < 0 ? -1 : layout.connections.between(terminal, terminals.neutral(bus));
        if (idle < 0 || layout.isActive(idle)) {
            return NOWHERE;
        }
        return layout.live(idle) ? new Place(2 * idle + part, -1, null, 1, bus) : DEAD;
    }

    private Place flow(Form form, int element, int bus, Phase phase) {
        int[] conductors = conductorsAt(layout, element, bus, phase, form != Form.CURRENT);
        if (conductors.length == 0 || Conductors.second(phase) > 0) {
            return conductors.length == 0 ? DEAD : NOWHERE;
        }
        if (!layout.circuit.fused(element)) {
            int neutral = phase == Phase.ALL || phase == Phase.N ? -1 : layout.node(terminals.neutral(bus));
            return Place.of(new FlowEquation(layout, element, conductors, form).against(neutral));
        }
        if (switchFlows == null) {
            switchFlows = new SwitchFlows(layout);
        }
        SwitchFlows.Outlet outlet = switchFlows.onlyOutlet(element, bus).orElse(null);
        if (outlet == null || (form == Form.CURRENT && outlet.element() < 0)) {
            return NOWHERE;
        }
        return outlet.element() < 0
                ? injection(form == Form.ACTIVE, outlet.bus(), phase).times(-outlet.sign())
                : flow(form, outlet.element(), outlet.bus(), phase).times(form == Form.CURRENT ? 1 : outlet.sign());
    }

    /**
     * The rows of an element's primitive admittance that are live, closed, at a bus and of a phase.
     *
     * @param withNeutral whether all phases include the other conductors too, as they do in a total power
     */
    public static int[] conductorsAt(NodeLayout layout, int element, int bus, Phase phase, boolean withNeutral) {
        Primitive primitive = layout.circuit.primitive(element);
        int size = primitive.terminal().length;
        return IntStream.range(0, size)
                .filter(row -> {
                    int terminal = primitive.terminal()[row];
                    return layout.circuit.wireNode(element, row) >= 0
                            && layout.terminals.bus(terminal) == bus
                            && !layout.terminals.inner(terminal)
                            && ((withNeutral && phase == Phase.ALL)
                                    || Conductors.involves(phase, layout.terminals.conductor(terminal)));
                })
                .toArray();
    }
}
