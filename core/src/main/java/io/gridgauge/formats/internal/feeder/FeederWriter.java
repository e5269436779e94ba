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
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.VoltageDependence;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.SequenceBranch;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Writes a feeder file in the model's own units, so that reading it back changes no bit. Defaults are left out. */
public final class FeederWriter {
    private final Network network;
    private final StatementWriter out;

    private FeederWriter(Network network) {
        this.network = network;
        out = new StatementWriter(network.multiPhase() || !network.equals(NetworkEdits.plain(network)) ? 2 : 1);
    }

    /** The text, in version 1 if that can hold the network. */
    public static String write(Network network) {
        return new FeederWriter(network).write();
    }

    private String write() {
        out.start("network", network.name());
        out.set("base_mva", network.baseMva());
        out.set("phases", network.multiPhase(), false);
        IntStream.range(0, network.buses().size()).forEach(this::bus);
        if (network.multiPhase()) {
            equipment(Equipment.of(network));
        } else {
            network.branches().forEach(branch -> branch("", branch));
            network.disconnectors().forEach(this::disconnector);
            IntStream.range(0, network.appliances().size()).forEach(this::appliance);
        }
        return out.text();
    }

    private void equipment(Equipment equipment) {
        PhaseWriter phases = new PhaseWriter(out);
        for (PhaseBranch branch : equipment.branches()) {
            if (branch instanceof PhaseLine line) {
                phases.line(line);
            } else if (branch instanceof PhaseTransformer unit) {
                phases.transformer(unit);
            } else if (branch instanceof SequenceBranch sequences) {
                branch("symmetric ", sequences.positive());
                phases.zeroSequence(sequences);
            }
        }
        network.disconnectors().forEach(this::disconnector);
        equipment.sources().forEach(phases::source);
        equipment.appliances().forEach(phases::appliance);
        equipment.shunts().forEach(phases::shunt);
        equipment.controls().forEach(phases::control);
    }

    private void bus(int index) {
        Bus bus = network.buses().get(index);
        out.start("bus", bus.id());
        out.set("kv", bus.nominalKv(), 0);
        out.set("min_pu", bus.minVmPu(), Bus.DEFAULT_MIN_VM_PU);
        out.set("max_pu", bus.maxVmPu(), Bus.DEFAULT_MAX_VM_PU);
        out.set("in_service", bus.inService(), true);
        out.set("auxiliary", bus.auxiliary(), false);
        out.set("name", network.busName(index), bus.id());
        Network.Position position = network.position(index);
        if (position != null) {
            out.set("x", position.x());
            out.set("y", position.y());
        }
    }

    private void branch(String prefix, Branch branch) {
        String other = branch instanceof Branch.Switch ? "switch" : "transformer";
        out.start(prefix + (branch instanceof Branch.Line ? "line" : other), branch.id(), branch.from(), branch.to());
        if (!(branch instanceof Branch.Switch && branch.section().equals(PiSection.IDEAL))) {
            section(branch.section());
        }
        if (branch instanceof Branch.Transformer transformer) {
            out.set("from_ratio", transformer.fromRatio(), 1);
            out.set("to_ratio", transformer.toRatio(), 1);
            out.set("shift_deg", transformer.shiftDeg(), 0);
            if (transformer.tapChanger() != null) {
                tapChanger(transformer.tapChanger());
            }
        }
        rating(branch.rating());
        out.set("closed", branch.closed(), true);
    }

    private void section(PiSection section) {
        out.set("r_pu", section.series().re());
        out.set("x_pu", section.series().im());
        out.set("r_reverse_pu", "x_reverse_pu", section.reverseSeries(), section.series());
        if (section.fromShunt().equals(section.toShunt())) {
            out.set("g_pu", "b_pu", section.fromShunt().times(2), Complex.ZERO);
        } else {
            out.set("g_from_pu", "b_from_pu", section.fromShunt(), Complex.ZERO);
            out.set("g_to_pu", "b_to_pu", section.toShunt(), Complex.ZERO);
        }
    }

    private void rating(Rating rating) {
        if (rating.fromAmperes() == rating.toAmperes()) {
            out.set("rated_a", rating.fromAmperes(), 0);
        } else {
            out.set("rated_from_a", rating.fromAmperes(), 0);
            out.set("rated_to_a", rating.toAmperes(), 0);
        }
        out.set("rated_mva", rating.mva(), 0);
    }

    private void tapChanger(TapChanger changer) {
        out.set("tap", changer.position());
        out.set("tap_neutral", changer.neutral(), 0);
        out.set("tap_min", changer.min());
        out.set("tap_max", changer.max());
        out.set("tap_step_percent", changer.stepPercent());
        out.set("tap_step_deg", changer.stepDeg(), 0);
        out.set("tap_end", word(changer.end()));
        if (!changer.table().isEmpty()) {
            out.set("tap_table", changer.table().stream().map(FeederWriter::row).collect(Collectors.joining(";")));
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
                .mapToObj(StatementWriter::number)
                .collect(Collectors.joining(":"));
    }

    private void disconnector(Disconnector disconnector) {
        out.start("disconnector", disconnector.id(), disconnector.branch(), word(disconnector.end()));
        out.set("closed", disconnector.closed(), true);
    }

    private void appliance(int index) {
        Appliance appliance = network.appliances().get(index);
        ShuntBank bank = network.bank(index);
        if (bank != null) {
            power("shunt", bank.step().bus(), bank.step().pMw(), bank.step().qMvar());
            out.set("id", bank.id());
            out.set("steps", bank.steps(), 1);
            out.set("steps_on", bank.stepsOn(), bank.steps());
        } else if (appliance instanceof Appliance.Load load) {
            power("load", load.bus(), load.pMw(), load.qMvar());
            dependence(load.dependence());
        } else if (appliance instanceof Appliance.Generator unit) {
            power("generator", unit.bus(), unit.pMw(), unit.qMvar());
            dependence(unit.dependence());
        } else if (appliance instanceof Appliance.RegulatingGenerator unit) {
            power("generator", unit.bus(), unit.pMw(), 0);
            out.set("vm_pu", unit.vmPu());
            out.set("r_pu", "x_pu", unit.impedance(), Complex.ZERO);
        } else if (appliance instanceof Appliance.Source source) {
            out.start("source", source.bus());
            out.set("vm_pu", source.vmPu());
            out.set("va_deg", source.vaDeg(), 0);
            out.set("r_pu", "x_pu", source.impedance(), Complex.ZERO);
        } else if (appliance instanceof Appliance.Shunt shunt) {
            power("shunt", shunt.bus(), shunt.pMw(), shunt.qMvar());
        }
    }

    private void power(String keyword, String bus, double pMw, double qMvar) {
        out.start(keyword, bus);
        out.set("p_mw", pMw, 0);
        out.set("q_mvar", qMvar, 0);
    }

    private void dependence(VoltageDependence shares) {
        out.set("p_current_share", shares.pCurrent(), 0);
        out.set("p_impedance_share", shares.pImpedance(), 0);
        out.set("q_current_share", shares.qCurrent(), 0);
        out.set("q_impedance_share", shares.qImpedance(), 0);
    }

    private static String word(End end) {
        return end == End.FROM ? "from" : "to";
    }
}
