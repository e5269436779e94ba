package io.gridgauge.formats.internal.pandapower;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.VoltageDependence;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** pandapower's loads and generators. Those out of service are not connected, and so are left out. */
final class Appliances {
    private static final String PHASES = "abc";

    private final Network.Builder network;

    /** If given, it gets the appliances, and the network is only looked at. */
    private final @Nullable PhaseExpansion phases;

    /** The element that is being read. */
    private record Site(String id, String bus, JsonRow row) {
        Wiring wiring() {
            return row.text("type").equals("delta") ? Wiring.DELTA : Wiring.WYE;
        }
    }

    Appliances(Network.Builder network, @Nullable PhaseExpansion phases) {
        this.network = network;
        this.phases = phases;
    }

    void readFrom(DataFrames tables) {
        read(tables, "ext_grid", this::externalGrid);
        read(tables, "gen", this::regulating);
        read(tables, "load", site -> add(site, load(site, power(site.row()), dependence(site.row()))));
        read(tables, "storage", site -> add(site, load(site, power(site.row()))));
        read(tables, "asymmetric_load", site -> asymmetric(site, power -> load(site, power)));
        read(tables, "motor", this::motor);
        read(tables, "sgen", site -> add(site, generator(site, power(site.row()))));
        read(tables, "asymmetric_sgen", site -> asymmetric(site, power -> generator(site, power)));
        if (phases == null) {
            shunts(tables);
        }
        read(tables, "ward", this::ward);
        read(tables, "xward", this::extendedWard);
    }

    private void read(DataFrames tables, String name, Consumer<Site> action) {
        tables.each(name, (index, row) -> {
            if (row.flag("in_service", true)) {
                action.accept(new Site(name + ":" + index, row.id("bus"), row));
            }
        });
    }

    /** {@link PandapowerPhases} adds the sources of a three-phase network. */
    private void add(Site site, Appliance appliance) {
        if (phases == null) {
            network.add(appliance);
        } else if (!(appliance instanceof Appliance.Source)) {
            phases.spread(site.id(), appliance, site.wiring());
        }
    }

    private void asymmetric(Site site, Function<Complex, Appliance> appliance) {
        Complex sum = Complex.ZERO;
        for (int leg = 0; leg < PHASES.length(); leg++) {
            Complex power = site.row().complex("p_" + PHASES.charAt(leg) + "_mw", "q_" + PHASES.charAt(leg) + "_mvar");
            sum = sum.plus(power);
            if (phases != null) {
                phases.onLeg(site.id(), appliance.apply(power.times(scaling(site.row()))), site.wiring(), leg);
            }
        }
        if (phases == null) {
            network.add(appliance.apply(sum.times(scaling(site.row()))));
        }
    }

    private void externalGrid(Site site) {
        add(
                site,
                new Appliance.Source(
                        site.bus(), site.row().number("vm_pu"), site.row().number("va_degree", 0), Complex.ZERO));
    }

    private void regulating(Site site) {
        JsonRow row = site.row();
        double vm = row.number("vm_pu");
        add(
                site,
                row.flag("slack", false)
                        ? Appliance.Source.of(site.bus(), vm)
                        : new Appliance.RegulatingGenerator(
                                site.bus(), row.number("p_mw") * scaling(row), vm, Complex.ZERO));
    }

    private void motor(Site site) {
        JsonRow row = site.row();
        double p =
                row.number("pn_mech_mw") * row.number("loading_percent", 100) / row.positive("efficiency_percent", 100);
        Complex power = new Complex(p, p * StrictMath.tan(StrictMath.acos(row.positive("cos_phi"))));
        add(site, load(site, power.times(scaling(row))));
    }

    private void shunts(DataFrames tables) {
        Map<String, JsonRow> tabulated = new HashMap<>();
        tables.each(
                "shunt_characteristic_table",
                (index, row) -> tabulated.put(row.id("id_characteristic") + " at step " + row.id("step"), row));
        read(tables, "shunt", site -> {
            JsonRow row = site.row();
            if (row.flag("step_dependency_table", false)) {
                String key = row.id("id_characteristic_table") + " at step " + row.id("step");
                JsonRow step = tabulated.get(key);
                if (step == null) {
                    throw new InputException("shunt_characteristic_table has no characteristic " + key);
                }
                network.add(new ShuntBank(site.id(), shunt(site, step, 1), 1, 1));
                return;
            }
            double on = row.number("step", 1);
            double most = Math.max(Math.max(1, on), Math.floor(row.number("max_step", 1)));
            network.add(
                    (on >= 0 && on == Math.rint(on) && most <= ShuntBank.MAX_STEPS)
                            ? new ShuntBank(site.id(), shunt(site, row, 1), (int) most, (int) on)
                            : new ShuntBank(site.id(), shunt(site, row, on), 1, 1));
        });
    }

    private Appliance.Shunt shunt(Site site, JsonRow powers, double steps) {
        double kv = PerUnit.nominalKv(network, site.bus());
        double ratio = kv / site.row().positive("vn_kv", kv);
        Complex power = powers.complex("p_mw", "q_mvar").times(steps * ratio * ratio);
        return new Appliance.Shunt(site.bus(), power.re(), power.im());
    }

    /** A ward stands for a network beyond a meter, so even its impedance is part of the bus's injection. */
    private void ward(Site site) {
        add(site, load(site, site.row().complex("ps_mw", "qs_mvar")));
        add(site, load(site, site.row().complex("pz_mw", "qz_mvar"), VoltageDependence.CONSTANT_IMPEDANCE));
    }

    private void extendedWard(Site site) {
        ward(site);
        Complex impedance = site.row().complex("r_ohm", "x_ohm").times(1 / PerUnit.baseOhms(network, site.bus()));
        add(site, new Appliance.RegulatingGenerator(site.bus(), 0, site.row().number("vm_pu"), impedance));
    }

    private static Appliance load(Site site, Complex power) {
        return load(site, power, VoltageDependence.CONSTANT_POWER);
    }

    private static Appliance load(Site site, Complex power, VoltageDependence dependence) {
        return new Appliance.Load(site.bus(), power.re(), power.im(), dependence);
    }

    private static Appliance generator(Site site, Complex power) {
        return Appliance.Generator.of(site.bus(), power.re(), power.im());
    }

    private static Complex power(JsonRow row) {
        return row.complex("p_mw", "q_mvar").times(scaling(row));
    }

    private static double scaling(JsonRow row) {
        return row.number("scaling", 1);
    }

    /** Older files have one share for both active and reactive power. */
    private static VoltageDependence dependence(JsonRow row) {
        double current = row.number("const_i_percent", 0);
        double impedance = row.number("const_z_percent", 0);
        return new VoltageDependence(
                row.number("const_i_p_percent", current) / 100,
                row.number("const_z_p_percent", impedance) / 100,
                row.number("const_i_q_percent", current) / 100,
                row.number("const_z_q_percent", impedance) / 100);
    }
}
