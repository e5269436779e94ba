package io.gridgauge.formats.internal.pandapower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.network.Json;
import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.formats.internal.network.SelfLoops;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Makes a network of pandapower's tables, with the models and the defaults of its {@code runpp} or {@code runpp_3ph}. */
public final class PandapowerReader {
    /** A switch's impedance has twice as much resistance as reactance. */
    private static final Complex SWITCH_IMPEDANCE_PER_OHM = new Complex(2, 1).times(1 / Math.sqrt(5));

    private final Network.Builder network;
    private final double radiansPerSecond;
    private final Consumer<String> notices;
    private final Set<String> buses = new HashSet<>();

    /** By id, the branches with both ends at one bus. */
    private final Map<String, Branch> loops = new LinkedHashMap<>();

    private PandapowerReader(JsonRow settings, String name, Consumer<String> notices) {
        this.notices = notices;
        network = Network.builder(name, settings.positive("sn_mva", 1));
        radiansPerSecond = 2 * Math.PI * settings.positive("f_hz");
    }

    /** Version 1 mostly wrote its tables at the top, with no class name. */
    public static boolean recognises(JsonNode root) {
        return root.path("_class").asText().equals("pandapowerNet") || (root.has("bus") && root.has("ext_grid"));
    }

    /**
     * Reads the network.
     *
     * @param notices is told of what was passed over and could matter
     */
    public static Network read(Json json, JsonNode root, String name, boolean threePhase, Consumer<String> notices) {
        DataFrames tables = new DataFrames(json, root);
        if (!root.has("_class") || tables.outdated()) {
            throw new InputException((root.has("sn_mva")
                            ? "this is in an early form of pandapower's JSON"
                            : "this is a pandapower 1.x file")
                    + "; load it in a current pandapower and save it again with to_json");
        }
        PandapowerReader reader = new PandapowerReader(tables.settings(), name, notices);
        PandapowerTransformers transformers = new PandapowerTransformers(reader.network, tables, notices);
        tables.each("bus", reader::bus);
        BusLabels.addGeodata(reader.network, tables, reader.buses);
        tables.each("line", reader::line);
        tables.each("trafo", transformers::twoWinding);
        tables.each("trafo3w", transformers::threeWinding);
        tables.each("impedance", reader::impedance);
        tables.each("switch", reader::anySwitch);
        new Appliances(reader.network, null).readFrom(tables);
        reader.loops
                .values()
                .forEach(loop -> SelfLoops.addAsShunt(reader.network, loop, loop.closed(), loop.closed(), notices));
        tables.refuseUnread();
        tables.noteUnused(notices);
        return threePhase ? reader.threePhase(tables) : reader.balanced(tables);
    }

    private Network balanced(DataFrames tables) {
        if (tables.rows("asymmetric_load") + tables.rows("asymmetric_sgen") > 0) {
            notices.accept(
                    "its asymmetric loads or generators are summed over their phases; --phases keeps them apart");
        }
        return network.build();
    }

    private Network threePhase(DataFrames tables) {
        PhaseExpansion phases = new PhaseExpansion(network.build());
        new PandapowerPhases(phases, radiansPerSecond, notices).readFrom(tables);
        new Appliances(network, phases).readFrom(tables);
        return phases.build();
    }

    private void add(Branch branch) {
        if (SelfLoops.isLoop(branch)) {
            loops.put(branch.id(), branch);
        } else {
            network.add(branch);
        }
    }

    private void bus(String index, JsonRow row) {
        // pandapower writes 0 and 2 where there are no limits, and pins a source's voltage with equal ones.
        double min = row.number("min_vm_pu", 0);
        double max = row.number("max_vm_pu", 2);
        network.add(new Bus(
                index,
                row.positive("vn_kv"),
                min > 0 && min < max ? min : Math.min(Bus.DEFAULT_MIN_VM_PU, max),
                max < 2 && min < max ? max : Math.max(Bus.DEFAULT_MAX_VM_PU, min),
                row.flag("in_service", true),
                false));
        buses.add(index);
        BusLabels.addTo(network, index, row);
    }

    private void line(String index, JsonRow row) {
        String from = row.id("from_bus");
        double base = PerUnit.baseOhms(network, from);
        double km = row.number("length_km");
        if (km < 0) {
            throw new InputException("length_km must not be negative");
        }
        double parallel = row.positive("parallel", 1);
        Complex series = row.complex("r_ohm_per_km", "x_ohm_per_km").times(km / parallel / base);
        Complex perKm =
                new Complex(row.number("g_us_per_km", 0) * 1e-6, radiansPerSecond * row.number("c_nf_per_km") * 1e-9);
        add(new Branch.Line(
                "line:" + index,
                from,
                row.id("to_bus"),
                PiSection.of(series, perKm.times(km * parallel * base)),
                rating(row.number("max_i_ka", 0) * row.number("df", 1) * parallel),
                row.flag("in_service", true)));
    }

    private void impedance(String index, JsonRow row) {
        double scale = network.baseMva() / row.positive("sn_mva");
        PiSection section = new PiSection(
                row.complex("rft_pu", "xft_pu").times(scale),
                row.complex("rtf_pu", "xtf_pu").times(scale),
                row.complexOrZero("gf_pu", "bf_pu").times(1 / scale),
                row.complexOrZero("gt_pu", "bt_pu").times(1 / scale));
        Bus from = network.bus(row.id("from_bus"));
        Bus to = network.bus(row.id("to_bus"));
        boolean closed = row.flag("in_service", true) && from.inService() && to.inService();
        add(new Branch.Line("impedance:" + index, from.id(), to.id(), section, Rating.NONE, closed));
    }

    private void anySwitch(String index, JsonRow row) {
        String id = "switch:" + index;
        String bus = row.id("bus");
        String element = row.id("element");
        boolean closed = row.flag("closed", true);
        switch (row.text("et")) {
            case "b" -> {
                double impedance = row.number("z_ohm", 0) / PerUnit.baseOhms(network, bus);
                PiSection section = PiSection.of(SWITCH_IMPEDANCE_PER_OHM.times(impedance), Complex.ZERO);
                add(new Branch.Switch(id, bus, element, section, rating(row.number("in_ka", 0)), closed));
            }
            case "l" -> disconnector(id, bus, List.of("line:" + element), closed);
            case "t" -> disconnector(id, bus, List.of("trafo:" + element), closed);
            case "t3" -> disconnector(id, bus, PandapowerTransformers.windingIds(element), closed);
            default -> throw new InputException("et must be b, l, t or t3, not " + quote(row.text("et")));
        }
    }

    private void disconnector(String id, String bus, List<String> branches, boolean closed) {
        if (loops.containsKey(branches.get(0))) {
            notices.accept(id + " is ignored, since " + branches.get(0) + " has both ends at one bus");
            return;
        }
        for (String branch : branches) {
            for (End end : End.values()) {
                if (network.branch(branch).bus(end).equals(bus)) {
                    network.add(new Disconnector(id, branch, end, closed));
                    return;
                }
            }
        }
        throw new InputException(branches.get(0) + " does not end at bus " + bus);
    }

    private static Rating rating(double kiloAmperes) {
        return Double.isFinite(kiloAmperes) ? Rating.ofAmperes(1000 * kiloAmperes) : Rating.NONE;
    }
}
