package io.gridgauge.formats.internal.pandapower;

import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.Row;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.VoltageDependence;
import java.util.function.BiConsumer;

/** pandapower's elements that stand at one bus. Those out of service are not connected, and so are left out. */
final class Appliances {
    private final Network.Builder network;

    Appliances(Network.Builder network) {
        this.network = network;
    }

    void readFrom(Tables tables) {
        read(tables, "ext_grid", this::externalGrid);
        read(tables, "gen", this::regulating);
        read(tables, "load", (bus, row) -> consume(bus, power(row), dependence(row)));
        read(tables, "storage", (bus, row) -> consume(bus, power(row), VoltageDependence.CONSTANT_POWER));
        read(tables, "asymmetric_load", (bus, row) -> consume(bus, phaseSum(row), VoltageDependence.CONSTANT_POWER));
        read(tables, "motor", this::motor);
        read(tables, "sgen", (bus, row) -> produce(bus, power(row)));
        read(tables, "asymmetric_sgen", (bus, row) -> produce(bus, phaseSum(row)));
        read(tables, "shunt", this::shunt);
        read(tables, "ward", this::ward);
        read(tables, "xward", this::extendedWard);
    }

    private void read(Tables tables, String name, BiConsumer<String, Row> action) {
        tables.each(name, (index, row) -> {
            if (row.flag("in_service", true)) {
                action.accept(row.id("bus"), row);
            }
        });
    }

    private void externalGrid(String bus, Row row) {
        network.add(new Appliance.Source(bus, row.number("vm_pu"), row.number("va_degree", 0), Complex.ZERO));
    }

    private void regulating(String bus, Row row) {
        double vm = row.number("vm_pu");
        network.add(
                row.flag("slack", false)
                        ? Appliance.Source.of(bus, vm)
                        : new Appliance.RegulatingGenerator(bus, row.number("p_mw") * scaling(row), vm, Complex.ZERO));
    }

    private void motor(String bus, Row row) {
        double p =
                row.number("pn_mech_mw") * row.number("loading_percent", 100) / row.positive("efficiency_percent", 100);
        Complex power = new Complex(p, p * Math.tan(Math.acos(row.positive("cos_phi"))));
        consume(bus, power.times(scaling(row)), VoltageDependence.CONSTANT_POWER);
    }

    private void shunt(String bus, Row row) {
        if (row.flag("step_dependency_table", false)) {
            throw new InputException("step_dependency_table is not supported");
        }
        double kv = PerUnit.nominalKv(network, bus);
        double ratio = kv / row.positive("vn_kv", kv);
        Complex power = row.complex("p_mw", "q_mvar").times(row.number("step", 1) * ratio * ratio);
        network.add(new Appliance.Shunt(bus, power.re(), power.im()));
    }

    /** A ward stands for a network beyond a meter, so even its impedance is part of the bus's injection. */
    private void ward(String bus, Row row) {
        consume(bus, row.complex("ps_mw", "qs_mvar"), VoltageDependence.CONSTANT_POWER);
        consume(bus, row.complex("pz_mw", "qz_mvar"), VoltageDependence.CONSTANT_IMPEDANCE);
    }

    private void extendedWard(String bus, Row row) {
        ward(bus, row);
        Complex impedance = row.complex("r_ohm", "x_ohm").times(1 / PerUnit.baseOhms(network, bus));
        network.add(new Appliance.RegulatingGenerator(bus, 0, row.number("vm_pu"), impedance));
    }

    private void consume(String bus, Complex power, VoltageDependence dependence) {
        network.add(new Appliance.Load(bus, power.re(), power.im(), dependence));
    }

    private void produce(String bus, Complex power) {
        network.add(Appliance.Generator.of(bus, power.re(), power.im()));
    }

    private static Complex power(Row row) {
        return row.complex("p_mw", "q_mvar").times(scaling(row));
    }

    private static Complex phaseSum(Row row) {
        return row.complex("p_a_mw", "q_a_mvar")
                .plus(row.complex("p_b_mw", "q_b_mvar"))
                .plus(row.complex("p_c_mw", "q_c_mvar"))
                .times(scaling(row));
    }

    private static double scaling(Row row) {
        return row.number("scaling", 1);
    }

    /** Older files have one share for both active and reactive power. */
    private static VoltageDependence dependence(Row row) {
        double current = row.number("const_i_percent", 0);
        double impedance = row.number("const_z_percent", 0);
        return new VoltageDependence(
                row.number("const_i_p_percent", current) / 100,
                row.number("const_z_p_percent", impedance) / 100,
                row.number("const_i_q_percent", current) / 100,
                row.number("const_z_q_percent", impedance) / 100);
    }
}
