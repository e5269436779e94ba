package io.gridgauge.formats.internal.pgm;

import static io.gridgauge.formats.internal.pgm.PgmReader.MEGA;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The sensors of a power-grid-model dataset as readings, one for each quantity and place. For a balanced network an
 * asymmetric sensor's phases are combined. By phase, a symmetric sensor reads alike on all three, as power-grid-model
 * takes it.
 */
public final class SensorReadings {
    /** The components that each {@code measured_terminal_type} stands for, by its number. */
    private static final List<String> TERMINALS =
            List.of("branch", "branch", "source", "shunt", "load", "gen", "winding", "winding", "winding", "node");

    private static final int FIRST_WINDING = 6;
    private static final List<Phase> PHASES = List.of(Phase.A, Phase.B, Phase.C);
    private static final double THIRD_OF_A_TURN = 2 * Math.PI / 3;

    private record Component(String kind, String id, JsonRow row) {}

    private final Map<String, Component> components = new LinkedHashMap<>();
    private final Map<Point, Measured> points = new LinkedHashMap<>();

    /** By appliance, what it injects. */
    private final Map<Quantity, Map<String, Measured>> injected =
            Map.of(Quantity.P_MW, new HashMap<>(), Quantity.Q_MVAR, new HashMap<>());

    private final Phase phase;

    private SensorReadings(Phase phase) {
        this.phase = phase;
    }

    /**
     * Reads a file's sensors. They carry no time, so all get the one given.
     *
     * @param warnings hears of sensors that cannot be used
     * @throws InputException naming the file, the sensor and the fault
     */
    public static List<PhaseReading> read(
            Path file, String feeder, Instant time, boolean byPhase, Consumer<String> warnings) {
        try {
            return parse(NetworkText.read(file), feeder, time, byPhase, warnings);
        } catch (InputException e) {
            throw e.at(file.toString());
        }
    }

    /** As {@link #read}, from a file's text. */
    public static List<PhaseReading> parse(
            String text, String feeder, Instant time, boolean byPhase, Consumer<String> warnings) {
        JsonNode root = new Json().parse(text);
        if (!Dataset.recognises(root)) {
            throw new InputException("readings in JSON must be a power-grid-model input dataset");
        }
        Dataset dataset = new Dataset(root);
        Set<String> unusable = new LinkedHashSet<>();
        List<PhaseReading> readings = new ArrayList<>();
        for (Phase phase : byPhase ? PHASES : List.of(Phase.ALL)) {
            SensorReadings sensors = new SensorReadings(phase);
            sensors.collect(dataset);
            sensors.sumInjections(unusable::add);
            sensors.points.forEach((point, measured) -> readings.add(new PhaseReading(
                    Reading.of(time, feeder, point, measured.value()).withSigma(Math.sqrt(measured.variance())),
                    phase)));
        }
        unusable.forEach(warnings);
        return readings;
    }

    private void collect(Dataset dataset) {
        index(dataset, "node", "node");
        index(dataset, "branch", "line", "asym_line", "link", "generic_branch", "transformer");
        index(dataset, "winding", "three_winding_transformer");
        index(dataset, "source", "source");
        index(dataset, "shunt", "shunt");
        index(dataset, "load", "sym_load", "asym_load");
        index(dataset, "gen", "sym_gen", "asym_gen");
        dataset.each("sym_voltage_sensor", (id, row) -> voltage(row, false));
        dataset.each("asym_voltage_sensor", (id, row) -> voltage(row, true));
        dataset.each("sym_power_sensor", (id, row) -> power(row, share()));
        dataset.each("asym_power_sensor", (id, row) -> power(row, 3 * share()));
        dataset.each("sym_current_sensor", (id, row) -> current(row, false));
        dataset.each("asym_current_sensor", (id, row) -> current(row, true));
    }

    private void index(Dataset dataset, String kind, String... names) {
        for (String name : names) {
            dataset.each(name, (id, row) -> components.put(id, new Component(kind, id, row)));
        }
    }

