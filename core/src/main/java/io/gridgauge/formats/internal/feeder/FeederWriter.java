package io.gridgauge.formats.internal.feeder;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.VoltageDependence;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Writes a feeder file in the model's own units, so that reading it back changes no bit. Defaults are left out. */
public final class FeederWriter {
    private final StringBuilder out = new StringBuilder(FeederReader.HEADER);

    private FeederWriter() {}

    public static String write(Network network) {
        FeederWriter writer = new FeederWriter();
        writer.start("network", network.name());
        writer.set("base_mva", network.baseMva());
        network.buses().forEach(writer::bus);
        network.branches().forEach(writer::branch);
        network.disconnectors().forEach(writer::disconnector);
        network.appliances().forEach(writer::appliance);
        return writer.out.append('\n').toString();
    }

    private void bus(Bus bus) {
        start("bus", bus.id());
        set("kv", bus.nominalKv(), 0);
        set("min_pu", bus.minVmPu(), Bus.DEFAULT_MIN_VM_PU);
        set("max_pu", bus.maxVmPu(), Bus.DEFAULT_MAX_VM_PU);
        set("in_service", bus.inService(), true);
        set("auxiliary", bus.auxiliary(), false);
    }

    private void branch(Branch branch) {
        String other = branch instanceof Branch.Switch ? "switch" : "transformer";
        start(branch instanceof Branch.Line ? "line" : other, branch.id(), branch.from(), branch.to());
        if (!(branch instanceof Branch.Switch && branch.section().equals(PiSection.IDEAL))) {
            section(branch.section());
        }
        if (branch instanceof Branch.Transformer transformer) {
            set("from_ratio", transformer.fromRatio(), 1);
            set("to_ratio", transformer.toRatio(), 1);
            set("shift_deg", transformer.shiftDeg(), 0);
            if (transformer.tapChanger() != null) {
                tapChanger(transformer.tapChanger());
            }
        }
        rating(branch.rating());
        set("closed", branch.closed(), true);
    }

    private void section(PiSection section) {
        set("r_pu", section.series().re());
        set("x_pu", section.series().im());
        set("r_reverse_pu", "x_reverse_pu", section.reverseSeries(), section.series());
        if (section.fromShunt().equals(section.toShunt())) {
            set("g_pu", "b_pu", section.fromShunt().times(2), Complex.ZERO);
        } else {
            set("g_from_pu", "b_from_pu", section.fromShunt(), Complex.ZERO);
            set("g_to_pu", "b_to_pu", section.toShunt(), Complex.ZERO);
        }
    }

    private void rating(Rating rating) {
        if (rating.fromAmperes() == rating.toAmperes()) {
            set("rated_a", rating.fromAmperes(), 0);
        } else {
            set("rated_from_a", rating.fromAmperes(), 0);
            set("rated_to_a", rating.toAmperes(), 0);
        }
        set("rated_mva", rating.mva(), 0);
    }

    private void tapChanger(TapChanger changer) {
        set("tap", changer.position());
        set("tap_neutral", changer.neutral(), 0);
        set("tap_min", changer.min());
        set("tap_max", changer.max());
        set("tap_step_percent", changer.stepPercent());
        set("tap_step_deg", changer.stepDeg(), 0);
        out.append(" tap_end=").append(word(changer.end()));
        if (!changer.table().isEmpty()) {
            out.append(changer.table().stream()
                    .map(FeederWriter::row)
                    .collect(Collectors.joining(";", " tap_table=", "")));
        }
    }

    private static String row(TapChanger.Step step) {
        Complex factor = step.factor();
        return DoubleStream.of(
                        step.position(),
                        factor.re(),
                        factor.im(),
                        step.series().re(),
                        step.series().im())
                .mapToObj(FeederWriter::number)
                .collect(Collectors.joining(":"));
    }

    private void disconnector(Disconnector disconnector) {
        start("disconnector", disconnector.id(), disconnector.branch(), word(disconnector.end()));
        set("closed", disconnector.closed(), true);
    }

    private void appliance(Appliance appliance) {
        if (appliance instanceof Appliance.Load load) {
            power("load", load.bus(), load.pMw(), load.qMvar());
            dependence(load.dependence());
        } else if (appliance instanceof Appliance.Generator unit) {
            power("generator", unit.bus(), unit.pMw(), unit.qMvar());
            dependence(unit.dependence());
        } else if (appliance instanceof Appliance.RegulatingGenerator unit) {
            power("generator", unit.bus(), unit.pMw(), 0);
            set("vm_pu", unit.vmPu());
            set("r_pu", "x_pu", unit.impedance(), Complex.ZERO);
        } else if (appliance instanceof Appliance.Source source) {
            start("source", source.bus());
            set("vm_pu", source.vmPu());
            set("va_deg", source.vaDeg(), 0);
            set("r_pu", "x_pu", source.impedance(), Complex.ZERO);
        } else if (appliance instanceof Appliance.Shunt shunt) {
            power("shunt", shunt.bus(), shunt.pMw(), shunt.qMvar());
        }
    }

    private void power(String keyword, String bus, double pMw, double qMvar) {
        start(keyword, bus);
        set("p_mw", pMw, 0);
        set("q_mvar", qMvar, 0);
    }

    private void dependence(VoltageDependence shares) {
        set("p_current_share", shares.pCurrent(), 0);
        set("p_impedance_share", shares.pImpedance(), 0);
        set("q_current_share", shares.qCurrent(), 0);
        set("q_impedance_share", shares.qImpedance(), 0);
    }

    private void start(String keyword, String... words) {
        out.append('\n').append(keyword);
        for (String word : words) {
            boolean plain = word.chars().noneMatch(Statement::isSeparator);
            out.append(' ').append(plain ? word : '"' + word.replace("\"", "\"\"") + '"');
        }
    }

    private void set(String key, double value) {
        out.append(' ').append(key).append('=').append(number(value));
    }

    private void set(String key, double value, double fallback) {
        if (Double.compare(value, fallback) != 0) {
            set(key, value);
        }
    }

    private void set(String reKey, String imKey, Complex value, Complex fallback) {
        set(reKey, value.re(), fallback.re());
        set(imKey, value.im(), fallback.im());
    }

    private void set(String key, boolean value, boolean fallback) {
        if (value != fallback) {
            out.append(' ').append(key).append(value ? "=yes" : "=no");
        }
    }

    private static String word(End end) {
        return end == End.FROM ? "from" : "to";
    }

    private static String number(double value) {
        String text = Double.toString(value);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
}
