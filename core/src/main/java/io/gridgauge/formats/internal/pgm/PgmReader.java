package io.gridgauge.formats.internal.pgm;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.formats.internal.network.SelfLoops;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.VoltageDependence;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a network of power-grid-model's components, as its symmetric or its asymmetric calculation sees them. */
public final class PgmReader {
    /** Watts in a megawatt. The network's base is 1 MVA, as in power-grid-model. */
    static final double MEGA = 1e6;

    /** The files state no frequency; this is power-grid-model's default. */
    static final double RADIANS_PER_SECOND = 2 * Math.PI * 50;

    private static final double DEFAULT_SHORT_CIRCUIT_VA = 1e10;
    private static final double DEFAULT_RX_RATIO = 0.1;

    private final Dataset dataset;
    private final Network.Builder network;
    private final Consumer<String> notices;

    /** Once the balanced network is read, and if three phases are wanted: gets the appliances in its place. */
    private @Nullable PhaseExpansion phases;

    private boolean unbalanced;

    /** By appliance, the voltage that a regulator makes it hold. */
    private final Map<String, Double> regulated = new HashMap<>();

    private PgmReader(Dataset dataset, String name, Consumer<String> notices) {
        this.dataset = dataset;
        this.notices = notices;
        network = Network.builder(name, 1);
    }

    /**
     * Reads the network.
     *
     * @param notices is told of what was passed over and could matter
     */
    public static Network read(Dataset dataset, String name, boolean threePhase, Consumer<String> notices) {
        PgmReader reader = new PgmReader(dataset, name, notices);
        Network balanced = reader.balanced();
        if (threePhase) {
            return reader.expand(balanced);
        }
        if (reader.unbalanced) {
            notices.accept(
                    "its asymmetric lines, loads or generators are read as balanced; --phases keeps the phases apart");
        }
        return balanced;
    }

    private Network balanced() {
        PgmTransformers transformers = new PgmTransformers(network);
        dataset.each("node", (id, row) -> network.add(Bus.of(id, row.positive("u_rated") / 1000)));
        dataset.each("line", (id, row) -> add(line(id, row, section(row, charging(row))), row));
        dataset.each("asym_line", this::asymLine);
        dataset.each("link", this::link);
        dataset.each("generic_branch", (id, row) -> add(genericBranch(id, row), row));
        dataset.each("transformer", (id, row) -> add(transformers.twoWinding(id, row), row));
        dataset.each("three_winding_transformer", transformers::addThreeWinding);
        connected("voltage_regulator", this::voltageRegulator);
        connected(
                "transformer_tap_regulator",
                (id, row) -> notices.accept("transformer_tap_regulator " + id
                        + " is ignored, as in power-grid-model's default calculation: the tap stays at tap_pos"));
        connected("source", this::source);
        connected(
                "shunt",
                (id, row) ->
                        network.add(new ShuntBank(id, shunt(row, PerUnit.nominalKv(network, row.id("node"))), 1, 1)));
        loadsAndGenerators();
        return network.build();
    }

    private Network expand(Network balanced) {
        PhaseExpansion expansion = new PhaseExpansion(balanced);
        phases = expansion;
        PgmZeroSequence.addTo(expansion, dataset);
        connected("source", this::source);
        loadsAndGenerators();
        return expansion.build();
    }

    private void loadsAndGenerators() {
        connected("sym_load", (id, row) -> symmetric(id, row, false));
        connected("asym_load", (id, row) -> asymmetric(id, row, false));
        connected("sym_gen", (id, row) -> symmetric(id, row, true));
        connected("asym_gen", (id, row) -> asymmetric(id, row, true));
    }

    /** A branch is out of service only if both of its ends are off. */
    static boolean anyEndOn(JsonRow row) {
        return row.flag("from_status", true) || row.flag("to_status", true);
    }

    static Appliance.Shunt shunt(JsonRow row, double nominalKv) {
        Complex power = row.complex("g1", "b1").conjugate().times(nominalKv * nominalKv);
        return new Appliance.Shunt(row.id("node"), power.re(), power.im());
    }

    private void connected(String component, BiConsumer<String, JsonRow> action) {
        dataset.each(component, (id, row) -> {
            if (row.flag("status", true)) {
                action.accept(id, row);
            }
        });
    }

    private void add(Branch branch, JsonRow row) {
        if (SelfLoops.isLoop(branch)) {
            SelfLoops.addAsShunt(network, branch, row.flag("from_status", true), row.flag("to_status", true), notices);
            return;
        }
        network.add(branch);
        if (branch.closed() && !row.flag("from_status", true)) {
            network.add(new Disconnector(branch.id() + ":from", branch.id(), End.FROM, false));
        } else if (branch.closed() && !row.flag("to_status", true)) {
            network.add(new Disconnector(branch.id() + ":to", branch.id(), End.TO, false));
        }
    }

    private Branch line(String id, JsonRow row, PiSection section) {
        String from = row.id("from_node");
        String to = row.id("to_node");
        if (PerUnit.nominalKv(network, from) != PerUnit.nominalKv(network, to)) {
            throw new InputException("its nodes have different rated voltages");
        }
        return new Branch.Line(id, from, to, section, Rating.ofAmperes(limit(row, "i_n")), anyEndOn(row));
    }

