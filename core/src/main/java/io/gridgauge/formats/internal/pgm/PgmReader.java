package io.gridgauge.formats.internal.pgm;

import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.Row;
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
import io.gridgauge.grid.VoltageDependence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** Makes a network of power-grid-model's components, as its symmetric calculation sees them. */
public final class PgmReader {
    /** Watts in a megawatt. The network's base is 1 MVA, as in power-grid-model. */
    static final double MEGA = 1e6;

    /** The files state no frequency; this is power-grid-model's default. */
    private static final double RADIANS_PER_SECOND = 2 * Math.PI * 50;

    private static final double DEFAULT_SHORT_CIRCUIT_VA = 1e10;
    private static final double DEFAULT_RX_RATIO = 0.1;

    private final Dataset dataset;
    private final Network.Builder network;

    /** By appliance, the voltage that a regulator makes it hold. */
    private final Map<String, Double> regulated = new HashMap<>();

    private PgmReader(Dataset dataset, String name) {
        this.dataset = dataset;
        network = Network.builder(name, 1);
    }

    public static Network read(Dataset dataset, String name) {
        return new PgmReader(dataset, name).read();
    }

    private Network read() {
        Transformers transformers = new Transformers(network);
        dataset.each("node", (id, row) -> network.add(Bus.of(id, row.positive("u_rated") / 1000)));
        dataset.each("line", (id, row) -> add(line(id, row), row));
        dataset.each("link", this::link);
        dataset.each("generic_branch", (id, row) -> add(genericBranch(id, row), row));
        dataset.each("transformer", (id, row) -> add(transformers.twoWinding(id, row), row));
        dataset.each("three_winding_transformer", transformers::addThreeWinding);
        connected("voltage_regulator", (id, row) -> regulated.put(row.id("regulated_object"), row.number("u_ref")));
        connected("source", (id, row) -> source(row));
        connected("shunt", (id, row) -> network.add(shunt(row, PerUnit.nominalKv(network, row.id("node")))));
        connected("sym_load", (id, row) -> loadOrGenerator(id, row, specified(row), false));
        connected("asym_load", (id, row) -> loadOrGenerator(id, row, phaseSum(row), false));
        connected("sym_gen", (id, row) -> loadOrGenerator(id, row, specified(row), true));
        connected("asym_gen", (id, row) -> loadOrGenerator(id, row, phaseSum(row), true));
        return network.build();
    }

    /** A branch is out of service only if both of its ends are off. */
    static boolean anyEndOn(Row row) {
        return row.flag("from_status", true) || row.flag("to_status", true);
    }

    static Appliance.Shunt shunt(Row row, double nominalKv) {
        Complex power = row.complex("g1", "b1").conjugate().times(nominalKv * nominalKv);
        return new Appliance.Shunt(row.id("node"), power.re(), power.im());
    }

    private void connected(String component, BiConsumer<String, Row> action) {
        dataset.each(component, (id, row) -> {
            if (row.flag("status", true)) {
                action.accept(id, row);
            }
        });
    }

    private void add(Branch branch, Row row) {
        network.add(branch);
        if (branch.closed() && !row.flag("from_status", true)) {
            network.add(new Disconnector(branch.id() + ":from", branch.id(), End.FROM, false));
        } else if (branch.closed() && !row.flag("to_status", true)) {
            network.add(new Disconnector(branch.id() + ":to", branch.id(), End.TO, false));
        }
    }

    private Branch line(String id, Row row) {
        String from = row.id("from_node");
        String to = row.id("to_node");
        if (PerUnit.nominalKv(network, from) != PerUnit.nominalKv(network, to)) {
            throw new InputException("its nodes have different rated voltages");
        }
        Complex shunt = new Complex(row.number("tan1", 0), 1).times(RADIANS_PER_SECOND * row.number("c1"));
        Rating rating = Rating.ofAmperes(limit(row, "i_n"));
        return new Branch.Line(id, from, to, section(row, shunt), rating, anyEndOn(row));
    }

    private void link(String id, Row row) {
        boolean closed = row.flag("from_status", true) && row.flag("to_status", true);
        network.add(Branch.Switch.of(id, row.id("from_node"), row.id("to_node"), closed));
    }

    private Branch genericBranch(String id, Row row) {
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

    private PiSection section(Row row, Complex siemens) {
        double base = PerUnit.baseOhms(network, row.id("to_node"));
        return PiSection.of(row.complex("r1", "x1").times(1 / base), siemens.times(base));
    }

    private void source(Row row) {
        double rx = row.number("rx_ratio", DEFAULT_RX_RATIO);
        double size = MEGA / row.positive("sk", DEFAULT_SHORT_CIRCUIT_VA);
        double angle = Math.toDegrees(row.number("u_ref_angle", 0));
        Complex impedance = new Complex(rx, 1).times(size / Math.sqrt(1 + rx * rx));
        network.add(new Appliance.Source(row.id("node"), row.number("u_ref", 1), angle, impedance));
    }

    /** A dataset for state estimation need give neither an appliance's power nor a valid type. */
    private void loadOrGenerator(String id, Row row, Complex watts, boolean generates) {
        String node = row.id("node");
        Complex power = watts.times(1 / MEGA);
        VoltageDependence dependence = power.isZero() ? VoltageDependence.CONSTANT_POWER : dependence(row);
        Double vm = regulated.get(id);
        if (vm != null) {
            network.add(
                    new Appliance.RegulatingGenerator(node, generates ? power.re() : -power.re(), vm, Complex.ZERO));
        } else if (generates) {
            network.add(new Appliance.Generator(node, power.re(), power.im(), dependence));
        } else {
            network.add(new Appliance.Load(node, power.re(), power.im(), dependence));
        }
    }

    private static VoltageDependence dependence(Row row) {
        return switch (row.id("type")) {
            case "0" -> VoltageDependence.CONSTANT_POWER;
            case "1" -> VoltageDependence.CONSTANT_IMPEDANCE;
            case "2" -> VoltageDependence.CONSTANT_CURRENT;
            default -> throw new InputException("type must be 0, 1 or 2, not " + row.id("type"));
        };
    }

    private static Complex specified(Row row) {
        return row.complexOrZero("p_specified", "q_specified");
    }

    private static Complex phaseSum(Row row) {
        return new Complex(sumOfGiven(row.phases("p_specified")), sumOfGiven(row.phases("q_specified")));
    }

    private static double sumOfGiven(double[] phases) {
        return Arrays.stream(phases).filter(value -> !Double.isNaN(value)).sum();
    }

    private static double limit(Row row, String name) {
        double value = row.number(name, 0);
        return Double.isFinite(value) ? value : 0;
    }
}
