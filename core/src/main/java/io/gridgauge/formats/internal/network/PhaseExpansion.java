package io.gridgauge.formats.internal.network;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes a three-phase network of a balanced one. A reader gives it what the file has beyond the positive sequence. A
 * branch or a shunt of which it hears nothing has the same zero sequence as positive.
 */
public final class PhaseExpansion {
    /** More than any generator can give, and so no limit. */
    private static final double UNLIMITED_KVAR = 1e12;

    private final Network balanced;
    private final MultiPhaseBuilder network;
    private final Map<String, PhaseBranch> branches = new HashMap<>();
    private final Map<String, Complex> zeroShunts = new HashMap<>();

    public PhaseExpansion(Network balanced) {
        this.balanced = balanced;
        network = MultiPhaseBuilder.withBusesOf(balanced);
    }

    /** The balanced network's branch, or null if it has left that one out. */
    public @Nullable Branch branch(String id) {
        int index = balanced.branchIndex(id);
        return index < 0 ? null : balanced.branches().get(index);
    }

    public double nominalKv(String bus) {
        return balanced.buses().get(balanced.busIndex(bus)).nominalKv();
    }

    public double baseMva() {
        return balanced.baseMva();
    }

    public double baseOhms(String bus) {
        return nominalKv(bus) * nominalKv(bus) / baseMva();
    }

    /** Takes the place of the balanced branch of the same id. */
    public void replace(PhaseBranch branch) {
        branches.put(branch.id(), branch);
    }

    /** Gives a line its zero sequence: the series impedance and the whole shunt admittance. */
    public void zeroSequence(Branch line, Complex ohms, Complex siemens) {
        double base = baseOhms(line.from());
        replace(SequenceBranch.of(line, ohms.times(1 / base), siemens.times(base)));
    }

    /** Gives each step of a bank its zero-sequence admittance. */
    public void zeroSequence(String bank, Complex siemens) {
        zeroShunts.put(bank, siemens);
    }

    /** Adds a source with its three sequence impedances. */
    public void source(String id, String bus, double vmPu, double vaDeg, Complex ohms1, Complex ohms2, Complex ohms0) {
        ComplexMatrix ohms = ComplexMatrix.of(3, (row, column) -> {
            Complex turn = Complex.polar(1, 2 * Math.PI / 3 * (column - row));
            return ohms0.plus(ohms1.times(turn))
                    .plus(ohms2.times(turn.conjugate()))
                    .times(1.0 / 3);
        });
        if (ohms1.equals(ohms2)) {
            ohms = ComplexMatrix.ofSequences(3, ohms1, ohms0);
        }
        network.add(new PhaseSource(id, Port.of(bus, 1, 2, 3), vmPu * nominalKv(bus) / Math.sqrt(3), vaDeg, ohms));
    }

    /** Adds a balanced load or generator, with a third of its power in each leg. */
    public void spread(String id, Appliance appliance, Wiring wiring) {
        Port port = wiring == Wiring.WYE ? Port.of(appliance.bus(), 1, 2, 3, 0) : Port.of(appliance.bus(), 1, 2, 3);
        add(id, appliance, port, wiring);
    }

    /** Adds a load or generator on one leg, from 0: that phase to ground or, in a delta, to the next phase. */
    public void onLeg(String id, Appliance appliance, Wiring wiring, int leg) {
        add(id, appliance, Port.of(appliance.bus(), leg + 1, wiring == Wiring.WYE ? 0 : (leg + 1) % 3 + 1), wiring);
    }

    public Network build() {
        for (Branch branch : balanced.branches()) {
            PhaseBranch given = branches.get(branch.id());
            PiSection section = branch.section();
            network.add(
                    given != null
                            ? given
                            : SequenceBranch.of(
                                    branch,
                                    section.series(),
                                    section.fromShunt().plus(section.toShunt())));
        }
        balanced.disconnectors().forEach(network::add);
        for (int i = 0; i < balanced.appliances().size(); i++) {
            if (balanced.appliances().get(i) instanceof Appliance.Shunt shunt) {
                ShuntBank bank = balanced.bank(i);
                network.add(shunt(bank != null ? bank : new ShuntBank("fixed shunt " + i, shunt, 1, 1), bank != null));
            }
        }
        return network.build();
    }

    private PhaseShunt shunt(ShuntBank bank, boolean switchable) {
        Appliance.Shunt step = bank.step();
        double kv = nominalKv(step.bus());
        Complex siemens = new Complex(step.pMw(), -step.qMvar()).times(1 / (kv * kv));
        ComplexMatrix matrix = ComplexMatrix.ofSequences(3, siemens, zeroShunts.getOrDefault(bank.id(), siemens));
        return new PhaseShunt(
                bank.id(),
                Port.of(step.bus(), 1, 2, 3),
                Collections.nCopies(bank.steps(), matrix),
                bank.stepsOn(),
                switchable);
    }

    private void add(String id, Appliance appliance, Port port, Wiring wiring) {
        double legKv = nominalKv(appliance.bus()) / (wiring == Wiring.WYE ? Math.sqrt(3) : 1);
        if (appliance instanceof Appliance.Load load) {
            network.add(new PhaseAppliance(
                    id,
                    false,
                    port,
                    wiring,
                    1000 * load.pMw(),
                    1000 * load.qMvar(),
                    legKv,
                    VoltageResponse.of(load.dependence()),
                    null));
        } else if (appliance instanceof Appliance.Generator unit) {
            network.add(new PhaseAppliance(
                    id,
                    true,
                    port,
                    wiring,
                    1000 * unit.pMw(),
                    1000 * unit.qMvar(),
                    legKv,
                    VoltageResponse.of(unit.dependence()),
                    null));
        } else if (appliance instanceof Appliance.RegulatingGenerator unit
                && unit.impedance().isZero()) {
            PhaseAppliance.VoltageHold hold =
                    new PhaseAppliance.VoltageHold(unit.vmPu(), -UNLIMITED_KVAR, UNLIMITED_KVAR);
            network.add(new PhaseAppliance(
                    id, true, port, wiring, 1000 * unit.pMw(), 0, legKv, VoltageResponse.CONSTANT_POWER, hold));
        } else {
            throw new InputException("this kind of element has no three-phase model");
        }
    }
}