    /** A sensor by phase reads to earth, and gives the positive sequence if it reads angles too. */
    private void voltage(JsonRow row, boolean asymmetric) {
        String node = measuredObject(row, "node").id();
        Complex phasor = phasor(row.phases("u_measured"), row.phases("u_angle_measured"), asymmetric);
        double magnitude = Double.isNaN(phasor.abs()) ? pick(row.phases("u_measured")) : phasor.abs();
        double variance = variance(row, "u_sigma");
        double scale = (asymmetric ? Math.sqrt(3) : 1) / (phase == Phase.ALL ? 1 : Math.sqrt(3));
        add(Point.atBus(node, Quantity.VM_KV), new Measured(magnitude, variance).times(scale / 1000));
        Measured radians = new Measured(phasor.angle(), variance / (magnitude * magnitude));
        add(Point.atBus(node, Quantity.VA_DEG), radians.times(Math.toDegrees(1)));
    }

    /** That of this phase, or the positive sequence. A symmetric sensor gives the angle of phase a. */
    private Complex phasor(double[] magnitudes, double[] angles, boolean asymmetric) {
        int own = PHASES.indexOf(phase);
        if (own >= 0) {
            return Complex.polar(magnitudes[own], angles[own] - (asymmetric ? 0 : own * THIRD_OF_A_TURN));
        }
        Complex sum = Complex.ZERO;
        for (int i = 0; i < PHASES.size(); i++) {
            sum = sum.plus(Complex.polar(magnitudes[i] / 3, angles[i] + (asymmetric ? i * THIRD_OF_A_TURN : 0)));
        }
        return sum;
    }

    /** Of {@code power_sigma}, half the variance falls on each of p and q. */
    private void power(JsonRow row, double scale) {
        boolean apart = !Double.isNaN(pick(row.phases("p_sigma")) + pick(row.phases("q_sigma")));
        double p = apart ? variance(row, "p_sigma") : variance(row, "power_sigma") / 2;
        double q = apart ? variance(row, "q_sigma") : p;
        power(row, Quantity.P_MW, new Measured(pick(row.phases("p_measured")), p).times(scale / MEGA));
        power(row, Quantity.Q_MVAR, new Measured(pick(row.phases("q_measured")), q).times(scale / MEGA));
    }

    private void power(JsonRow row, Quantity quantity, Measured measured) {
        int terminal = terminal(row);
        Component object = measuredObject(row, TERMINALS.get(terminal));
        if (!measured.informs() || !object.row().flag("status", true)) {
            return;
        }
        switch (object.kind()) {
            case "branch", "winding" -> add(branchEnd(object, terminal, quantity), measured);
            case "node" -> add(Point.atBus(object.id(), quantity), measured);
            case "shunt" -> shuntVoltage(object.row(), quantity, measured);
            default ->
                injected.getOrDefault(quantity, Map.of())
                        .merge(object.id(), measured.times(object.kind().equals("load") ? -1 : 1), Measured::merge);
        }
    }

    /** A shunt's power is its known admittance times the voltage squared, so what its sensor tells is the voltage. */
    private void shuntVoltage(JsonRow row, Quantity quantity, Measured power) {
        Appliance.Shunt atOneKv = PgmReader.shunt(row, 1);
        Measured square = power.times(1 / (quantity == Quantity.P_MW ? atOneKv.pMw() : atOneKv.qMvar()));
        // One phase's power over the three-phase admittance is the square of its voltage to ground, by the same
        // formula.
        Measured kv = new Measured(Math.sqrt(square.value()), square.variance() / (4 * square.value()));
        add(Point.atBus(atOneKv.bus(), Quantity.VM_KV), kv);
    }