    private static Complex charging(JsonRow row) {
        return new Complex(row.number("tan1", 0), 1).times(RADIANS_PER_SECOND * row.number("c1"));
    }

    private void asymLine(String id, JsonRow row) {
        unbalanced = true;
        add(line(id, row, AsymLine.of(row).balanced(PerUnit.baseOhms(network, row.id("to_node")))), row);
    }

    private void link(String id, JsonRow row) {
        boolean closed = row.flag("from_status", true) && row.flag("to_status", true);
        Branch link = Branch.Switch.of(id, row.id("from_node"), row.id("to_node"), closed);
        if (SelfLoops.isLoop(link)) {
            SelfLoops.addAsShunt(network, link, closed, closed, notices);
        } else {
            network.add(link);
        }
    }

    private void voltageRegulator(String id, JsonRow row) {
        regulated.put(row.id("regulated_object"), row.number("u_ref"));
        if (row.has("q_min") || row.has("q_max")) {
            notices.accept("voltage_regulator " + id + ": q_min and q_max are not enforced");
        }
    }

    private Branch genericBranch(String id, JsonRow row) {
        return new Branch.Transformer(
                id,
                row.id("from_node"),
                row.id("to_node"),
                section(row, row.complexOrZero("g1", "b1")),
                Rating.ofMva(limit(row, "sn") / MEGA),
                anyEndOn(row),
                row.number("k", 1),
                1,
                Math.toDegrees(row.number("theta", 0)),
                null);
    }

    private PiSection section(JsonRow row, Complex siemens) {
        double base = PerUnit.baseOhms(network, row.id("to_node"));
        return PiSection.of(row.complex("r1", "x1").times(1 / base), siemens.times(base));
    }

    private void source(String id, JsonRow row) {
        double rx = row.number("rx_ratio", DEFAULT_RX_RATIO);
        double size = MEGA / row.positive("sk", DEFAULT_SHORT_CIRCUIT_VA);
        double angle = Math.toDegrees(row.number("u_ref_angle", 0));
        Complex impedance = new Complex(rx, 1).times(size / Math.sqrt(1 + rx * rx));
        String node = row.id("node");
        if (phases == null) {
            network.add(new Appliance.Source(node, row.number("u_ref", 1), angle, impedance));
        } else {
            Complex ohms = impedance.times(phases.baseOhms(node));
            phases.source(
                    id, node, row.number("u_ref", 1), angle, ohms, ohms, ohms.times(row.positive("z01_ratio", 1)));
        }
    }

    private void symmetric(String id, JsonRow row, boolean generates) {
        add(id, appliance(id, row, row.complexOrZero("p_specified", "q_specified"), generates));
    }

    private void asymmetric(String id, JsonRow row, boolean generates) {
        double[] p = orZero(row.phases("p_specified"));
        double[] q = orZero(row.phases("q_specified"));
        unbalanced |= Arrays.stream(p).distinct().count() > 1
                || Arrays.stream(q).distinct().count() > 1;
        if (phases == null || regulated.containsKey(id)) {
            add(
                    id,
                    appliance(
                            id,
                            row,
                            new Complex(Arrays.stream(p).sum(), Arrays.stream(q).sum()),
                            generates));
            return;
        }
        for (int leg = 0; leg < p.length; leg++) {
            phases.onLeg(id, appliance(id, row, new Complex(p[leg], q[leg]), generates), Wiring.WYE, leg);
        }
    }

    private void add(String id, Appliance appliance) {
        if (phases == null) {
            network.add(appliance);
        } else {
            phases.spread(id, appliance, Wiring.WYE);
        }
    }

    /** A dataset for state estimation need give neither an appliance's power nor a valid type. */
    private Appliance appliance(String id, JsonRow row, Complex watts, boolean generates) {
        String node = row.id("node");
        Complex power = watts.times(1 / MEGA);
        VoltageDependence dependence = power.isZero() ? VoltageDependence.CONSTANT_POWER : dependence(row);
        Double vm = regulated.get(id);
        if (vm != null) {
            return new Appliance.RegulatingGenerator(node, generates ? power.re() : -power.re(), vm, Complex.ZERO);
        }
        return generates
                ? new Appliance.Generator(node, power.re(), power.im(), dependence)
                : new Appliance.Load(node, power.re(), power.im(), dependence);
    }

    private static VoltageDependence dependence(JsonRow row) {
        return switch (row.id("type")) {
            case "0" -> VoltageDependence.CONSTANT_POWER;
            case "1" -> VoltageDependence.CONSTANT_IMPEDANCE;
            case "2" -> VoltageDependence.CONSTANT_CURRENT;
            default -> throw new InputException("type must be 0, 1 or 2, not " + row.id("type"));
        };
    }

    private static double[] orZero(double[] values) {
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
    }

    private static double limit(JsonRow row, String name) {
        double value = row.number(name, 0);
        return Double.isFinite(value) ? value : 0;
    }
}