    private void current(JsonRow row, boolean asymmetric) {
        int terminal = terminal(row);
        Component object = measuredObject(row, terminal < FIRST_WINDING ? "branch" : "winding");
        if (!TERMINALS.get(terminal).equals(object.kind())) {
            throw new InputException("a current sensor must be at the end of a branch");
        }
        add(
                branchEnd(object, terminal, Quantity.I_A),
                new Measured(pick(row.phases("i_measured")), variance(row, "i_sigma")));
        double[] angles = row.phases("i_angle_measured");
        if (!Double.isNaN(pick(angles))) {
            // A local angle is already against the voltage of its own phase.
            boolean global = row.flag("angle_measurement_type", false);
            double radians = global
                    ? phasor(row.phases("i_measured"), angles, asymmetric).angle()
                    : pick(angles);
            add(
                    branchEnd(object, terminal, global ? Quantity.IA_DEG : Quantity.PHI_DEG),
                    new Measured(radians, variance(row, "i_angle_sigma")).times(Math.toDegrees(1)));
        }
    }

    /** A node's injection is known only if every appliance connected there is measured. */
    private void sumInjections(Consumer<String> warnings) {
        Map<String, List<String>> appliancesByNode = new LinkedHashMap<>();
        for (Component each : components.values()) {
            if (List.of("source", "load", "gen").contains(each.kind())
                    && each.row().flag("status", true)) {
                appliancesByNode
                        .computeIfAbsent(each.row().id("node"), node -> new ArrayList<>())
                        .add(each.id());
            }
        }
        appliancesByNode.forEach((node, appliances) -> {
            for (Quantity quantity : List.of(Quantity.P_MW, Quantity.Q_MVAR)) {
                Map<String, Measured> known = injected.getOrDefault(quantity, Map.of());
                List<Measured> parts = appliances.stream()
                        .filter(known::containsKey)
                        .map(known::get)
                        .toList();
                if (parts.size() == appliances.size()) {
                    add(Point.atBus(node, quantity), parts.stream().reduce(new Measured(0, 0), Measured::plus));
                } else if (!parts.isEmpty()) {
                    warnings.accept("node " + node + ": only " + parts.size() + " of its " + appliances.size()
                            + " appliances have a sensor, so they give no " + quantity.label());
                }
            }
        });
    }

    private void add(Point point, Measured measured) {
        if (measured.informs()) {
            points.merge(point, measured, Measured::merge);
        }
    }

    private Component measuredObject(JsonRow sensor, String kind) {
        Component object = components.get(sensor.id("measured_object"));
        if (object == null || !object.kind().equals(kind)) {
            throw new InputException("there is no " + kind + " " + sensor.id("measured_object") + " for it to measure");
        }
        return object;
    }

    private static Point branchEnd(Component branch, int terminal, Quantity quantity) {
        if (terminal < FIRST_WINDING) {
            return Point.intoBranch(branch.row().id(terminal == 0 ? "from_node" : "to_node"), branch.id(), quantity);
        }
        int side = terminal - FIRST_WINDING + 1;
        return Point.intoBranch(
                branch.row().id("node_" + side), PgmTransformers.windingId(branch.id(), side), quantity);
    }

    private static int terminal(JsonRow sensor) {
        long terminal = Long.parseLong(sensor.id("measured_terminal_type"));
        if (terminal < 0 || terminal >= TERMINALS.size()) {
            throw new InputException("measured_terminal_type must be from 0 to 9, not " + terminal);
        }
        return (int) terminal;
    }

    private double variance(JsonRow row, String sigma) {
        double[] sigmas = row.phases(sigma);
        if (!Arrays.stream(sigmas).allMatch(value -> value >= 0)) {
            throw new InputException(sigma + " must be given, and not be negative");
        }
        return pick(Arrays.stream(sigmas).map(value -> value * value).toArray());
    }

    /** The part of a three-phase power that is being read. */
    private double share() {
        return phase == Phase.ALL ? 1 : 1.0 / 3;
    }

    /** The value of this phase, or else the mean, which is exact where the phases are equal. */
    private double pick(double[] phases) {
        if (phase != Phase.ALL) {
            return phases[PHASES.indexOf(phase)];
        }
        return phases[0] == phases[1] && phases[0] == phases[2] ? phases[0] : (phases[0] + phases[1] + phases[2]) / 3;
    }
}
